"""What every file format offers: find records, decode one, splice an edit into one."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import ClassVar

from tui.errors import EditRefusedError
from tui.marc import charsets, repair
from tui.marc.charsets import MARC8, UTF8, marc8
from tui.marc.charsets.guess import guess_encoding, is_mostly_utf8
from tui.marc.charsets.normal_forms import decomposed_letters, is_decomposed, normalize
from tui.marc.formats.framing import Framing
from tui.marc.formats.spelling import NOTHING
from tui.marc.limits import MAX_RECORD_DELIMITERS
from tui.marc.notation import visible
from tui.marc.outline import Outline, outline_of
from tui.marc.record import (
    LEADER_LENGTH,
    LEADER_TAG,
    Damage,
    Field,
    Record,
    Subfield,
    is_control_tag,
    is_subfield_code,
)
from tui.translations import _, grouped

Span = tuple[int, int]

_DELIMITERS = b"\x1e\x1f<{[,$\r\n"
# Code-page text is now and then valid UTF-8 by chance, but hardly ever with these first bytes.
_SURELY_UTF8 = re.compile(rb"[\xc2-\xc5\xe2]|[\x80-\xff]{6}|[a-z]\xcc")
_HANGUL_VOWEL = re.compile("[\u1161-\u1175]")
_HANGUL_SYLLABLES = re.compile("[\uac00-\ud7a3]+")


@dataclass(frozen=True)
class Format(ABC):
    encoding: str = UTF8
    forced: bool = False
    """The user or the file named the encoding, so it holds for every record."""
    decomposed: bool = False
    """The file's normal form, for a record that has no accent of its own yet."""
    escaped: bool = False
    """The file is ASCII on purpose, and spells other characters with escapes."""

    name: ClassVar[str]
    label: ClassVar[str]
    framing: ClassVar[Framing] = Framing()
    editable: ClassVar[bool] = True
    """False for a format that can only be checked and exported."""
    names_indicators: ClassVar[bool] = False
    """Each indicator has its name, so that it is known which of the two is missing."""
    writes_whole_leader: ClassVar[bool] = False
    """The leader describes the layout of the bytes, and every edit writes it anew."""
    escapes: ClassVar[re.Pattern[bytes]] = NOTHING
    """How the format spells an accented letter in ASCII."""

    @abstractmethod
    def find(self, window: bytes, final: bool) -> tuple[list[Span], int]:
        """The whole records in a stretch of the file, and where the next stretch must start."""

    @abstractmethod
    def _decode_whole(self, raw: bytes) -> Record:
        """Decode any bytes, recovering what can be and reporting the rest as damage."""

    def _decode_regular(self, raw: bytes, tags: frozenset[str] | None) -> Record | None:
        """Decode a usual, undamaged record quickly; None if it needs `_decode_whole`."""
        return None

    @abstractmethod
    def _write(self, raw: bytes, before: Record, after: Record, rebuild: bool) -> bytes:
        """The bytes changed to hold `after`; the caller makes sure that they do."""

    @abstractmethod
    def compose(self, record: Record, number: int) -> bytes:
        """A whole record written afresh, to stand at this place in a new file."""

    def compose_like(self, record: Record, model: bytes) -> bytes:
        """A new record in the file's encoding, laid out like this sound one if there is one."""
        if not record.fields:
            raise EditRefusedError(_("A record needs at least one field."))
        own = replace(self, forced=True)
        record = Record(record.leader, tuple(map(_in_nfc, record.fields)))
        if self.writes_whole_leader:
            record = record._replace(leader=repair.with_standard_layout(record.leader))
        if model:
            written = own._write(model, Record(own._read(model).leader, ()), record, False)
        else:
            written = own.compose(record, 0)
        if fault := structure_fault(self.verified(written, record)):
            raise EditRefusedError(fault)
        return written

    def runs_on(self, raw: bytes) -> bool:
        """Whether other programs would take a record that follows this one for a part of it."""
        return False

    @classmethod
    def prefers_escapes(cls, sample: bytes) -> bool:
        """Whether a file that has only ASCII in it should stay so."""
        return cls.escapes.search(sample) is not None

    def decode(self, raw: bytes, tags: frozenset[str] | None = None) -> Record:
        """The record, with only the fields of `tags` if given. Damage is reported, not raised."""
        if _has_too_many_parts(raw):
            return unreadable(too_many_parts())
        if (record := self._decode_regular(raw, tags)) and record.leader.isascii():
            return record
        record = self._decode_whole(raw)
        if structure_fault(record) and (obstacle := self._rebuild_obstacle(raw, record)):
            damage = (
                each._replace(obstacle=obstacle) if each.kind == "structure" else each
                for each in record.damage
            )
            record = record._replace(damage=tuple(damage))
        if not record.damage and not _has_ascii_codes(record):
            cause = _("The leader, a tag or an indicator has a byte that is not ASCII.")
            record = record._replace(damage=(Damage("encoding", cause),))
        if tags is None:
            return record
        return record._replace(fields=tuple(f for f in record.fields if f.tag in tags))

    def outline(self, raw: bytes, tags: frozenset[str] | None = None) -> Outline | Record:
        """As `decode`, but as an outline if the record is well formed."""
        record = self.decode(raw, tags)
        return outline_of(record) or record

    def _read(self, raw: bytes) -> Record:
        """As `decode`, without trying whether a damaged record can be rebuilt."""
        if _has_too_many_parts(raw):
            return unreadable(too_many_parts())
        return self._decode_regular(raw, None) or self._decode_whole(raw)

    def _rebuild_obstacle(self, raw: bytes, record: Record) -> str:
        """The message with which a rebuild would be refused; empty if it would succeed."""
        try:
            self._rebuilt(raw, record, record)
        except EditRefusedError as error:
            return str(error)
        return ""

    def splice(self, raw: bytes, record: Record) -> bytes:
        """Change `raw` to hold `record`; rebuild it if `record` no longer has structure damage."""
        before = self._read(raw)
        rebuild = bool(structure_fault(before)) and not structure_fault(record)
        if record[:2] == before[:2] and not rebuild:
            return raw
        if before.unreadable:
            raise EditRefusedError(_("This record cannot be read, so it cannot be edited."))
        if not record.fields:
            raise EditRefusedError(_("A record needs at least one field."))
        known = set(before.fields)
        fields = (field if field in known else _in_nfc(field) for field in record.fields)
        after = record._replace(fields=tuple(fields))
        if rebuild:
            return self._rebuilt(raw, before, after)
        if self.writes_whole_leader and after.leader == before.leader:
            after = after._replace(leader=repair.whole_leader(before))
        written = self._write(raw, before, after, False)
        fault = structure_fault(self.verified(written, after))
        if fault and not structure_fault(before):
            raise EditRefusedError(fault)
        return written

    def splice_values(self, raw: bytes, before: Record, after: Record) -> bytes | None:
        """Do what `splice` does, quickly, where no field is added or moved.

        Both records may be decoded in part, with the same tags. None if `splice` is needed.
        """
        return None

    def _rebuilt(self, raw: bytes, before: Record, after: Record) -> bytes:
        """`raw` holding `after` in a sound structure; refused if that takes a guess."""
        message = _("The record cannot be rebuilt without guessing. {cause}")
        try:
            repair.refuse_guessed_fields(before)
            leader = repair.whole_leader(before) if after.leader == before.leader else after.leader
            fields = map(self._with_both_indicators, after.fields)
            after = Record(
                repair.with_standard_layout(leader) if self.writes_whole_leader else leader,
                tuple(map(repair.without_empty_delimiters, fields)),
            )
        except EditRefusedError as error:
            raise EditRefusedError(message.format(cause=error)) from None
        if not (fault := _malformed(after.fields)):
            written = self._write(raw, before, after, True)
            if not (fault := structure_fault(self.verified(written, after))):
                return written
        raise EditRefusedError(message.format(cause=fault))

    def _with_both_indicators(self, field: Field) -> Field:
        """Fill in missing indicators with blanks; refuse if a lone one could be either."""
        if field.data is not None or len(field.indicators) == 2:
            return field
        if field.indicators.strip() and not self.names_indicators:
            raise EditRefusedError(missing_indicators(field.tag))
        return field._replace(indicators=field.indicators.ljust(2))

    def verified(self, written: bytes, meant: Record) -> Record:
        """Read `written` back, and refuse it unless it is one record and the one meant."""
        found = self._read(written)
        if found.fields != meant.fields or len(self.find(written, True)[0]) != 1:
            pairs = zip(meant.fields, found.fields, strict=False)
            tag = next((a.tag for a, b in pairs if a != b), meant.fields[-1].tag)
            message = _("{format} cannot hold field {tag} as it is: it would read back changed.")
            raise EditRefusedError(message.format(format=self.label, tag=visible(tag)))
        if self._editable_leader(found.leader) != self._editable_leader(meant.leader):
            message = _("{format} cannot hold this leader: it would read back changed.")
            raise EditRefusedError(message.format(format=self.label))
        return found

    def _editable_leader(self, leader: str) -> str:
        """The part of a leader that the cataloguer decides, rather than the format."""
        return leader.ljust(LEADER_LENGTH)

    def encoding_of(self, raw: bytes, claims_unicode: bool = True) -> str:
        """The encoding of one record, which in a merged file may differ from its neighbours'."""
        if self.forced:
            return self.encoding
        if raw.isascii():
            return MARC8 if marc8.has_escapes(raw) else self.encoding
        if charsets.decodes(raw, UTF8):
            return UTF8 if self.encoding == UTF8 or _SURELY_UTF8.search(raw) else self.encoding
        if self.encoding != UTF8 and charsets.decodes(raw, self.encoding):
            return self.encoding
        if is_mostly_utf8(raw):
            return UTF8
        expected = self.encoding if self.encoding != UTF8 or claims_unicode else MARC8
        guess = guess_encoding(raw) or expected
        # A stray byte or two are no evidence of another code page.
        telling = guess == MARC8 or len(raw) - len(raw.decode("ascii", "ignore")) > 5
        return guess if telling and charsets.decodes(raw, guess) else expected

    def _normal_form(self, text: str, encoding: str) -> Callable[[str], str]:
        """Choose the function that gives new text the normal form of a record reading `text`."""
        own = is_decomposed(_HANGUL_SYLLABLES.sub("", text))
        if encoding != UTF8 or not (self.decomposed if own is None else own):
            return partial(normalize, "NFC")
        return partial(normalize, "NFD") if _HANGUL_VOWEL.search(text) else decomposed_letters

    def _encoding_damage(self, raw: bytes, encoding: str) -> tuple[Damage, ...]:
        label = charsets.label_of(encoding)
        if not charsets.decodes(raw, encoding):
            cause = _("Some bytes are not valid {encoding}; they are kept as they are.")
        elif encoding != self.encoding and self._is_misread_by_others(encoding):
            cause = _("This record seems to be in {encoding}, unlike the rest of the file.")
        else:
            return ()
        return (Damage("encoding", cause.format(encoding=label)),)

    def _is_misread_by_others(self, encoding: str) -> bool:
        """Whether other programs would misread a record that differs from its file in this way."""
        return True


