"""Which encoding some bytes are in, judged by the words that each would make of them.

General detectors do not know MARC-8, and tell Windows-1250 from ISO-8859-2 poorly on short text.
"""

import re
from collections import Counter
from functools import lru_cache
from itertools import islice
from unicodedata import category, normalize

from tui.marc import charsets
from tui.marc.charsets import MARC8, UTF8, marc8

_WORDS_JUDGED = 1500
_WORD = re.compile(rb"(?<![A-Za-z])[A-Za-z]{0,30}+[\x80-\xff][A-Za-z\x80-\xff]{0,30}")
_SUBFIELD_CODE = re.compile(rb"(?:\x1f|\$\$?)[a-z]")
_SIGNS = "©®°§«»„“”‚‘’–—…€£×·¿¡±\xa0"

_OPENING_SIGNS = "«»„“‚‘–—…°·¿¡\xa0"

_CENTRAL = ("áčďéěíňóřšťúůýž", "äöüßôľĺąćęłńśźżőűđ")
# Common and less common letters. On equal scores the earlier encoding wins.
_ALPHABETS = {
    "windows-1250": _CENTRAL,
    "iso-8859-2": _CENTRAL,
    "windows-1252": ("áéíóúàçñ", "äöüßôèêâîïëûùãõåøæìòœšž"),
    "windows-1251": ("абвгдежзийклмнопрстуфхцчшщъыьэюя", "ёіїєґў"),
}


def guess_encoding(data: bytes) -> str | None:
    """The likeliest encoding, or None for plain ASCII."""
    if data.isascii():
        return MARC8 if marc8.has_escapes(data) else None
    if is_mostly_utf8(data):
        return UTF8
    if marc8.has_escapes(data):
        return MARC8
    found = islice(_WORD.finditer(_SUBFIELD_CODE.sub(b" ", data)), _WORDS_JUDGED)
    words = Counter(match[0] for match in found)
    scores = {
        encoding: sum(_likeness(word, encoding) * count for word, count in words.items())
        for encoding in (MARC8, *_ALPHABETS)
    }
    # Text in a code page soon has a byte that MARC-8 lacks, so having none is evidence too.
    if marc8.decodes(data):
        scores[MARC8] += words.total() / 3
    return max(scores, key=scores.__getitem__)


def is_mostly_utf8(data: bytes) -> bool:
    text = charsets.decode(data, UTF8)
    undecoded = len(data) - len(text.encode(errors="ignore"))
    decoded = len(text) - len(text.encode("ascii", "ignore")) - undecoded
    return decoded > undecoded or not undecoded


@lru_cache(maxsize=20_000)
def _likeness(data: bytes, encoding: str) -> float:
    """From 1 for a likely word down to -2 for an impossible one."""
    word = normalize("NFC", charsets.decode(data, encoding))
    if any(category(letter) in ("Cc", "Cs") for letter in word):
        return -2
    letters = word.lstrip(_OPENING_SIGNS).rstrip(_SIGNS)
    if not (unusual := [letter for letter in letters.lower() if not letter.isascii()]):
        return 0.9
    if any(letter in _SIGNS for letter in unusual):
        return -0.5
    if encoding == MARC8:
        return _marc8_likeness(unusual)
    if encoding == "windows-1251" and len(unusual) < len(letters):
        return -1
    if len(letters) == 1 or not (letters.isupper() or letters[1:] == letters[1:].lower()):
        return 0.3
    common, rare = _ALPHABETS[encoding]
    score = min(1 if letter in common else 0.7 if letter in rare else 0 for letter in unusual)
    # Latin words are seldom made of accented letters alone.
    return score / 2 if encoding != "windows-1251" and len(unusual) == len(letters) else score


def _marc8_likeness(unusual: list[str]) -> float:
    """A mark that joins no letter is probably a letter of some code page."""
    loose = [letter for letter in unusual if "\u0300" <= letter <= "\u036f"]
    halves = sum(letter in "\ufe20\ufe22" for letter in unusual)
    halves -= sum(letter in "\ufe21\ufe23" for letter in unusual)
    if loose or halves:
        return 0
    return 0.8 if any("\u1e00" <= letter <= "\u1eff" or letter in "ǹǵ" for letter in unusual) else 1
