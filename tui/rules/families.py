"""The families of rules, in the order in which they are listed and run."""

from tui.rules import (
    bindings,
    fields,
    finishing,
    isbn_dates,
    isbn_duplicates,
    isbn_punctuation,
    isbn_validity,
    isbn_writing,
    issn,
    issues,
    qualifier_place,
    qualifier_terms,
    records,
    series,
    series_numbering,
    series_punctuation,
)
from tui.rules.model import Rule
from tui.rules.subject import CHECKS, Check

# Importing a module registers its rules, in an order that depends on who imports what first.
_FAMILIES = (
    records,
    fields,
    isbn_validity,
    isbn_writing,
    isbn_dates,
    isbn_duplicates,
    qualifier_place,
    qualifier_terms,
    bindings,
    isbn_punctuation,
    series,
    series_punctuation,
    series_numbering,
    issn,
    issues,
    finishing,
)


def all_rules() -> list[Rule]:
    named = (value for family in _FAMILIES for value in vars(family).values())
    return list(dict.fromkeys(value for value in named if isinstance(value, Rule)))


def all_checks() -> list[Check]:
    names = [family.__name__ for family in _FAMILIES]
    return sorted(CHECKS, key=lambda check: names.index(check.function.__module__))
