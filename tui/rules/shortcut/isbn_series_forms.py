"""The forms of the checks that run in either scope."""

import re
from collections.abc import Hashable

from tui.marc.charsets.double_encoding import suspect_subfields, undoubled
from tui.marc.outline import Outline
from tui.practice import isbn
from tui.practice.isbn.publishers import terms_in_name
from tui.practice.profile import CODED_YEARS, year_of
from tui.practice.serials import issn
from tui.practice.series import ENTRY_TAGS
from tui.rules.engine.context import ProfileConfig
from tui.rules.isbn.dates import era_of
from tui.rules.isbn.duplicates import EDITION_TAGS
from tui.rules.serials.issn import ISSN_CODES
from tui.rules.series.run_on import SIGN_OF_RUN_ON
from tui.rules.shortcut.form import form
from tui.rules.structure.double_encoding import USUAL_TAGS
from tui.settings import ALL

_DIGITS_ALIKE = bytes.maketrans(b"123456789", b"000000000")
_PUBLISHER = re.compile(r"\x1fb([^\x1e\x1f]*)")
_NUMBER_OR_PRICE = re.compile(r"\x1f([acz])([^\x1e\x1f]*)")
_ISSN = re.compile(r"([0-9]{4})-([0-9]{3}[0-9X])(?: ;|[,.])?")
_PLAIN_STATEMENT = re.compile(
    r"""(?x) (..)
    \x1fa [^\W_] [\w .'’/&:()\[\]-]* (?: ,(?=.*\x1fv) [\w .'’/&:()\[\]-]* )* (?<=[\w.)\]])
    (?: (,\x1fx) [0-9]{4}-[0-9]{3}[0-9X] )?
    (?: ([ ];\x1fv) (?=.*[0-9]) [^\W_] [\w .,/-]* (?<=[\w.]) )?
    """
)
_ISSN_SUBFIELD = re.compile(r"\x1fx[^\x1f]*")
_ENTRY_TITLE = re.compile(r"\x1f([atk])\w")
_VOLUME = re.compile(r"\x1fn[^\x1e\x1f]*|\x1e")
_YEARS_HELD = re.compile(r"\x1fr[^\x1e\x1f]*")
_LINK_TO_ENTRY = re.compile(r"\x1f6\W*8")


@form({"structure.double_encoding._check_text": 1}, whole_record=True)
def _singly_encoded(outline: Outline, config: ProfileConfig) -> Hashable:
    everywhere = config.settings.scope == ALL
    texts = outline.texts if everywhere else filter(None, map(outline.by_tag.get, USUAL_TAGS))
    text = "\x1e".join(texts)
    if not text.isascii():
        for value in suspect_subfields(text):
            if undoubled(value) != value:
                return None
    return True


@form(
    {
        "isbn.dates._check_computer_file": 1,
        "isbn.dates._check_dates": 4,
        "isbn.duplicates._check_cancelled": 1,
        "isbn.duplicates._check_online": 1,
        "isbn.duplicates._check_volumes": 1,
        "isbn.duplicates._check_within_record": 2,
        "isbn.punctuation.check_punctuation": 6,
        "isbn.validity._check_validity": 4,
        "isbn.writing._check_writing": 4,
        "qualifiers.bindings._check_bindings": 1,
        "qualifiers.bindings._check_several": 2,
        "qualifiers.contents._check_contents": 3,
        "qualifiers.place._check_places": 4,
        "qualifiers.terms._check_terms": 6,
        "structure.fields._check_numbers": 4,
        # These report nothing in a scan, which has no file index and builds no fixes.
        "isbn.verification._check_titles": 1,
        "isbn.duplicates._check_file": 1,
        "punctuate_fixes._add_punctuating": 4,
    }
)
def _isbns(outline: Outline, config: ProfileConfig) -> Hashable:
    """The 020 fields without the digits of their numbers and prices, and what bears on them."""
    by_tag = outline.by_tag
    fixed = by_tag.get("008", "")
    if "\x1e" in fixed:
        return None
    year = CODED_YEARS.get(fixed[7:11]) or year_of(outline.record(("260", "264")))
    if "020" not in by_tag:
        return (year,)
    key: list[Hashable] = [era_of(year, fixed), fixed[23:24] == "o", fixed[26:27]]
    for name in _PUBLISHER.findall(f"{by_tag.get('260')}\x1e{by_tag.get('264')}"):
        if terms := terms_in_name(name, config.vocabulary):
            key.append(terms)
    pieces = _NUMBER_OR_PRICE.split(by_tag["020"])
    numbers: list[str] = []
    cancelled: list[str] = []
    firsts: dict[tuple[str, str], int] = {}  # Where each ISBN first stands, in either length.
    for at in range(2, len(pieces), 3):
        if pieces[at - 1] == "c":
            pieces[at] = _zeroed(pieces[at])
            continue
        lead, number, rest, digits, valid = isbn.read(pieces[at])
        if pieces[at - 1] == "z":
            cancelled.append(digits)
            pieces[at] = lead, _zeroed(number), rest
            continue
        parts = isbn.split(digits) if valid else None
        if parts is None or (number != digits and number != "-".join(parts).lstrip("-")):
            return None
        numbers.append(digits)
        first = firsts.setdefault((parts[0] or "978", digits[-10:-1]), at)
        pieces[at] = lead, parts[0], parts[1] == "80", number == digits, first, rest
    if cancelled and not set(cancelled).isdisjoint(numbers):
        return None
    if len(numbers) > 1 and "\x1fn" in by_tag.get("245", ""):
        return None
    return *key, *pieces


