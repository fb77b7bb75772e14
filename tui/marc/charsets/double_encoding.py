"""UTF-8 that was read in a one-byte encoding and then saved as UTF-8 again: `BÃ¼cher`."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cache

from tui.patterns import lazy_pattern

MISREAD_AS = ("Windows-1252", "ISO-8859-1", "Windows-1250", "ISO-8859-2")
_LATIN_OR_MARK = "\u00a0-\u017f\u0218-\u021b\u02b9-\u02bc\u0300-\u036f\u1ea0-\u1eff\u2010-\u2122"
_WORD_BEYOND_ASCII = lazy_pattern(r"(?<![A-Za-z])[A-Za-z]*(?:[^\x00-\x7f][A-Za-z]*)+")
_LIKELY_TEXT = lazy_pattern(f"[{_LATIN_OR_MARK}]|[^\x00-\x7f]{{2}}")
"""A lone letter of another script is chance: the bytes of `ášť` in `plášť` make a rune."""


def undoubled(text: str, encodings: Sequence[str] = MISREAD_AS) -> str:
    """The text as it was before, by the first encoding that fits. Sound text is unchanged."""
    while suspect_text().match(text) and (earlier := _decoded(text, encodings)):
        text = earlier
    return text


def _decoded(text: str, encodings: Sequence[str]) -> str | None:
    # Words in capitals are chance too: `ÄŤ` in `PÄŤ` makes a `č`.
    if all(word.isupper() and word.isalpha() for word in _WORD_BEYOND_ASCII.findall(text)):
        return None
    for encoding in encodings:
        try:
            earlier = bytes(map(_bytes_of(encoding).__getitem__, text)).decode("utf-8")
        except (KeyError, UnicodeError):
            continue
        if _LIKELY_TEXT.search(earlier):
            return unicodedata.normalize("NFC", earlier)
    return None


@cache
def _bytes_of(encoding: str) -> dict[str, int]:
    """Each character's byte. An unassigned byte passes as a control, as it does in Windows."""
    return {bytes([byte]).decode(encoding, "ignore") or chr(byte): byte for byte in range(0x100)}


@cache
def suspect_text() -> re.Pattern[str]:
    """Matches a text whose signs beyond ASCII could all be UTF-8, read in any of the encodings."""
    return re.compile(_suspect(r"[\x00-\x7f]") + r"\Z")


def suspect_subfields(text: str) -> list[str]:
    """The values that `suspect_text` matches, in fields with the delimiters of ISO 2709."""
    return _suspect_subfield().findall(text)


@cache
def _suspect_subfield() -> re.Pattern[str]:
    return re.compile(r"(?s)\x1f.(" + _suspect(r"[ -\x7f\x00-\x1d]") + r")(?![^\x1e\x1f])")


def _suspect(ascii_class: str) -> str:
    pairs = [pair for encoding in MISREAD_AS for pair in _bytes_of(encoding).items()]

    def any_of(low: int, high: int) -> str:
        return f"[{''.join(character for character, byte in pairs if low <= byte <= high)}]"

    # The first byte of a sequence says how many follow.
    firsts, later = [any_of(0xC2, 0xDF), any_of(0xE0, 0xEF), any_of(0xF0, 0xF4)], any_of(0x80, 0xBF)
    sequence = "|".join(first + later * count for count, first in enumerate(firsts, 1))
    return rf"(?:{ascii_class}*+(?:{sequence}))++{ascii_class}*+"
