"""The first look at each record of a file."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from tui.editing.batches.reading import Batch
from tui.editing.batches.spool import Spool
from tui.marc.formats.base import Format
from tui.marc.record import Record
from tui.rules.engine.model import Finding
from tui.rules.file_index.index import FileIndex
from tui.rules.rule_set import RuleSet
from tui.settings import Settings

if TYPE_CHECKING:
    from tui.rules.shortcut.checking import Shortcut

Codes = tuple[str, ...]
"""The `group_of` each finding in one record, sorted."""
Describe = Callable[[int, Record, list[Finding]], str]
"""Words all findings but `isbn-shared`, given a record's number and part of it. Picklable."""
Draft = tuple[int, str]

# Taking each step for many records in a row keeps the processor's caches warm, which saves a fifth.
# With many more, `isbn.read` would have forgotten their numbers between the steps.
_RECORDS_AT_ONCE = 64


class Drafts(NamedTuple):
    """A report written during the scan, so that few records need a second look."""

    describe: Describe
    texts: Spool[Draft]


def group_of(code: str, tag: str | None) -> str:
    """Name the findings of one rule in one tag, or with None in any tag."""
    return code if tag is None else f"{code}:{tag}"


def codes_of(findings: Iterable[Finding]) -> Codes:
    return tuple(sorted([group_of(finding.rule.code, finding.tag) for finding in findings]))


class Scanned(NamedTuple):
    stop: int
    """The number after the batch's last record."""
    found: list[tuple[int, Codes, str | None]]
    """Number, codes and 001 of each record that has findings."""
    file_index: FileIndex
    drafts: list[Draft]


@dataclass
class Scanner:
    """Checks and indexes a batch, decoding as little as it can."""

    format: Format
    settings: Settings
    with_usage: bool
    describe: Describe | None = None

    @cached_property
    def _shortcut(self) -> "Shortcut":
        from tui.rules.shortcut.checking import Shortcut

        return Shortcut(RuleSet(self.settings))

    def __call__(self, batch: Batch) -> Scanned:
        shortcut = self._shortcut
        read, tags = self.format.outline, shortcut.rule_set.tags
        file_index = FileIndex(self.with_usage)
        found, drafts = [], []
        for start in range(0, len(batch), _RECORDS_AT_ONCE):
            outlines = {n: read(raw, tags) for n, raw in batch[start : start + _RECORDS_AT_ONCE]}
            for number, outline in outlines.items():
                file_index.add_outline(number, outline)
            for number, (record, findings) in sorted(shortcut.check(outlines).items()):
                found.append((number, codes_of(findings), record.identifier))
                if self.describe:
                    drafts.append((number, self.describe(number, record, findings)))
        return Scanned(batch[-1][0] + 1, found, file_index, drafts)
