"""MARC-8: ASCII and ANSEL, escapes to other scripts, and `&#xXXXX;` for everything else.

Accents come before their letter, from the top down, where Unicode lists them from the letter
outwards. Each subfield starts in the default character sets.
"""

import codecs
import re
from collections.abc import Iterator
from functools import cache, lru_cache
from importlib import import_module
from importlib.machinery import PathFinder
from importlib.util import find_spec, module_from_spec
from itertools import pairwise
from typing import Any, NamedTuple
from unicodedata import combining

from tui.marc.charsets.normal_forms import normalize
from tui.patterns import lazy_pattern

# A character set is named by the last byte of its escape sequence.
_ASCII, _ANSEL, _EACC = b"BE1"
_SHORT_ESCAPES = b"gbp"
_UPPER_HALF_SETS = b"Q4"
_PREFERENCE = b"BENQS234bp1"
_UNDECODED_BASE = 0xDC00
_ABOVE = 230
_BREATHINGS = "\u0313\u0314"
_TONES = "\u0300\u0301"
_LONGEST_STACK = 8
# The Greek, Arabic and East Asian sets have some of these, but few systems expect them there.
_COMMON_SIGNS = lazy_pattern("[«»\u2010-\u2027™]")

_ESCAPE = lazy_pattern(rb"\x1b(?:([gbps])|(\$[,)-]?|\$\(|[(,)-])!?([1-4BENQSgbp]))")
_REFERENCE = lazy_pattern("&#x([0-9A-Fa-f]{4,6});")
_DELIMITERS = lazy_pattern(rb"([\x1d-\x1f])")
_MARKS = "\u0300-\u036f\ufe20-\ufe23"
# A pattern that starts with a plain set, and not a repeat, is sought several times faster.
_MARKS_FIRST = lazy_pattern(
    f"([{_MARKS}][{_MARKS}]*)(&#x[0-9A-Fa-f]{{4,6}};|[^\x1d-\x1f{_MARKS}])?"
)


class _Character(NamedTuple):
    text: str
    is_mark: bool


@cache
def _character_set(name: int) -> dict[int, _Character]:
    """Load one of pymarc's tables, by seven-bit code: a set may be put in either half."""
    table = {
        code & 0x7F7F7F: _Character(chr(point), bool(is_mark))
        for code, (point, is_mark) in _pymarc_tables()["CODESETS"][name].items()
    }
    if name == _EACC:
        odd = _pymarc_tables()["ODD_MAP"]
        table |= {code: _Character(chr(point), False) for code, point in odd.items()}
    return table


@cache
def _pymarc_tables() -> dict[str, Any]:
    """Load that one module of pymarc. The whole package would hold up the first screen."""
    package = find_spec("pymarc")
    spec = package and PathFinder.find_spec("marc8_mapping", package.submodule_search_locations)
    if not (spec and spec.loader):
        return vars(import_module("pymarc.marc8_mapping"))
    spec.loader.exec_module(module := module_from_spec(spec))
    return vars(module)


@cache
def _default_characters() -> str:
    """What each byte means until an escape says otherwise."""
    ansel = _character_set(_ANSEL)
    upper = (
        ansel[code].text if code in ansel else _undecoded(bytes([code + 128]))
        for code in range(128)
    )
    return "".join(map(chr, range(128))) + "".join(upper)


@cache
def _byte_kinds() -> bytes:
    """A table that gives `?` for unassigned bytes, `m` for marks and `|` for delimiters."""
    kinds = re.sub("[^\x1d-\x1f\udc00-\udcff" + _MARKS + "]", ".", _default_characters())
    for pattern, kind in (("[\x1d-\x1f]", "|"), (f"[{_MARKS}]", "m"), ("[\udc00-\udcff]", "?")):
        kinds = re.sub(pattern, kind, kinds)
    return kinds.encode()


def _undecoded(data: bytes) -> str:
    return "".join(chr(_UNDECODED_BASE + byte) for byte in data)


def has_escapes(data: bytes) -> bool:
    return 0x1B in data and _ESCAPE.search(data) is not None


def decodes(data: bytes) -> bool:
    if 0x1B in data:
        return not re.search("[\udc00-\udcff]", decode(data))
    if data.isascii():
        return True
    kinds = data.translate(_byte_kinds())
    return not (b"?" in kinds or b"m|" in kinds or kinds.endswith(b"m"))


def decode(data: bytes) -> str:
    if 0x1B not in data:
        return resolve_references(_decode_in_default_sets(data))
    texts = (
        _decode_with_escapes(piece) if 0x1B in piece else _decode_in_default_sets(piece)
        for piece in _DELIMITERS.split(data)
    )
    return resolve_references("".join(texts))


def _decode_in_default_sets(data: bytes) -> str:
    if data.isascii():
        return data.decode()
    return _with_marks_last(codecs.charmap_decode(data, "strict", _default_characters())[0])


def resolve_references(text: str) -> str:
    return _REFERENCE.sub(_referenced, text) if "&#x" in text else text


def _with_marks_last(text: str) -> str:
    pieces = _MARKS_FIRST.split(text)
    marks, letters = pieces[1::3], pieces[2::3]
    for at, letter in enumerate(letters):
        if letter is None:
            letters[at] = ""
            marks[at] = _undecoded(bytes(map(_default_characters().index, marks[at])))
        elif len(marks[at]) > 1:
            marks[at] = _in_unicode_order(letter, marks[at])
    pieces[1::3], pieces[2::3] = letters, marks
    return "".join(pieces)


def _in_unicode_order(letter: str, marks: str) -> str:
    """Order the marks of one letter as Unicode does.

    Many programs write Unicode's order into MARC-8. Where that makes the likelier letter, it stays.
    """
    return _likelier_order(letter, marks) if 1 < len(marks) <= _LONGEST_STACK else marks