def _zeroed(text: str) -> bytes:
    return text.encode("utf-8", "surrogatepass").translate(_DIGITS_ALIKE)


@form({"isbn.duplicates._check_editions": 1})
def _no_other_isbn(outline: Outline, _config: ProfileConfig) -> Hashable:
    by_tag = outline.by_tag
    linked = "020" in by_tag and any("\x1fz" in by_tag.get(tag, "") for tag in EDITION_TAGS)
    return None if linked else True


@form(
    {
        "series.numbering._check_title": 1,
        "series.numbering._check_wording": 2,
        "series.punctuation._check_order": 1,
        "series.punctuation._check_parentheses": 1,
        "series.punctuation.check_marks": 2,
        "series.run_on._check_subfields": 4,
        "series.tracing._check_entries": 1,
        "series.tracing._check_filing": 1,
        "series.tracing._check_obsolete": 1,
        "series.tracing._check_statements": 4,
        "series.tracing._check_unexplained": 1,
        "structure.fields._check_statements": 4,
    }
)
def _series(outline: Outline, _config: ProfileConfig) -> Hashable:
    """The statements and entries, without the words of those that are plain."""
    by_tag = outline.by_tag
    if "880" in by_tag and _LINK_TO_ENTRY.search(by_tag["880"]):
        return None
    key: list[Hashable] = []
    for tag in ENTRY_TAGS:
        if tag in by_tag:
            key += [_entry(tag, text) for text in by_tag[tag].split("\x1e")]
    if "490" not in by_tag:
        return "440" in by_tag, "500" in by_tag, *key
    statements = by_tag["490"].split("\x1e")
    if key and all(text[0] == "0" for text in statements):
        return None  # The words decide whether an entry is meant for one of them.
    return "440" in by_tag, *key, *map(_statement, statements)


def _entry(tag: str, text: str) -> Hashable:
    if tag == "830" and text[1] != "0":
        return tag, text
    codes = frozenset(_ENTRY_TITLE.findall(text))
    return (tag, codes) if ("a" if tag == "830" else "t") in codes else (tag, text)


def _statement(text: str) -> Hashable:
    plain, lower = _PLAIN_STATEMENT.fullmatch(text), text.lower()
    if not plain or "new series" in lower or "nová řada" in lower:
        return text
    words = _ISSN_SUBFIELD.sub("", text) if plain[2] else text
    return text if SIGN_OF_RUN_ON.search(words) else plain.groups()


@form({"serials.issn._check_numbers": 2})
def _right_issns(outline: Outline, _config: ProfileConfig) -> Hashable:
    by_tag = outline.by_tag
    for tag in ISSN_CODES.keys() & by_tag.keys():
        for rest in by_tag[tag].split("\x1f" + ISSN_CODES[tag])[1:]:
            found = _ISSN.fullmatch(rest.partition("\x1f")[0].partition("\x1e")[0])
            if not found or not issn.is_valid(found[1] + found[2]):
                return None
    return True


@form(
    {
        "serials.issues._check_holdings": 1,
        "serials.issues._check_issues": 4,
        "serials.issues._check_volume": 1,
    }
)
def _issues_or_volume(outline: Outline, config: ProfileConfig) -> Hashable:
    """The years held of a serial that lists no issues, or the volume's number in the title."""
    by_tag = outline.by_tag
    if outline.leader[7] != "s":
        title = by_tag["245"]
        return "\x1fn" in title and tuple(_VOLUME.findall(title))
    if config.settings.issue_field.tag in by_tag:
        return None
    return tuple(_YEARS_HELD.findall(by_tag.get("910", "")))


FORMS = (_singly_encoded, _isbns, _no_other_isbn, _series, _right_issns, _issues_or_volume)