def _has_too_many_parts(raw: bytes) -> bool:
    limit = MAX_RECORD_DELIMITERS
    return len(raw) > limit and len(raw) - len(raw.translate(None, _DELIMITERS)) > limit


def _has_ascii_codes(record: Record) -> bool:
    codes = (field.tag + field.indicators for field in record.fields)
    return (record.leader + "".join(codes)).isascii()


def _in_nfc(field: Field) -> Field:
    if field.data is not None:
        return field._replace(data=normalize("NFC", field.data))
    return field.with_subfields(Subfield(c, normalize("NFC", v)) for c, v in field.subfields)


def unreadable(cause: str, leader: str = "") -> Record:
    return Record(leader.ljust(LEADER_LENGTH), (), (Damage("unreadable", cause),))


def structure_fault(record: Record) -> str | None:
    return next((damage.cause for damage in record.damage if damage.kind == "structure"), None)


def structure_damage(fault: str | None, fields: Iterable[Field], leader: str) -> tuple[Damage, ...]:
    """Report `fault` as damage, or else the fault of the first malformed field."""
    cause = fault or _malformed(fields)
    return (Damage("structure", cause, None, len(leader) != LEADER_LENGTH),) if cause else ()


def too_many_parts() -> str:
    message = _("The record has more than {limit} parts, which is over the limit.")
    return message.format(limit=grouped(MAX_RECORD_DELIMITERS))


