"""Text from bytes and back, in MARC-8 or any encoding of Python's that extends ASCII."""

import codecs
import re
from collections.abc import Callable
from unicodedata import normalize

from tui.errors import EditRefusedError, UserError
from tui.marc.charsets import marc8
from tui.translations import _

UTF8 = "utf-8"
MARC8 = "marc-8"
CHOICES = (UTF8, MARC8, "windows-1250", "iso-8859-2", "windows-1252", "windows-1251")

UNDECODED = re.compile("[\udc00-\udcff]")
_ASCII = bytes(range(128))


def canonical_name(name: str) -> str:
    """The one spelling of an encoding's name: `windows-1250` for `CP1250`."""
    if re.sub("[-_ ]", "", name.lower()) in ("marc8", "ansel"):
        return MARC8
    try:
        found = codecs.lookup(re.sub(r"(?i)^win-?(?=\d)", "cp", name)).name.removesuffix("-sig")
        usable = found.startswith("utf-16") or _extends_ascii(found)
    except (LookupError, ValueError):
        usable = False
    if not usable:
        message = _("Unknown encoding “{name}”. Use one of: {choices}.")
        raise UserError(message.format(name=name, choices=", ".join(CHOICES)))
    found = re.sub("^utf-16.*", "utf-16", found)
    return re.sub("^cp(?=125)", "windows-", found).replace("iso8859", "iso-8859")


def _extends_ascii(codec: str) -> bool:
    if "escape" in codec or codec.startswith("iso2022") or codec == "idna":
        return False
    return _ASCII.decode(codec) == _ASCII.decode("ascii")


def label_of(encoding: str) -> str:
    return encoding.capitalize() if encoding.startswith("windows") else encoding.upper()


def is_code_page(encoding: str) -> bool:
    return encoding not in (UTF8, MARC8)


def decode(data: bytes, encoding: str) -> str:
    """The text in the normal form that it has; a byte that does not decode is a surrogate."""
    if encoding == MARC8:
        return marc8.decode(data)
    return data.decode(encoding, "surrogateescape")


def decodes(data: bytes, encoding: str) -> bool:
    if encoding == MARC8:
        return marc8.decodes(data)
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def encode(text: str, encoding: str) -> bytes:
    if encoding == MARC8:
        return marc8.encode(text)
    try:
        return text.encode(encoding, "surrogateescape")
    except UnicodeEncodeError as error:
        message = _("{encoding} has no “{character}”. Export the file to get it in UTF-8.")
        if encoding == "ascii":
            message = _("A leader, tag, indicator or subfield code cannot hold “{character}”.")
        character = text[error.start].encode(errors="replace").decode()
        raise EditRefusedError(
            message.format(encoding=label_of(encoding), character=character)
        ) from None


def encode_or(text: str, encoding: str, spell: Callable[[str], str]) -> bytes:
    """For formats with escapes: `spell` writes each character that the encoding lacks."""

    def held(match: re.Match[str]) -> str:
        return match[0] if match[0].encode(encoding, "ignore") else spell(match[0])

    if encoding != UTF8:
        text = re.sub("[^\0-\x7f\ud800-\udfff]", held, text)
    return encode(text, encoding)


def is_decomposed(text: str) -> bool | None:
    """Whether most accents are separate characters (NFD); None if there are none."""
    separate = len(text) - len(normalize("NFC", text))
    joined = len(normalize("NFD", text)) - len(text)
    return separate > joined if separate or joined else None
