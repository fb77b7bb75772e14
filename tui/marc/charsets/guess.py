"""Which encoding some bytes are in, judged by the words that each would make of them.

General detectors do not know MARC-8, and tell Windows-1250 from ISO-8859-2 poorly on short text.
So one is asked only when no encoding here makes words.
"""

import re
from collections import Counter
from functools import lru_cache
from itertools import islice
from unicodedata import category

from tui.marc import charsets
from tui.marc.charsets import ISO5426, MARC8, UTF8, marc8
from tui.marc.charsets.alphabets import (
    ANY_LATIN,
    LATIN_CODE_PAGES,
    OTHER_CODE_PAGES,
    Alphabet,
    Script,
)
from tui.marc.charsets.normal_forms import normalize
from tui.marc.charsets.second_opinion import second_opinion
from tui.patterns import lazy_pattern

_WORDS_JUDGED = 400
_WORD = lazy_pattern(rb"(?<![A-Za-z])[A-Za-z]{0,30}+[\x80-\xff][A-Za-z\x80-\xff]{0,30}")
_SUBFIELD_CODE = lazy_pattern(rb"(?:\x1f|\$\$?)[a-z]")
_SIGNS = "©®℗°§«»„“”‚‘’–—…€£×·¿¡±♭♯\xa0"
_OPENING_SIGNS = "«»„“‚‘–—…°·¿¡\xa0"
_NONSORTING = "\x98\x9c"
_ELISION = lazy_pattern(r"\A[A-Za-z]+’(?=\w)")
# The language in 008/35-37 and in 040 $b. Looking back is quicker than starting at every digit.
_LANGUAGES = (
    lazy_pattern(rb"[0-9][a-z|](?<=\d{6}.).{28}([a-z]{3})"),
    lazy_pattern(rb'b(?:(?<=[\x1f$]b) ?|(?<="b)">)([a-z]{3})\b'),
)
# UNIMARC names its character sets in 100 $a/26-29.
_NAMES_ISO5426 = lazy_pattern(rb"\d{8}[a-z].{13}[a-z]{3}.0103")

_LATIN = {MARC8: ANY_LATIN, **LATIN_CODE_PAGES, ISO5426: ANY_LATIN}
# On equal scores the earlier encoding wins.
_CANDIDATES = (*_LATIN, *OTHER_CODE_PAGES)

_NAMED_WEIGHT = 1.2
_FREQUENT_LETTER = 1.15
_READS_WELL = 0.7
_CLEAR_LEAD = 0.16
_FAR_BETTER = 0.4


def guess_encoding(data: bytes) -> str | None:
    """The likeliest encoding, or None for plain ASCII."""
    if data.isascii():
        return MARC8 if marc8.has_escapes(data) else None
    if is_mostly_utf8(data):
        return UTF8
    if marc8.has_escapes(data):
        return MARC8
    words = _Words(data)
    best, lead = MARC8, words.score(MARC8)
    for other in _CANDIDATES:
        if words.highest_possible(other) > lead and (score := words.score(other)) > lead:
            best, lead = other, score
    return best if lead >= _READS_WELL else second_opinion(data) or best


def is_mostly_utf8(data: bytes) -> bool:
    text = charsets.decode(data, UTF8)
    undecoded = len(data) - len(text.encode(errors="ignore"))
    decoded = len(text) - len(text.encode("ascii", "ignore")) - undecoded
    return decoded > undecoded or not undecoded


def is_convincing(data: bytes, encoding: str) -> bool:
    """Whether the bytes read as words in this encoding, and as other words in no other."""
    if not _needs_judging(data, encoding):
        return True
    words = _Words(data)
    if (score := words.score(encoding)) < _READS_WELL:
        return False
    # MARC-8 is what the standard prescribes, so only the record's own language speaks against it.
    if encoding == MARC8:
        if words.share_in_named_languages(MARC8) >= 1 / 2:
            return True
        return all(words.share_in_named_languages(other) < 1 for other in LATIN_CODE_PAGES)
    rivals = (other for other in _CANDIDATES if words.score(other) > score - _FAR_BETTER)
    return all(words.lead(encoding, other) >= _CLEAR_LEAD for other in rivals)


def reads_far_better(data: bytes, encoding: str) -> bool:
    """Whether some other encoding makes words of what is nonsense in this one."""
    if not _needs_judging(data, encoding):
        return False
    words = _Words(data)
    if (score := words.score(encoding)) >= _READS_WELL or words.counts.total() < 2:
        return False
    return max(map(words.score, _CANDIDATES)) >= max(score + _FAR_BETTER, _READS_WELL)


def _needs_judging(data: bytes, encoding: str) -> bool:
    if data.isascii() or encoding not in _CANDIDATES:
        return False
    return not (encoding == MARC8 and marc8.has_escapes(data))


