"""What stands between the records of a file: separators, and the wrappers of an envelope.

A gap is the bytes between two records, or before the first or after the last.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

_MARK = b"\xef\xbb\xbf"
_SPACE = b" \t\r\n"
# The patterns are compiled when first used, as most runs delete and insert nothing.
_BLANK_LINES = rb"\A(?:[ \t]*+(?:\r\n|[\r\n]))++"
_LAST_LINE = rb"(?:\r\n|[\r\n])?[ \t]*+\Z"
_LINE_END = rb"\r\n|[\r\n]"
# A blank line or a comment. In ARL, ### ends a record.
NO_FIELD = rb"\s*+(?:\Z|#(?!##\s*+\Z)|//|<!--|\()"
_XML_TOKEN = (
    rb"(?s)<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)|<\?.*?\?>"
    rb"""|<(/?)(?:[\w.-]++:)?+([\w.\x80-\xff-]++)(?:[^<>"']++|"[^"]*+"|'[^']*+')*+>"""
)
_JSON_STRING = rb'"(?:[^"\\]++|\\.)*+"'
_JSON_TOKEN = _JSON_STRING + rb"|[{}\[\]]"
_EMPTY_COLLECTION = rb"<((?:[\w.-]++:)?collection)(?:\s[^<>]*)?/>"
_ENVELOPES = (b"OAI-PMH", b"searchRetrieveResponse")
SLIM = b"http://www.loc.gov/MARC21/slim"


class _Bracket(NamedTuple):
    """A tag or a bracket that opens or closes something."""

    opens: bool
    name: bytes
    start: int
    end: int


class Framing:
    """Records that follow each other with nothing or only padding between, as in ISO 2709."""

    spacing = _SPACE + b"\0"
    """The bytes of which a plain separator is made."""
    room_patterns: tuple[bytes, ...] = (rb"\x1a?\Z",)
    """Where records belong in a file that has none: at the first of these that is found."""
    identifier_pattern = rb"(?s)\A.{24}001[^\x1e]*+\x1e([^\x1e]*+)"

    def identifier(self, record: bytes) -> bytes:
        """The bytes of the 001, if a quick look finds it."""
        found = re.search(self.identifier_pattern, record)
        return found[1].strip() if found else b""

    def first_entries(self, content: bytes, entries: Sequence[bytes]) -> tuple[int, int, bytes]:
        """The span to replace in a file that has no records, and what puts these entries there."""
        at = self.room(content)
        separator = self.new_separator(content[:at], entries[0], content[at:])
        return at, at, separator.join(entries) + separator * (at == len(content))

    def room(self, content: bytes) -> int:
        """Where records belong in a file that has none."""
        rooms = (re.search(pattern, content) for pattern in self.room_patterns)
        return next((room.start() for room in rooms if room), len(content))

    def expects_wrappers(self, content: bytes) -> bool:
        """Whether a file that has no records is an envelope that would wrap each."""
        return False

    def is_separator(self, gap: bytes) -> bool:
        return not gap.strip(self.spacing)

    def wrapper(self, before: bytes, after: bytes, alone: bool) -> tuple[int, int]:
        """How many bytes of the gaps before and after a record are its own wrapper."""
        return 0, 0

    def new_separator(self, before: bytes, record: bytes, after: bytes) -> bytes:
        """What to put between this record and a new one, where no gap shows it."""
        return b""  # Other programs overlook padding at the end of a file, but not within it.

    def joined(self, before: bytes, after: bytes) -> bytes:
        """One gap for the two around a deleted record, with all that is not a separator."""
        start = before.rstrip(b" \t")
        starts_line = start.removeprefix(_MARK)[-1:] in (b"", b"\r", b"\n")
        if starts_line and (blank := re.match(_BLANK_LINES, after)):
            return start + after[blank.end() :]
        return before + after

    def enclosure(self, before: bytes, record: bytes, path: Path) -> tuple[bytes, bytes]:
        """What must go around none or several records, in place of this one at the top level."""
        return b"", b""

    def pattern(self, record: bytes) -> bytes:
        """A record's bytes without comments and labels of its own, as a model for a new one."""
        return record

    def undeclared(self, record: bytes) -> bytes:
        """A record's bytes without what a save may add to fit it into another place."""
        return record


class LineFraming(Framing):
    identifier_pattern = rb"[\r\n](?:=|\d{9} )?001 ++(?:\w )?([^\r\n]*+)"

    def __init__(self, blank_lines: int) -> None:
        self._blank_lines = blank_lines

    def new_separator(self, before: bytes, record: bytes, after: bytes) -> bytes:
        line_end = re.search(_LINE_END, record + after)
        return (line_end[0] if line_end else b"\n") * (1 + self._blank_lines)

    def pattern(self, record: bytes) -> bytes:
        lines = record.splitlines(keepends=True)
        return b"".join(line for line in lines if not re.match(NO_FIELD, line)).rstrip(b"\r\n")


class XmlFraming(Framing):
    spacing = _SPACE
    room_patterns = (
        rb"\s*+</(?:[\w.-]++:)?(?:collection|ListRecords|GetRecord|records)>",
        rb"\s*+</[^<]*+\Z",
    )
    identifier_pattern = rb"""=["']001["']>([^<]*+)"""

    def first_entries(self, content: bytes, entries: Sequence[bytes]) -> tuple[int, int, bytes]:
        if empty := re.search(_EMPTY_COLLECTION, content):
            return empty.end() - 2, empty.end(), b">%s</%s>" % (b"".join(entries), empty[1])
        return super().first_entries(content, entries)

    def room(self, content: bytes) -> int:
        empty = re.search(_EMPTY_COLLECTION, content)
        return empty.end() if empty else super().room(content)

    def parents(self, content: bytes) -> tuple[bytes, bytes]:
        """For a file that has no records: all before their place, and their parent's start tag."""
        before = content[: self.room(content)]
        if re.search(_EMPTY_COLLECTION, before):
            before = before[:-2] + b">"
        starts = (before[tag.start : tag.end] for tag in _left_open(tags_in(before)))
        return before, next(starts, b"")

    def expects_wrappers(self, content: bytes) -> bool:
        names = {tag.name for tag in tags_in(content, with_empty=True)}
        return b"collection" not in names and not names.isdisjoint(_ENVELOPES)

    def wrapper(self, before: bytes, after: bytes, alone: bool) -> tuple[int, int]:
        """The nearest `record` around it, as in OAI-PMH and SRU, or what holds nothing else."""
        pairs = list(zip(_left_open(tags_in(before)), _closed(tags_in(after)), strict=False))
        found = [pair for pair in pairs if pair[0].name == b"record"]
        # Around a file's only record, a wrapper cannot be told from the envelope.
        if not found and not alone:
            found = [pair for pair in pairs[::-1] if pair[0].name != b"collection"]
        return (len(before) - found[0][0].start, found[0][1].end) if found else (0, 0)

    def new_separator(self, before: bytes, record: bytes, after: bytes) -> bytes:
        return _indentation(before)

    def enclosure(self, before: bytes, record: bytes, path: Path) -> tuple[bytes, bytes]:
        if _left_open(tags_in(before)):
            return b"", b""
        # A record without a namespace must not inherit one.
        namespace = b' xmlns="%s"' % SLIM if SLIM in record else b""
        return b"<collection%s>" % namespace, b"</collection>"

    def pattern(self, record: bytes) -> bytes:
        start, close, rest = re.sub(rb"(?s)<!--.*?-->\s*+", b"", record).partition(b">")
        return re.sub(rb"""\s(?:xml:)?id\s*=\s*(?:"[^"]*"|'[^']*')""", b"", start) + close + rest

    def undeclared(self, record: bytes) -> bytes:
        start, close, rest = record.partition(b">")
        return re.sub(rb' xmlns(?::[^\s=]++)?="[^"]*+"', b"", start) + close + rest


class JsonFraming(Framing):
    spacing = _SPACE + b","
    room_patterns = (rb"(?<=\[)\s*+\]", rb"(?<=\{)\s*+\}")
    identifier_pattern = rb'"001"\s*+:\s*+"([^"]*+)'

    def expects_wrappers(self, content: bytes) -> bool:
        return content[: self.room(content)].endswith(b"{")

    def wrapper(self, before: bytes, after: bytes, alone: bool) -> tuple[int, int]:
        """The object of which the record is a member, or else its key."""
        if not _ends_in(before, b":"):
            return 0, 0
        pairs = zip(_left_open(_brackets(before)), _closed(_brackets(after)), strict=False)
        start = end = 0
        for opening, closing in pairs:
            start, end = len(before) - opening.start, closing.end
            if not _ends_in(before[: opening.start], b":"):
                return start, end
        inner = before[: len(before) - start]
        keys = list(re.finditer(_JSON_STRING, inner))
        return (len(before) - keys[-1].start(), end) if keys else (0, 0)

    def new_separator(self, before: bytes, record: bytes, after: bytes) -> bytes:
        if _ends_in(before, b"[", b","):
            return b"," + _indentation(before)
        return b"\r\n" if b"\r\n" in record + after else b"\n"

    def joined(self, before: bytes, after: bytes) -> bytes:
        if after.lstrip(_SPACE).startswith(b","):
            return before + after.lstrip(_SPACE)[1:].lstrip(_SPACE)
        if _ends_in(before, b","):
            return before.rstrip(_SPACE)[:-1] + after
        return super().joined(before, after)

    def enclosure(self, before: bytes, record: bytes, path: Path) -> tuple[bytes, bytes]:
        by_lines = {".jsonl", ".ndjson"} & {suffix.lower() for suffix in path.suffixes}
        return (b"", b"") if by_lines or _left_open(_brackets(before)) else (b"[", b"]")

    def pattern(self, record: bytes) -> bytes:
        """Nothing, if the record has members beside its leader and fields."""
        depth = keys = 0
        for token in re.finditer(_JSON_TOKEN + rb"|:", record):
            depth += (token[0] in b"{[") - (token[0] in b"}]")
            keys += depth == 1 and token[0] == b":"
        return record if keys == 2 else b""


def _ends_in(data: bytes, *signs: bytes) -> bool:
    return data.rstrip(_SPACE).endswith(signs)


def _indentation(before: bytes) -> bytes:
    found = re.search(_LAST_LINE, before[-256:])
    return found[0] if found else b""


def tags_in(data: bytes, with_empty: bool = False) -> Iterator[_Bracket]:
    """The XML tags outside comments, by their names without a prefix."""
    for tag in re.finditer(_XML_TOKEN, data):
        if tag[2] and (with_empty or not tag[0].endswith(b"/>")):
            yield _Bracket(not tag[1], tag[2], *tag.span())


def _brackets(gap: bytes) -> Iterator[_Bracket]:
    for token in re.finditer(_JSON_TOKEN, gap):
        if len(token[0]) == 1:
            yield _Bracket(token[0] in b"{[", token[0], *token.span())


def _unmatched(brackets: Iterable[_Bracket]) -> tuple[list[_Bracket], list[_Bracket]]:
    """Those that close something opened earlier, and those that stay open."""
    closed: list[_Bracket] = []
    opened: list[_Bracket] = []
    for bracket in brackets:
        if bracket.opens:
            opened.append(bracket)
        elif opened:
            opened.pop()
        else:
            closed.append(bracket)
    return closed, opened


def _left_open(brackets: Iterable[_Bracket]) -> list[_Bracket]:
    """Those that stay open, the innermost first."""
    return _unmatched(brackets)[1][::-1]


def _closed(brackets: Iterable[_Bracket]) -> list[_Bracket]:
    return _unmatched(brackets)[0]
