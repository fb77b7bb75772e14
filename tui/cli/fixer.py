"""Fixing a batch of records for `marcmend fix`, and saying what was done."""

from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import datetime
from typing import NamedTuple

from tui.cli.console import styled, wants_colour
from tui.editing.accepted import Accepted
from tui.editing.bulk import describe_refusal, difference, sparing
from tui.editing.checking import Checker
from tui.editing.save import stamp_005
from tui.editing.scan import Batch
from tui.errors import EditRefusedError
from tui.marc.notation import visible
from tui.marc.record import Record
from tui.rules.book import Applied
from tui.rules.model import Severity
from tui.rules.records import damage_of
from tui.translations import _, grouped, ngettext

Accept = Mapping[str, str | None]
"""Rule codes, each with the name of a fix, or None for its first."""


class Fixed(NamedTuple):
    records: Batch
    """Those that changed, with their new bytes."""
    report: str
    counts: Counter[str]
    """Records that are `changed`, `damaged`, `accepted` or still `flagged`, and `fixes`."""


class Fixer:
    def __init__(self, checker: Checker, accept: Accept, accepted: Accepted) -> None:
        self._checker = checker
        self._format = checker.document.source.format
        self._accept = accept
        self._accepted = accepted
        self._colour = wants_colour()
        self._stamp = datetime.now() if checker.document.settings.update_005 else None

    def __call__(self, batch: Batch) -> Fixed:
        records: Batch = []
        lines: list[str] = []
        counts: Counter[str] = Counter()
        for number, raw in batch:
            record = self._format.decode(raw)
            fixed, applied = self._settle(number, record)
            try:
                if applied and (new := self._splice(raw, fixed)) != raw:
                    records.append((number, new))
                    fixed = self._format.decode(new) if fixed.damage else fixed
                    lines += self._describe(number, applied)
                    counts.update(changed=1, fixes=len(applied))
            except EditRefusedError as error:
                lines.append(visible(describe_refusal(number, error)))
                fixed = record
            counts.update(self._what_remains(number, fixed, bool(applied)))
        return Fixed(records, "".join(f"{line}\n" for line in lines), counts)

    def _settle(self, number: int, record: Record) -> tuple[Record, list[Applied]]:
        skip = sparing(self._accepted, self._checker.book.check, record)
        survey = self._checker.survey
        return self._checker.book.settle(record, survey, number, accept=self._accept, skip=skip)

    def _splice(self, raw: bytes, record: Record) -> bytes:
        if self._stamp:
            with suppress(EditRefusedError):  # No room for a 005 is no reason to lose the fix.
                return self._format.splice(raw, stamp_005(record, self._stamp))
        return self._format.splice(raw, record)

    def _what_remains(self, number: int, record: Record, changed: bool) -> Iterator[str]:
        if damage_of(record) and not changed:
            yield "damaged"
            return
        findings = self._checker.book.check(record, self._checker.survey, number)
        still_open = [each for each in findings if not self._accepted.covers(record, each)]
        if len(still_open) < len(findings):
            yield "accepted"
        if any(finding.severity > Severity.NOTE for finding in still_open):
            yield "flagged"

    def _describe(self, number: int, applied: list[Applied]) -> Iterator[str]:
        for code, fix, before in applied:
            where = f"{self._checker.document.path}:{number + 1}: {before.identifier or '-'}"
            yield visible(f"{where} {code}: {fix.title}")
            gone, come = difference(before, fix.record)
            yield from (styled(f"  - {visible(line)}", "gone", self._colour) for line in gone)
            yield from (styled(f"  + {visible(line)}", "new", self._colour) for line in come)


def closing_sentences(counts: Counter[str], records: int, dry_run: bool) -> Iterator[str]:
    if not counts["changed"]:
        yield _("Nothing to fix.")
    else:
        sentence = (
            _("Dry run. Records that would change: {changed} of {records}. Fixes: {fixes}.")
            if dry_run
            else _("Records changed: {changed} of {records}. Fixes: {fixes}.")
        )
        changed, fixes = grouped(counts["changed"]), grouped(counts["fixes"])
        yield sentence.format(changed=changed, records=grouped(records), fixes=fixes)
    if count := counts["damaged"]:
        yield ngettext(
            "{count} damaged record is left alone. Repair it in the editor, or add {flags}.",
            "{count} damaged records are left alone. Repair them in the editor, or add {flags}.",
            count,
        ).format(count=grouped(count), flags="--accept record-structure --accept record-encoding")
    if count := counts["accepted"]:
        yield ngettext(
            "{count} record keeps findings that you accepted in the editor.",
            "{count} records keep findings that you accepted in the editor.",
            count,
        ).format(count=grouped(count))
    if count := counts["flagged"]:
        yield ngettext(
            "{count} record needs your decision. Open the file with --flagged.",
            "{count} records need your decision. Open the file with --flagged.",
            count,
        ).format(count=grouped(count))
