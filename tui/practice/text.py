"""Comparing text as a cataloguer does."""

import re
import unicodedata

_MARKS = re.compile("[\u0300-\u036f\ufe20-\ufe2f]")
_STROKED = str.maketrans("łđøħı", "ldohi")


def fold(text: str) -> str:
    """Without case and diacritics."""
    if text.isascii():
        return text.lower()
    return _MARKS.sub("", unicodedata.normalize("NFD", text.casefold())).translate(_STROKED)


def without_closing_punctuation(text: str) -> str:
    """Without the ISBD mark that introduces the next subfield. A full stop stays."""
    return text.rstrip(" ,:;/=").lstrip()
