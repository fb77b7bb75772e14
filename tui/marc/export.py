"""Records written to a new file, in the same format or another."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import BinaryIO, NamedTuple

from tui.errors import EditRefusedError
from tui.marc import charsets
from tui.marc.charsets import UTF8
from tui.marc.content import gzipped
from tui.marc.formats.aleph import AlephSequential, with_format_code
from tui.marc.formats.base import Format, structure_damage, structure_fault
from tui.marc.formats.iso2709 import Iso2709, is_unimarc
from tui.marc.formats.line_marc import LineMarc
from tui.marc.formats.lines import LineFormat
from tui.marc.formats.marc_json import MarcJson
from tui.marc.formats.marcxml import MarcXml
from tui.marc.formats.mrk import MarcEdit
from tui.marc.record import Record
from tui.marc.source import Source
from tui.translations import _


class _Target(NamedTuple):
    format: Format
    extensions: str
    opening: bytes = b""
    between: bytes = b""
    after_each: bytes = b""
    closing: bytes = b""


_COLLECTION = (
    b'<?xml version="1.0" encoding="UTF-8"?>\n<collection xmlns="http://www.loc.gov/MARC21/slim">\n'
)
_TARGETS = {
    target.format.name: target
    for target in (
        _Target(Iso2709(UTF8, True), ".mrc .marc .iso .iso2709 .dat"),
        _Target(MarcXml(UTF8, True), ".xml .marcxml", _COLLECTION, b"", b"\n", b"</collection>\n"),
        _Target(MarcEdit(UTF8, True), ".mrk .mrk8", after_each=b"\n\n"),
        _Target(AlephSequential(UTF8, True), ".aleph .seq .alephseq", after_each=b"\n"),
        _Target(MarcJson(UTF8, True), ".json", b"[\n", b",\n", b"", b"\n]\n"),
        _Target(LineMarc(UTF8, True), ".line .txt", after_each=b"\n\n"),
    )
}
TARGETS = tuple(_TARGETS)


class Refusal(NamedTuple):
    number: int
    identifier: str | None
    reason: str


class ExportReport(NamedTuple):
    written: int
    refused: list[Refusal]


def target_for(path: Path) -> str | None:
    """The format that a file's name asks for."""
    extension = Path(path.name.lower().removesuffix(".gz")).suffix
    return next((n for n, found in _TARGETS.items() if extension in found.extensions.split()), None)


def export(
    source: Source,
    records: Iterable[tuple[int, bytes]],
    target: str,
    out: BinaryIO,
    compress: bool = False,
) -> ExportReport:
    """Write these numbered records; one that would not read back the same is left out and named."""
    frame = _TARGETS[target]
    refused: list[Refusal] = []
    written = 0

    def chunks() -> Iterator[bytes]:
        nonlocal written
        yield frame.opening
        for number, raw in records:
            try:
                data = _converted(source.format, frame.format, raw, number)
            except EditRefusedError as error:
                refused.append(Refusal(number, source.format.decode(raw).identifier, str(error)))
                continue
            yield (frame.between if written else b"") + data + frame.after_each
            written += 1
        yield frame.closing

    for chunk in gzipped(chunks()) if compress else chunks():
        out.write(chunk)
    return ExportReport(written, refused)


def _converted(origin: Format, target: Format, raw: bytes, number: int) -> bytes:
    if origin.name == target.name and _stands_alone(origin, raw):
        return raw
    record = origin.decode(raw)
    if record.unreadable:
        raise EditRefusedError(record.damage[0].cause)
    if any(map(charsets.UNDECODED.search, _texts(record))):
        raise EditRefusedError(_("Some bytes of the record do not decode. Correct them first."))
    if malformed := structure_damage(None, record.fields, record.leader):
        raise EditRefusedError(malformed[0].cause)
    record = _with_standard_leader(record)
    if target.name == "aleph":
        record = with_format_code(record)
        # Aleph loads a record over the one with the same system number.
        number = int(raw[:9]) - 1 if origin.name == "aleph" else number
    data = target.compose(record, number)
    if fault := structure_fault(target.verified(data, record)):
        raise EditRefusedError(fault)
    return data


def _stands_alone(format: Format, raw: bytes) -> bool:
    """Whether a record, even a damaged one, can go into a new file of its format as it is."""
    if isinstance(format, LineFormat):
        return format.encoding_of(raw) == UTF8
    return isinstance(format, Iso2709) and raw.endswith(b"\x1d")


def _texts(record: Record) -> Iterator[str]:
    yield record.leader
    for field in record.fields:
        yield field.tag + field.indicators + (field.data or "")
        yield from map("".join, field.subfields)


def _with_standard_leader(record: Record) -> Record:
    """With a leader that says UTF-8 and has digits where other programs insist on them."""
    leader = record.leader
    coding = leader[9] if is_unimarc([field.tag.encode() for field in record.fields]) else "a"
    length, base = (part if part.isdigit() else "00000" for part in (leader[:5], leader[12:17]))
    counts = leader[10:12] if leader[10:12].isdigit() else "22"
    entry_map = leader[20:] if leader[20:22].isdigit() else "4500"
    leader = length + leader[5:9] + coding + counts + base + leader[17:20] + entry_map
    return Record(leader, record.fields)