def missing_indicators(tag: str) -> str:
    return _("Field {tag} does not have two indicators.").format(tag=visible(tag))


def _malformed(fields: Iterable[Field]) -> str | None:
    """The fault of the first field of the wrong kind, or else of the first malformed one."""
    faulty = [field for field in fields if _field_fault(field)]
    return _field_fault(max(faulty, key=lambda field: field.wrong_kind)) if faulty else None


def _field_fault(field: Field) -> str | None:
    whole = repair.without_empty_delimiters(field)
    codes = [code for code, _value in whole.subfields]
    if len(field.tag) != 3:
        message = _("The tag “{tag}” does not have three characters.")
    elif field.tag == LEADER_TAG:
        message = _("A field has the tag {tag}, which stands for the leader.")
    elif whole.wrong_kind and is_control_tag(field.tag):
        message = _("Field {tag} is a control field, but is written with subfields.")
    elif whole.wrong_kind:
        message = _("Field {tag} is written as a control field, without indicators or subfields.")
    elif field.data is None and len(field.indicators) != 2:
        return missing_indicators(field.tag)
    elif "" in codes:
        message = _("Field {tag} has text without a subfield code.")
    elif not all(map(is_subfield_code, codes)):
        message = _("Field {tag} has an impossible subfield code.")
    elif whole is not field:
        message = _("Field {tag} has a subfield delimiter with no code or text after it.")
    else:
        return None
    return message.format(tag=visible(field.tag))
