"""Runs the rules that judge one 020 by its form alone, once for each form in a file.

A million records have a few thousand forms between them, since they differ mostly in their digits.
"""

from functools import lru_cache
from itertools import pairwise

from tui.marc.record import Field
from tui.practice import isbn
from tui.practice.publishers import name_words
from tui.practice.qualifiers import Vocabulary
from tui.rules import isbn_punctuation, qualifier_place, qualifier_terms
from tui.rules.subject import Subject, check

_MOST_FORMS = 20_000
_DIGITS_ALIKE = bytes.maketrans(b"123456789", b"000000000")


@check(*qualifier_place.RULES, *qualifier_terms.RULES, *isbn_punctuation.RULES, on={"020"})
def _check_forms(subject: Subject) -> None:
    names = _publisher_terms(subject) if subject.profile.czech else frozenset()
    for position, field in subject.by_tag["020"]:
        form = (names, _form(field))
        if form in subject.faultless:
            continue
        found_before = len(subject.findings)
        qualifier_place.check_place(subject, position, field)
        qualifier_terms.check_terms(subject, position, field, names)
        isbn_punctuation.check_punctuation(subject, position, field)
        if len(subject.findings) == found_before and len(subject.faultless) < _MOST_FORMS:
            subject.faultless.add(form)


def _form(field: Field) -> tuple[object, ...]:
    form: tuple[object, ...] = ()
    for code, value in field[2]:
        if code == "q":
            form += (value,)
        else:
            zeroed = value.encode("utf-8", "surrogatepass").translate(_DIGITS_ALIKE)
            # Where a number with spaces in it ends depends on its digits.
            form += (zeroed, code, isbn.read(value).rest) if code == "a" else (zeroed, code)
    return form


def _publisher_terms(subject: Subject) -> frozenset[str]:
    """The keys of terms that stand in 260 or 264 $b, where List and Brož are names."""
    found: frozenset[str] = frozenset()
    for tag in ("260", "264"):
        for _position, field in subject.by_tag.get(tag, ()):
            for code, value in field[2]:
                if code == "b" and (terms := _terms_in(value, subject.vocabulary)):
                    found |= terms
    return found


@lru_cache(maxsize=8192)
def _terms_in(name: str, vocabulary: Vocabulary) -> frozenset[str]:
    words = name_words(name)
    phrases = (*words, *map(" ".join, pairwise(words)))
    return frozenset(filter(vocabulary.knows, phrases))