@lru_cache(maxsize=1_000)
def _likelier_order(letter: str, marks: str) -> str:
    def oddness(order: str) -> tuple[int, bool]:
        above = [mark for mark in order if combining(mark) == _ABOVE]
        return len(normalize("NFC", letter + order)), any(mark in _TONES for mark in above[:-1])

    return min(_top_down(marks), marks, key=oddness)


def _top_down(marks: str) -> str:
    """The marks above the letter in reverse, then the others. Greek ones stand side by side."""
    above = [mark for mark in marks if combining(mark) == _ABOVE]
    if set(above).isdisjoint(_BREATHINGS):
        above.reverse()
    return "".join(above + [mark for mark in marks if combining(mark) != _ABOVE])


def _referenced(match: re.Match[str]) -> str:
    point = int(match[1], 16)
    return match[0] if 0xD800 <= point <= 0xDFFF or point > 0x10FFFF else chr(point)


def _decode_with_escapes(data: bytes) -> str:
    text: list[str] = []
    marks: list[str] = []
    mark_bytes = bytearray()
    for character, spelling in _characters(data):
        if character.is_mark:
            marks.append(character.text)
            mark_bytes += spelling
        else:
            text.append(character.text + _in_unicode_order(character.text, "".join(marks)))
            marks.clear()
            mark_bytes.clear()
    return "".join(text) + _undecoded(bytes(mark_bytes))


def _characters(data: bytes) -> Iterator[tuple[_Character, bytes]]:
    halves = [_ASCII, _ANSEL]
    at = 0
    while at < len(data):
        byte = data[at]
        if byte == 0x1B and (escape := _ESCAPE.match(data, at)):
            name = (escape[1] or escape[3]).replace(b"s", b"B")[0]
            halves[(escape[2] or b"").endswith((b")", b"-"))] = name
            at = escape.end()
            continue
        character, size = _character_at(data, at, halves[byte >> 7])
        yield character, data[at : at + size]
        at += size


def _character_at(data: bytes, at: int, set_name: int) -> tuple[_Character, int]:
    byte = data[at]
    if byte & 0x7F <= 0x20 and byte != 0x1B:
        return _Character(_default_characters()[byte], False), 1
    code = int.from_bytes(data[at : at + 3]) if set_name == _EACC else byte
    if byte != 0x1B and (found := _character_set(set_name).get(code & 0x7F7F7F)):
        return found, 3 if set_name == _EACC else 1
    whole = set_name == _EACC and 0x1B not in data[at : at + 3]
    spelling = data[at : at + (3 if whole else 1)]
    return _Character(_undecoded(spelling), False), len(spelling)


@cache
def _codes(name: int) -> dict[str, int]:
    """The lowest code of each character of a set."""
    by_code = sorted(_character_set(name).items(), reverse=True)
    return {character.text: code for code, character in by_code if character.text >= " "}


def _find(character: str) -> tuple[int, int] | None:
    if _COMMON_SIGNS.match(character):
        return None
    return next(((n, _codes(n)[character]) for n in _PREFERENCE if character in _codes(n)), None)


def encode(text: str) -> bytes:
    text = _REFERENCE.sub(lambda match: "&#x0026;" + match[0][1:], text)
    if text.isascii() and text.isprintable():
        return text.encode()
    written = bytearray()
    halves = [_ASCII, _ANSEL]
    for cluster in _clusters(text):
        for name, code in _spell(cluster):
            upper = name == _ANSEL or name in _UPPER_HALF_SETS
            written += _switch(halves, upper, name)
            written += (code | 0x80 * upper).to_bytes(3 if name == _EACC else 1)
    return bytes(written + _switch(halves, False, _ASCII) + _switch(halves, True, _ANSEL))


def _switch(halves: list[int], upper: bool, name: int) -> bytes:
    """The escape that puts a set in one half of the byte range, if it is not there."""
    before, halves[upper] = halves[upper], name
    if before == name:
        return b""
    if name in _SHORT_ESCAPES:
        return bytes([0x1B, name])
    if name == _ASCII and before in _SHORT_ESCAPES:
        return b"\x1bs"
    return (b"\x1b)" if upper else b"\x1b$" if name == _EACC else b"\x1b(") + bytes([name])


def _clusters(text: str) -> list[str]:
    """Each letter with the marks that follow it."""
    starts = [at for at, character in enumerate(text) if not (at and combining(character))]
    return [text[start:end] for start, end in pairwise([*starts, len(text)])]


def _spell(cluster: str) -> list[tuple[int, int]]:
    """The set and code of each part, marks first; references if that would not read back."""
    if _UNDECODED_BASE <= (point := ord(cluster[0])) <= _UNDECODED_BASE + 0xFF:
        kept = (_ANSEL if point & 0x80 else _ASCII, point & 0x7F)
        return [kept, *_references(cluster[1:])]
    # ANSEL has the horned letters whole, and no horn.
    apart = re.sub("[OoUu]\u031b", lambda m: normalize("NFC", m[0]), normalize("NFD", cluster))
    for form in (cluster, apart):
        letter, stack = form[0], _top_down(form[1:])
        if normalize("NFD", letter + _in_unicode_order(letter, stack)) != normalize("NFD", form):
            continue
        found = [place for place in map(_find, letter + stack) if place]
        marks = [_character_set(name)[code].is_mark for name, code in found]
        if len(found) == len(form) and not marks[0] and all(marks[1:]):
            return [*found[1:], found[0]]
    if len(cluster) > 1:
        return _spell(cluster[0]) + _references(cluster[1:])
    return _references(cluster)


def _references(text: str) -> list[tuple[int, int]]:
    return [(_ASCII, byte) for character in text for byte in b"&#x%04X;" % ord(character)]
