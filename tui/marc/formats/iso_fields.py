"""The content of ISO 2709 fields: from bytes to text, and back."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from unicodedata import is_normalized

from tui.errors import EditRefusedError
from tui.marc import charsets
from tui.marc.charsets import MARC8, UTF8
from tui.marc.charsets.normal_forms import normalize
from tui.marc.formats.iso_structure import DELIMITER, FIELD_END, MAX_FIELD_BYTES, RawField
from tui.marc.formats.spelling import Spelling
from tui.marc.matching import origins
from tui.marc.notation import visible
from tui.marc.record import Field, Subfield, is_control_tag
from tui.translations import _, grouped

_MARC8_REFERENCE = re.compile(rb"&#x[0-9A-Fa-f]{4,6};")


def texts_of(contents: list[bytes], encoding: str) -> list[str]:
    """Decode fields that are known to be well formed, with each value in NFC."""
    if encoding not in (UTF8, MARC8) or not contents:
        return [_in_nfc(charsets.decode(content, encoding)) for content in contents]
    text = charsets.decode(FIELD_END.join(contents), encoding)
    # Nearly all accents of MARC-8 stand apart, and finding that out is as slow as joining them.
    if text.isascii() or (encoding == UTF8 and is_normalized("NFC", text)):
        return text.split("\x1e")
    return [each if each.isascii() else _in_nfc(each) for each in text.split("\x1e")]


def _in_nfc(text: str) -> str:
    """Normalise a field's text, without letting an accent join a subfield's code."""
    if is_normalized("NFC", text):
        return text
    start, *parts = text.split("\x1f")
    values = [part[0] + normalize("NFC", part[1:]) for part in parts]
    return "\x1f".join([start if parts else normalize("NFC", start), *values])


def _split(content: bytes) -> tuple[bytes, list[bytes]]:
    """The indicators, and each subfield with its delimiter if it has one."""
    head, *parts = content.split(DELIMITER)
    return head[:2], [head[2:]] * (len(head) > 2) + [DELIMITER + part for part in parts]


def decode_field(entry: RawField, encoding: str) -> Field:
    tag = charsets.decode(entry.tag, "ascii")
    if is_control_tag(tag) or not (tag.isdigit() or DELIMITER in entry.content):
        return Field(tag, data=normalize("NFC", charsets.decode(entry.content, encoding)))
    indicators, parts = _split(entry.content)
    subfields = tuple(_read_subfield(part, encoding) for part in parts)
    return Field(tag, charsets.decode(indicators, "ascii"), subfields)


def _read_subfield(part: bytes, encoding: str) -> Subfield:
    text = charsets.decode(part, encoding)
    code, value = (text[1:2], text[2:]) if part.startswith(DELIMITER) else ("", text)
    return Subfield(code, normalize("NFC", value))


def spelling_for(encoding: str, form: Callable[[str], str]) -> Spelling:
    def encoded(text: str) -> bytes:
        if "\x1d" in text or "\x1e" in text:
            raise EditRefusedError(_("Text cannot hold a field or record terminator."))
        return charsets.encode(form(text), encoding)

    return Spelling(partial(charsets.decode, encoding=encoding), encoded, _MARC8_REFERENCE)


def _write_subfields(
    field: Field, old: bytes, encoding: str, spelling: Spelling
) -> Iterator[bytes]:
    def start(code: str) -> bytes:
        return DELIMITER + charsets.encode(code, encoding) if code else b""

    parts = _split(old)[1]
    known = [_read_subfield(part, encoding) for part in parts]
    for subfield, at in zip(field.subfields, origins(known, field.subfields), strict=True):
        if at is None:
            yield start(subfield.code) + spelling.write(subfield.value)
        elif known[at] == subfield:
            yield parts[at]
        elif parts[at].startswith(old_start := start(known[at].code)):
            value = parts[at].removeprefix(old_start)
            yield start(subfield.code) + spelling.changed(value, subfield.value)
        else:
            # In MARC-8, an accent or an escape can stand before the code.
            text = normalize("NFC", subfield.code + subfield.value)
            yield DELIMITER + spelling.changed(parts[at].removeprefix(DELIMITER), text)


def plain_content(field: Field) -> bytes:
    subfields = [f"\x1f{code}{value}" for code, value in field.subfields]
    return f"{field.data or field.indicators}{''.join(subfields)}".encode(errors="surrogatepass")


def encode_field(field: Field, old: RawField | None, encoding: str, spelling: Spelling) -> RawField:
    if field.data is not None:
        content = spelling.changed(old.content, field.data) if old else spelling.write(field.data)
    else:
        subfields = _write_subfields(field, old.content if old else b"", encoding, spelling)
        content = charsets.encode(field.indicators, "ascii") + b"".join(subfields)
    if len(content) >= max(MAX_FIELD_BYTES, len(old.content) + 1 if old else 0):
        message = _("Field {tag} would have {size} bytes; ISO 2709 allows {limit}.")
        size, limit = grouped(len(content) + 1), grouped(MAX_FIELD_BYTES)
        raise EditRefusedError(message.format(tag=visible(field.tag), size=size, limit=limit))
    if len(field.tag) != 3:
        message = _("The tag “{tag}” does not have three characters.")
        raise EditRefusedError(message.format(tag=visible(field.tag)))
    return RawField(charsets.encode(field.tag, "ascii"), content, old.offset if old else 0)
