"""Which records the list shows: all, the flagged ones, those of one rule, or search hits."""

from array import array
from bisect import bisect_left, insort
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from tui.editing.checking.checker import Checker
from tui.editing.checking.scan import group_of
from tui.editing.document.document import Document
from tui.editing.document.order import Order
from tui.errors import UserError
from tui.rules.engine.model import Finding
from tui.rules.registry import RULES
from tui.translations import _, grouped
from tui.ui.state.sorting import Sorting

if TYPE_CHECKING:
    from tui.editing.search.search import Search


class Listing:
    """Every record. Subclasses narrow it, and keep their rows when records are fixed."""

    narrowed = False
    code: str | None = None
    """The rule that moving between problems and fixing in bulk are confined to."""
    tag: str | None = None
    """With `code`, the one tag that they are confined to."""

    def __init__(self, document: Document, checker: Checker) -> None:
        self.document = document
        self.checker = checker
        self.sorting: Sorting | None = None
        self._ordered: tuple[Order, int, Sequence[int]] | None = None

    @property
    def numbers(self) -> Sequence[int]:
        return self._order

    @property
    def _order(self) -> Order:
        return self.sorting.order if self.sorting else self.document.order

    @property
    def follows_file(self) -> bool:
        """Whether the rows are in the file's order."""
        return self.sorting is None

    def in_file_order(self) -> Sequence[int]:
        if not self.narrowed:
            return self.document.order
        return self.numbers if self.follows_file else self.document.order.sort(self.numbers)

    @property
    def fraction(self) -> float:
        """How far the background work that fills the list has come."""
        return self.checker.fraction

    @property
    def error(self) -> UserError | None:
        """What broke that work off."""
        return None

    @property
    def complete(self) -> bool:
        return self.document.index.complete

    @property
    def group(self) -> str | None:
        """The rule and tag, as the checker knows them."""
        return self.code and group_of(self.code, self.tag)

    def is_about(self, finding: Finding) -> bool:
        """Tell whether the list is narrowed to the rule and tag of this finding."""
        return finding.code == self.code and self.tag in (None, finding.tag)

    def under(self, checker: Checker) -> "Listing":
        """Return the same choice of records, for a checker that has started afresh."""
        self.checker = checker
        return self

    def row_of(self, number: int) -> int:
        """Return the row of this record, or of the nearest one that is listed."""
        numbers = self.numbers
        return max(
            min(bisect_left(numbers, self._rank(number), key=self._rank), len(numbers) - 1), 0
        )

    def flagged_after(self, number: int | None, step: int) -> Iterator[int]:
        """Yield the listed records with a problem, after this one or else from the start."""
        if self.follows_file:
            position = self.document.position
            row = (-1 if step > 0 else len(self.document)) if number is None else position(number)
            while (number := self.checker.next_flagged(row, step, self.group)) is not None:
                row = position(number)
                if self.admit(number):
                    yield number
            return
        numbers = self.numbers
        rows = range(len(numbers))[::step]
        if number is not None and numbers:
            rows = rows[rows.index(self.row_of(number)) + 1 :]
        group, is_flagged = self.group, self.checker.is_flagged
        yield from (each for each in map(numbers.__getitem__, rows) if is_flagged(each, group))

    def _rank(self, number: int) -> tuple[int, int]:
        """Return what the rows ascend by."""
        return 0, (self.sorting.rank if self.sorting else self.document.position)(number)

    def _in_order(self, *tiers: Sequence[int]) -> Sequence[int]:
        """Return the ids of growing lists that the file has now, as sorted or else list by list."""
        order, count, known = self._order, sum(map(len, tiers)), self._ordered
        if known is None or known[0] is not order or known[1] != count:
            numbers = array("I")
            for tier in tiers:
                part = tier if self.sorting else self.document.in_order(tier)
                numbers.extend(part if isinstance(part, array) else array("I", part))
            known = self._ordered = order, count, order.sort(numbers) if self.sorting else numbers
        return known[2]

    def __contains__(self, number: int) -> bool:
        return bool(self.numbers) and self.numbers[self.row_of(number)] == number

    def admit(self, number: int) -> bool:
        """Add the record if an edit has made it belong here. Return whether it is listed."""
        return number in self

    def grow(self) -> None:
        """Add the records that background work has found since the last call."""

    def close(self) -> None:
        """Stop the background work that fills the list."""

    def caption(self) -> str:
        return ""

    def when_empty(self) -> str:
        return _("This file has no records.")


class Flagged(Listing):
    narrowed = True

    def __init__(
        self, document: Document, checker: Checker, code: str | None = None, tag: str | None = None
    ) -> None:
        super().__init__(document, checker)
        self.code, self.tag = code, tag
        self._numbers = array("I")
        self._complete = False
        self.grow()

    @property
    def numbers(self) -> Sequence[int]:
        return self._in_order(self._numbers)

    @property
    def complete(self) -> bool:
        return self._complete

    def under(self, checker: Checker) -> Listing:
        if self.code and not checker.rules.severity(self.code):
            return Flagged(self.document, checker)
        return Flagged(self.document, checker, self.code, self.tag)

    def grow(self) -> None:
        if self._complete:
            return
        self._complete = self.checker.done
        start = self._numbers[-1] + 1 if self._numbers else 0
        self._numbers.extend(iter(self.checker.flagged(self.group, start)))
        if self._complete and start:
            # Comparing records with each other comes last, and can flag earlier ones.
            final = self.checker.flagged(self.group)
            if len(final) > len(self._numbers) or not self.document.order.natural:
                self._numbers = array("I", sorted({*final, *self._numbers}))
                self._ordered = None

    def admit(self, number: int) -> bool:
        if number not in self and self.checker.is_flagged(number, self.group):
            insort(self._numbers, number)
        return number in self

    def caption(self) -> str:
        if self.code:
            by_tag = self.checker.counts_by_tag().get(self.code, {})
            left = sum(count for tag, count in by_tag.items() if self.tag in (None, tag))
            title = f"{self.tag or ''} {_(RULES[self.code].title)}".lstrip()
            return _("{code}, {left} left").format(code=title, left=grouped(left))
        return _("Flagged, {left} left").format(left=grouped(self.checker.flagged_count))

    def when_empty(self) -> str:
        return _("No record is flagged.")


class Hits(Listing):
    narrowed = True

    def __init__(self, document: Document, checker: Checker, search: "Search", query: str) -> None:
        super().__init__(document, checker)
        self.search = search
        self.query = query

    @property
    def numbers(self) -> Sequence[int]:
        return self._in_order(*self.search.tiers)

    @property
    def follows_file(self) -> bool:
        return self.sorting is None and sum(map(bool, self.search.tiers)) < 2

    @property
    def fraction(self) -> float:
        return self.search.fraction

    @property
    def error(self) -> UserError | None:
        return self.search.error

    def _rank(self, number: int) -> tuple[int, int]:
        tier = 0 if self.sorting else self.search.tier_of(number)
        return tier, super()._rank(number)[1]

    @property
    def complete(self) -> bool:
        return self.search.done

    def close(self) -> None:
        self.search.cancel()

    def caption(self) -> str:
        caption = _("Found “{query}”").format(query=self.query)
        whole = self.complete and not self.search.error
        return caption if whole else f"{caption} {self.search.fraction:.0%}"

    def when_empty(self) -> str:
        return _("Nothing matches “{query}”.").format(query=self.query)
