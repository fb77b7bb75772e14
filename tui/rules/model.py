"""Rules, findings and fixes as values, and the registry that holds the rules."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import IntEnum
from typing import Literal, NamedTuple

from tui.marc.record import Field, Record
from tui.translations import _


class Severity(IntEnum):
    NOTE = 1
    WARNING = 2
    ERROR = 3

    @property
    def code(self) -> str:
        """As scripts and settings spell it."""
        return self.name.lower()

    @property
    def label(self) -> str:
        return (_("note"), _("warning"), _("error"))[self - 1]


@dataclass(frozen=True, eq=False)
class Rule:
    """`title` and `explanation` are marked with `N_`. The examples are in field notation."""

    code: str
    severity: Severity
    title: str
    explanation: str
    wrong: tuple[str, ...]
    right: tuple[str, ...]
    scope: Literal["all", "cz", "cz-rda", "marc21", "rda", "not-rda"] = "all"
    fixes: tuple[str, ...] = ()
    """The names of the fixes that it can offer."""
    enabled: bool = True
    review_only: bool = False
    """None of its fixes is ever safe, so a search for safe ones need not build them."""


class Fix(NamedTuple):
    name: str
    title: str
    safe: bool
    record: Record
    """The whole record as the fix leaves it."""
    result: tuple[Field, ...]
    """The fields that it writes or moves."""
    reason: str = ""
    """Why it is offered, where that needs saying."""


class Finding(NamedTuple):
    rule: Rule
    severity: Severity
    message: str
    field: int | None
    """A position in the record's fields, or None for the record as a whole."""
    subfield: int | None
    build_fixes: Callable[[], Iterable[Fix]] | None
    finish: Callable[[Fix], Fix] | None = None
    """Sets right the rest of the punctuation in the fields that a fix writes."""

    @property
    def code(self) -> str:
        return self.rule.code

    def fixes(self, alone: bool = False) -> list[Fix]:
        """Best first. They are built only now, because most findings are only counted.

        A fix made `alone` leaves other faults of punctuation to their own rules.
        """
        built = self.build_fixes() if self.build_fixes else ()
        return list(map(self.finish, built) if self.finish and not alone else built)


RULES: dict[str, Rule] = {}


def register(rule: Rule) -> Rule:
    RULES[rule.code] = rule
    return rule
