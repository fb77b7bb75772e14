"""ISO 2709, the exchange format."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from itertools import compress
from unicodedata import is_normalized

from tui.errors import EditRefusedError
from tui.marc import charsets
from tui.marc.charsets import MARC8, UTF8
from tui.marc.charsets.normal_forms import normalize
from tui.marc.formats.base import Format, Span, structure_damage, unreadable
from tui.marc.formats.iso_fields import (
    decode_field,
    encode_field,
    plain_content,
    spelling_for,
    texts_of,
)
from tui.marc.formats.iso_regular import regular_frame, regular_tags
from tui.marc.formats.iso_structure import (
    FIELD_END,
    MAX_RECORD_BYTES,
    RECORD_END,
    RawField,
    find_records,
    read_frame,
    write_frame,
)
from tui.marc.matching import fates_of, origins
from tui.marc.outline import Outline, field_of
from tui.marc.record import LEADER_LENGTH, Damage, Field, Record
from tui.translations import _, grouped

_CODING = 9
# Makes a named tuple in half the time that its own constructor takes.
_new = tuple.__new__


@lru_cache(maxsize=32)
def _by_bytes(tags: frozenset[str]) -> Callable[[bytes], str | None]:
    """A function that gives the tag which some bytes spell, if it is one of these."""
    return {tag.encode(errors="replace"): tag for tag in tags}.get


class Iso2709(Format):
    name = "iso2709"
    label = "ISO 2709"

    writes_whole_leader = True

    def find(self, window: bytes, final: bool) -> tuple[list[Span], int]:
        return find_records(window, final)

    def runs_on(self, raw: bytes) -> bool:
        return not raw.endswith(RECORD_END)

    def outline(self, raw: bytes, tags: frozenset[str] | None = None) -> Outline | Record:
        parts = self._read_regular(raw, tags)
        return Outline(*parts) if parts else super().outline(raw, tags)

    def _decode_regular(self, raw: bytes, tags: frozenset[str] | None) -> Record | None:
        if not (parts := self._read_regular(raw, tags)):
            return None
        leader, listed, texts, damage = parts
        return _new(Record, (leader, tuple(map(field_of, listed, texts)), damage))

    def _read_regular(
        self, raw: bytes, tags: frozenset[str] | None
    ) -> tuple[str, list[str], list[str], tuple[Damage, ...]] | None:
        """The parts of the outline of a usual record; None if it needs `_decode_whole`."""
        contents = raw.split(FIELD_END)
        head = contents.pop(0)
        if not (listed := regular_tags(raw, head, contents)):
            return None
        contents.pop()
        encoding = UTF8
        damage: tuple[Damage, ...] = ()
        if not (head[_CODING] == 0x61 and self.encoding == UTF8 and charsets.decodes(raw, UTF8)):
            encoding = self._encoding(raw)
            damage = self._coding_damage(raw, encoding, listed)
            if encoding == MARC8 and b"&#x00" in raw and re.search(rb"&#x0+1[efEF];", raw):
                return None
        if tags is None:
            names = list(map(bytes.decode, listed))
        else:
            wanted = list(map(_by_bytes(tags), listed))
            names, contents = list(filter(None, wanted)), list(compress(contents, wanted))
        return head[:LEADER_LENGTH].decode(), names, texts_of(contents, encoding), damage

    def _decode_whole(self, raw: bytes) -> Record:
        frame = read_frame(raw)
        leader = charsets.decode(frame.leader, "ascii")
        if not frame.entries:
            return unreadable(_("No field can be found in these bytes."), leader[:LEADER_LENGTH])
        encoding = self._encoding(raw)
        fields = tuple(decode_field(entry, encoding) for entry in frame.entries)
        damage = structure_damage(frame.fault, fields, leader)
        damage = tuple(each._replace(guessed=frame.guessed) for each in damage)
        damage += self._coding_damage(raw, encoding, [entry.tag for entry in frame.entries])
        return Record(leader.ljust(LEADER_LENGTH)[:LEADER_LENGTH], fields, damage)

    def _encoding(self, raw: bytes) -> str:
        claims_unicode = raw[_CODING : _CODING + 1] == b"a"
        if raw.isascii() and not self.forced and not charsets.is_code_page(self.encoding):
            if claims_unicode:
                return UTF8
            if b"&#x" in raw:
                return MARC8
        return self.encoding_of(raw, claims_unicode)

    def _is_misread_by_others(self, encoding: str) -> bool:
        # Leader/09 tells UTF-8 from MARC-8 record by record, but cannot name a code page.
        return charsets.is_code_page(encoding)

    def _coding_damage(
        self, raw: bytes, encoding: str, tags: Sequence[bytes]
    ) -> tuple[Damage, ...]:
        damage = self._encoding_damage(raw, encoding)
        agrees = (raw[_CODING : _CODING + 1] == b"a") == (encoding == UTF8)
        if agrees or raw.isascii() or is_unimarc(tags):
            return damage
        if encoding == UTF8:
            cause = _("The text is in UTF-8, but leader/09 does not say so.")
            return damage or (Damage("encoding", cause, "a"),)
        cause = _("Leader/09 says UTF-8, but the text is in {encoding}.")
        return (Damage("encoding", cause.format(encoding=charsets.label_of(encoding)), " "),)

    def _editable_leader(self, leader: str) -> str:
        return leader[5:_CODING] + leader[_CODING + 1 : 12] + leader[17:]

    def _write(self, raw: bytes, before: Record, after: Record, rebuild: bool) -> bytes:
        encoding = self._encoding(raw)
        spelling = spelling_for(encoding, self._normal_form(charsets.decode(raw, UTF8), encoding))
        old = read_frame(raw).entries
        in_order = old == sorted(old, key=lambda entry: entry.offset)
        entries: list[RawField] = []
        for field, origin in zip(after.fields, origins(before.fields, after.fields), strict=True):
            if origin is None:
                offset = entries[-1].offset if entries else 0
                entry = encode_field(field, None, encoding, spelling)._replace(offset=offset)
            elif field == before.fields[origin]:
                entry = old[origin]
            else:
                entry = encode_field(field, old[origin], encoding, spelling)
            entries.append(entry._replace(offset=0) if in_order else entry)
        return _framed(after.leader, entries, len(raw))

    def splice_values(self, raw: bytes, before: Record, after: Record) -> bytes | None:
        head, *contents = raw.split(FIELD_END)
        listed = regular_tags(raw, head, contents)
        fates = fates_of(before.fields, after.fields)
        if not listed or before.damage or fates is None:
            return None
        if after.leader != before.leader:
            if _layout_of(after.leader) != _layout_of(before.leader) or not after.leader.isascii():
                return None
            head = after.leader.encode()
        pairs = list(zip(before.fields, fates, strict=True))
        tags = frozenset([old.tag for old, new in pairs if old != new])
        pairs = [pair for pair in pairs if pair[0].tag in tags]
        write, staying = self._content_writer(raw), [True] * len(contents)
        positions = compress(range(len(listed)), map(_by_bytes(tags), listed))
        for at, (old, new) in zip(positions, pairs, strict=True):
            if new is None:
                staying[at] = False
            elif new != old:
                if new in before.fields:
                    return None  # It may have changed places, and must take its bytes along.
                contents[at] = write(new, contents[at])
        if False in staying:
            listed, contents = tuple(compress(listed, staying)), list(compress(contents, staying))
        written = regular_frame(head, listed, contents)
        if not written or written.count(b"\x1d") > 1:
            return None
        found = self._decode_regular(written, tags)
        meant = [new for _old, new in pairs if new]
        return written if found and not found.damage and list(found.fields) == meant else None

    def _content_writer(self, raw: bytes) -> Callable[[Field, bytes], bytes]:
        """Choose the function that turns the old content of a field in this record into the new."""
        encoding, text = self._encoding(raw), charsets.decode(raw, UTF8)
        if encoding == UTF8 and not self.decomposed and is_normalized("NFC", text):
            return lambda field, _old: plain_content(field)  # Each text has only one spelling.
        spelling = spelling_for(encoding, self._normal_form(text, encoding))
        return lambda new, old: encode_field(new, RawField(b"", old, 0), encoding, spelling).content

    def compose(self, record: Record, number: int) -> bytes:
        spelling = spelling_for(self.encoding, partial(normalize, "NFC"))
        entries = [encode_field(field, None, self.encoding, spelling) for field in record.fields]
        return _framed(record.leader, entries, 0)


def _layout_of(leader: str) -> str:
    """The positions that describe the bytes, not the book."""
    return leader[:5] + leader[_CODING:17] + leader[20:]


def is_unimarc(tags: Sequence[bytes]) -> bool:
    """Whether the title is in 200, as in UNIMARC, which leaves leader/09 undefined."""
    return b"200" in tags and b"245" not in tags


def _framed(leader: str, entries: Sequence[RawField], size_before: int) -> bytes:
    """Write the record. Refuse one that passes the size limit, unless it was over it before."""
    if len(leader) != LEADER_LENGTH:
        raise EditRefusedError(_("The leader does not have 24 characters."))
    written = write_frame(charsets.encode(leader, "ascii"), entries)
    if len(written) > MAX_RECORD_BYTES >= size_before:
        message = _("The record would have {size} bytes; ISO 2709 allows {limit}.")
        size, limit = grouped(len(written)), grouped(MAX_RECORD_BYTES)
        raise EditRefusedError(message.format(size=size, limit=limit))
    return written
