"""Naming what a mistyped word was probably meant to be."""

from collections.abc import Collection

from tui.translations import _

MOST_CHOICES_LISTED = 8


def nearest(word: str, choices: Collection[str]) -> str | None:
    import difflib

    found = difflib.get_close_matches(word.strip().lower(), choices, n=1)
    return found[0] if found else None


def advice(word: str, choices: Collection[str], otherwise: str = "") -> str:
    """A sentence with the nearest right spelling, else with all the choices if they are few."""
    if meant := nearest(word, choices):
        return _("Did you mean “{word}”?").format(word=meant)
    if otherwise and len(choices) > MOST_CHOICES_LISTED:
        return otherwise
    return _("Use one of: {choices}.").format(choices=", ".join(choices))


def unknown_rule(code: str, codes: Collection[str]) -> str:
    return _("There is no rule “{code}”. {advice}").format(
        code=code, advice=advice(code, codes, _("“marcmend rules” lists them all."))
    )
