"""MARCMaker's names for MARC-8 bytes: `{caron}z` is ž, and `{dollar}` a dollar sign."""

import re

from tui.marc import charsets
from tui.marc.charsets import MARC8, marc8


def _numbered(first: int, names: str) -> dict[bytes, bytes]:
    listed = enumerate(names.split(), first)
    return {name.encode(): bytes([byte]) for byte, name in listed if name != "-"}


_MARKS = _numbered(
    0xE0,
    "hooka grave acute circ tilde macr breve dot uml caron ring llig rlig rcommaa dblac candra "
    "cedil ogon dotb dbldotb ringb dblunder under commab rcedil breveb ldbltil rdbltil - - commaa",
)
_BYTES = {
    **_numbered(0x8D, "joiner nonjoin"),
    **_numbered(
        0xA1,
        "Lstrok Ostrok Dstrok THORN AElig OElig softsign middot flat reg plusmn Ohorn Uhorn "
        "mlrhring - mllhring lstrok ostrok dstrok thorn aelig oelig hardsign inodot pound eth - "
        "ohorn uhorn - - deg scriptl phono copy sharp iquest iexcl",
    ),
    **_MARKS,
    **{b"esc": b"\x1b", b"dollar": b"$", b"bsol": b"\\", b"lcub": b"{", b"rcub": b"}"},
}
_NAMES = {byte: name for name, byte in _BYTES.items()}
_BYTES |= {
    b"szlig": b"\xc7",
    b"euro": b"\xc8",
    b"amp": b"&",
    b"Oslash": b"\xa2",
    b"oslash": b"\xb2",
}

# A name; a letter joined to the name of its accent; a byte in hexadecimal; a code point.
NAME_PATTERN = rb"%s|[A-Za-z](?:%s)|[89A-F][0-9A-F]|U\+[0-9A-F]{4,5}" % (
    b"|".join(_BYTES),
    b"|".join(_MARKS),
)
_MNEMONIC = re.compile(rb"\{(%s)\}" % NAME_PATTERN)
_LOOKS_SPELT = re.compile(rf"\{{(?=(?:{NAME_PATTERN.decode()})\}})|&(?=#x[0-9A-Fa-f]{{4,6}};)")


def decode(data: bytes, encoding: str) -> str:
    if encoding == MARC8:
        return marc8.decode(_MNEMONIC.sub(_named_bytes, data))
    text = charsets.decode(data, encoding)
    if "{" not in text:
        return marc8.resolve_references(text)
    return re.sub("[ -~]+", lambda run: decode(run[0].encode(), MARC8), text)


def _named_bytes(match: re.Match[bytes]) -> bytes:
    name = match[1]
    if name in _BYTES:
        return _BYTES[name]
    if name.startswith(b"U+"):
        return b"&#x%s;" % name[2:]
    return _MARKS[name[1:]] + name[:1] if name[1:] in _MARKS else bytes.fromhex(name.decode())


def spell(text: str, encoding: str, ascii_only: bool) -> str:
    """The text with mnemonics for what would be misread, or for all that is not ASCII."""
    if ascii_only or encoding == MARC8:
        return re.sub(rb"[\x1b$\\{}\x80-\xff]", _mnemonic, marc8.encode(text)).decode()
    text = _LOOKS_SPELT.sub(lambda match: "{lcub}" if match[0] == "{" else "&#x0026;", text)
    return text.replace("$", "{dollar}")


def _mnemonic(match: re.Match[bytes]) -> bytes:
    return b"{%s}" % _NAMES.get(match[0], match[0].hex().upper().encode())
