"""What fields, subfields and indicators are for, in the user's language."""

from tui.practice.field_guide_texts import (
    FIELD_HELP,
    FIELD_NAMES,
    INDICATORS,
    SUBFIELD_HELP,
    SUBFIELD_NAMES,
)
from tui.translations import _


def field_name(tag: str) -> str:
    return _(FIELD_NAMES.get(tag, ""))


def field_help(tag: str) -> str:
    return _(FIELD_HELP.get(tag, ""))


def known_tags() -> list[tuple[str, str]]:
    return [(tag, _(name)) for tag, name in FIELD_NAMES.items()]


def subfield_choices(tag: str) -> list[tuple[str, str]]:
    """Codes with their names, in the order in which they are usually written."""
    return [(code, _(name)) for code, name in SUBFIELD_NAMES.get(tag, {}).items()]


def subfield_name(tag: str, code: str) -> str:
    return _(SUBFIELD_NAMES.get(tag, {}).get(code, ""))


def subfield_help(tag: str, code: str) -> str:
    return _(SUBFIELD_HELP.get((tag, code), ""))


def indicator_choices(tag: str, position: int) -> list[tuple[str, str]]:
    """Values with their meanings, for indicator 0 or 1. A blank is a space."""
    meanings = INDICATORS[tag][position] if tag in INDICATORS else {}
    return [(value, _(meaning).format(count=value)) for value, meaning in meanings.items()]


def default_indicators(tag: str) -> str:
    """The usual indicators of a new field."""
    return "".join(next(iter(meanings), " ") for meanings in INDICATORS.get(tag, ({}, {})))