class _Words:
    """The words of some records that have a byte beyond ASCII."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        fields = b" ".join([field for field in data.split(b"\x1e") if not field.isascii()])
        found = islice(_WORD.finditer(_SUBFIELD_CODE.sub(b" ", fields)), _WORDS_JUDGED)
        self.counts = Counter(match[0] for match in found)
        self._languages = {code.decode() for each in _LANGUAGES for code in each.findall(data)}

    def score(self, encoding: str) -> float:
        """How likely the average word is, in the language that fits best: about 1 if right."""
        return max(self._scores(self.counts, encoding))

    def highest_possible(self, encoding: str) -> float:
        """A bound on `score`, which takes no judging of words."""
        if script := OTHER_CODE_PAGES.get(encoding):
            return _FREQUENT_LETTER * (_NAMED_WEIGHT if self._is_named(script) else 1)
        return _NAMED_WEIGHT + self._bonus(encoding)

    def lead(self, encoding: str, other: str) -> float:
        """By how much one encoding is better in the words that the two read differently."""
        differing = Counter(
            {w: n for w, n in self.counts.items() if _text(w, encoding) != _text(w, other)}
        )
        if not differing:
            return 1

        def in_best_language(name: str) -> float:
            in_all, in_differing = self._scores(self.counts, name), self._scores(differing, name)
            return max(zip(in_all, in_differing, strict=True))[1]

        overall = self.score(encoding) - self.score(other)
        return max(overall, in_best_language(encoding) - in_best_language(other))

    def share_in_named_languages(self, encoding: str) -> float:
        """The share of the words that are in the letters of a language that a record names."""
        named = filter(self._is_named, _LATIN[encoding])
        alphabets = [set(alphabet.common + alphabet.rare + _SIGNS) for alphabet in named]
        texts = (_text(word, encoding).lower() for word in self.counts)
        used = [{letter for letter in text if not letter.isascii()} for text in texts]
        return sum(any(letters <= known for known in alphabets) for letters in used) / len(used)

    def _scores(self, counts: Counter[bytes], encoding: str) -> list[float]:
        """The score in each language of the encoding."""
        alphabets = _LATIN.get(encoding) or (OTHER_CODE_PAGES[encoding],)
        weights = [_NAMED_WEIGHT if self._is_named(alphabet) else 1 for alphabet in alphabets]
        judged = [_word_scores(word, encoding) for word in counts.elements()]
        means = [sum(column) / len(judged) for column in zip(*judged, strict=True)]
        bonus = self._bonus(encoding)
        weighted = zip(means, weights, strict=False)
        return [mean * weight + bonus for mean, weight in weighted] or [bonus]

    def _bonus(self, encoding: str) -> float:
        # Text in a code page soon has a byte that MARC-8 lacks, so having none is evidence too.
        if encoding == MARC8 and marc8.decodes(self._data):
            return 1 / 3
        if encoding == ISO5426:
            return 0.6 if _NAMES_ISO5426.search(self._data) else -0.1
        return 0

    def _is_named(self, alphabet: Alphabet | Script) -> bool:
        return not self._languages.isdisjoint(alphabet.languages.split())


def _text(data: bytes, encoding: str) -> str:
    return normalize("NFC", charsets.decode(data, encoding))


@lru_cache(maxsize=30_000)
def _word_scores(data: bytes, encoding: str) -> tuple[float, ...]:
    """Score a word in each language of the encoding, from 1 (likely) to -2 (impossible)."""
    width = len(_LATIN.get(encoding, "."))
    if encoding == MARC8 and len(data) == 1 and not marc8.decodes(data):
        # A lone accent may belong to the digit or sign after it.
        data += b" "
    word = _text(data, encoding)
    if encoding in (MARC8, ISO5426):
        word = word.strip(_NONSORTING)
    if any(category(letter) in ("Cc", "Cs") for letter in word):
        return (-2,) * width
    letters = _ELISION.sub("", word).lstrip(_OPENING_SIGNS).rstrip(_SIGNS)
    if not (unusual := [letter for letter in letters.lower() if not letter.isascii()]):
        return (0.9,) * width
    if any(letter in _SIGNS for letter in unusual):
        return (-0.5,) * width
    if encoding == MARC8:
        return (_marc8_score(unusual),) * width
    if encoding in OTHER_CODE_PAGES:
        mixed = len(unusual) < len(letters)
        return (-1 if mixed else _script_score(letters, OTHER_CODE_PAGES[encoding]),)
    if not _has_usual_case(letters):
        return (0.2,) * width
    # Latin words are seldom made of accented letters alone.
    weight = 1 if len(unusual) < len(letters) else 0.7 if len(letters) == 1 else 0.4
    return tuple(weight * fit for fit in _fits(frozenset(unusual), encoding))


def _has_usual_case(letters: str) -> bool:
    return letters.isupper() or letters[1:] == letters[1:].lower()


@lru_cache(maxsize=5_000)
def _fits(letters: frozenset[str], encoding: str) -> tuple[float, ...]:
    """Score these letters in each language. Letters of a neighbouring one get a part score."""
    fits = [
        min(1 if c in alphabet.common else 0.85 if c in alphabet.rare else 0 for c in letters)
        for alphabet in _LATIN[encoding]
    ]
    foreign = 0.7 * max(fits) or 0.3 * all(letter.isalpha() for letter in letters)
    return tuple(fit or foreign for fit in fits)


def _script_score(letters: str, script: Script) -> float:
    lower = letters.lower()
    classes = ((script.frequent, _FREQUENT_LETTER), (script.common, 0.85), (script.rare, 0.4))
    score = sum(next((w for group, w in classes if c in group), -1) for c in lower) / len(lower)
    if len(letters) == 1:
        return min(score, 0.6)
    no_vowel = script.vowels and not set(lower) & set(script.vowels)
    misplaced = lower[0] in script.final or re.search("[ςםןךףץة].", lower)
    if no_vowel or misplaced or not _has_usual_case(letters):
        return min(score, 0.2)
    return score * (0.85 if letters.isupper() else 1)


def _marc8_score(unusual: list[str]) -> float:
    """Score a word as MARC-8. A mark that joins no letter is probably from a code page."""
    loose = [letter for letter in unusual if "\u0300" <= letter <= "\u036f"]
    halves = sum(letter in "\ufe20\ufe22" for letter in unusual)
    halves -= sum(letter in "\ufe21\ufe23" for letter in unusual)
    if loose or halves:
        return 0
    return 0.8 if any("\u1e00" <= letter <= "\u1eff" or letter in "ǹǵ" for letter in unusual) else 1
