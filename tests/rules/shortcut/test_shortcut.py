"""The shortcut must find exactly what the plain path finds, whatever it has met before."""

import os
import random

import pytest

from tests.records import as_iso2709
from tests.rules import cases
from tests.rules.corpus import raw_records
from tests.rules.shortcut.near_misses import near_miss, starting_points
from tests.rules.whole_record.samples import varied
from tui.marc.formats.iso2709 import Iso2709
from tui.marc.outline import Outline, outline_of
from tui.marc.record import Damage, Field, Subfield
from tui.rules import rule_set
from tui.rules.engine.context import check, field_check
from tui.rules.engine.model import Rule, Severity
from tui.rules.file_index.index import FileIndex
from tui.rules.registry import CHECKS, FIELD_CHECKS, RULES
from tui.rules.rule_set import RuleSet
from tui.rules.shortcut import checking, field_forms
from tui.rules.shortcut.checking import Shortcut
from tui.rules.shortcut.form import name_of
from tui.rules.shortcut.memory import FORMS
from tui.settings import Settings

EVERY_RULE = {code: rule.severity.code for code, rule in RULES.items()}
SETTINGS = {
    "isbn-series": Settings(),
    "all": Settings(scope="all"),
    "every-rule": Settings(scope="all", severities=EVERY_RULE),
    "half-of-the-rules": Settings(scope="all", select=frozenset(list(RULES)[::2])),
}
ROUNDS = int(os.environ.get("MARCMEND_ROUNDS", "1"))
NEW_RULE = Rule("new", Severity.ERROR, "", "", (), (), wide=True)


def told(record, findings):
    """The findings as a report gives them, without positions in a partly decoded record."""
    return [
        (f.code, f.message, f.location[1:], f.field is None or record.fields[f.field])
        for f in findings
    ]


def assert_agrees(shortcut, reads, records):
    faulty = shortcut.check(dict(enumerate(reads)))
    for number, record in enumerate(records):
        found = told(*faulty[number]) if number in faulty else []
        assert found == told(record, shortcut.rule_set.check(record)), record


def assert_agrees_on(shortcut, *records):
    tags = shortcut.rule_set.tags
    parts = [
        record._replace(fields=tuple(f for f in record.fields if not tags or f.tag in tags))
        for record in records
    ]
    assert_agrees(shortcut, [outline_of(part) or part for part in parts], records)


@pytest.mark.parametrize("name", SETTINGS)
def test_it_agrees_on_near_misses_of_records_that_it_has_met(name):
    shortcut, chance = Shortcut(RuleSet(SETTINGS[name])), random.Random(name)
    for record in starting_points():
        assert_agrees_on(shortcut, record)
        for _turn in range(3 * ROUNDS):
            first = near_miss(record, chance)
            assert_agrees_on(shortcut, first, near_miss(first, chance))


FIRST, SECOND = "020 ## $a978-80-7422-728-8$q", "020 ## $a978-80-204-0506-7$q"


@pytest.mark.parametrize(
    ("shared", "sound", "faulty"),
    [
        (f"{FIRST}(List)", "264 #1 $aBrno :$bList,$c2024", "264 #1 $aBrno :$bPec,$c2024"),
        (f"{FIRST}(vázáno)", f"{SECOND}(brožováno)", f"{FIRST}(brožováno)"),
        ("", f"{FIRST}(vázáno)$z978-80-7422-728-9", f"{FIRST}(vázáno)$z978-80-7422-728-8"),
        (f"{FIRST}(vázáno)", "776 08 $z978-80-204-0506-7", "776 08 $z978-80-7422-728-8"),
        ("", "490 0# $aŘada,$x0567-8293", "490 0# $aŘada,$x0567-8294"),
        ("", "490 0# $aŘada ;$vsvazek 3", "490 0# $aŘada ;$vsvazek třetí"),
        ("490 0# $aMalá řada", "830 #0 $aSvětová próza", "830 #0 $aMalá řada"),
        ("490 1# $aMalá řada", "830 #5 $aMalá řada", "830 #5 $aMalička"),
        ("", "040 ## $aABA001$bslo$erda", "040 ## $aABA001$bslk$erda"),
        ("338 ## $asvazek$bnc$2rdacarrier", "040 ## $aDLC$bger$erda", "040 ## $aDLC$beng$erda"),
        ("", "040 ## $aDLC$dOCL$bcze", "040 ## $aDLC$dOCL$beng"),
        ("", "245 14 $aThe bees", "245 14 $aBeekeeping"),
        ("", "264 #1 $aBrno :$bPec,$c2024", "264 #1 $aBrno :$bPec,$c2023"),
        ("", "300 ## $a9 s.$b: il.", "300 ## $a9 s.$bil."),
        ("", "080 ## $a94.1$2MRF", "080 ## $a94,1$2MRF"),
        ("", "856 42 $uhttps://example.org/a", "856 42 $uhttps://example.org/a b"),
        ("", "700 1# $aKos, Pavel$4aut", "700 1# $aKos, Pavel$4autor"),
        ("", "500 ## $aBücher", "500 ## $aBÃ¼cher"),
    ],
)
def test_a_sound_record_does_not_vouch_for_a_faulty_one_like_it(shared, sound, faulty):
    shortcut = Shortcut(RuleSet(SETTINGS["all"]))
    met, new = (varied(*filter(None, (shared, line))) for line in (sound, faulty))
    codes = [{each.code for each in shortcut.rule_set.check(record)} for record in (met, new)]
    assert codes[1] - codes[0]
    for record in met, new, met, new:
        assert_agrees_on(shortcut, record)
    assert_agrees_on(Shortcut(shortcut.rule_set), met, new, met, new)


@pytest.mark.parametrize("name", ["isbn-series", "every-rule"])
def test_it_agrees_on_the_corpus(corpus, name):
    shortcut = Shortcut(RuleSet(SETTINGS[name]))
    for path in sorted(corpus.glob("*/*")):
        file_format, raws = raw_records(path)
        reads = [file_format.outline(raw, shortcut.rule_set.tags) for raw in raws]
        assert_agrees(shortcut, reads, map(file_format.decode, raws))


def test_a_record_of_a_known_form_is_not_decoded(monkeypatch):
    shortcut = Shortcut(RuleSet(SETTINGS["all"]))
    met = ["020 ## $a978-80-7422-728-8$q(vázáno)", "490 0# $aŘada ;$v3", "500 ## $aJedna"]
    new = ["020 ## $a978-80-204-0506-7$q(vázáno)", "490 0# $aJiná edice ;$vsv. 12", "500 ## $aDvě"]
    assert shortcut.check({0: Iso2709().outline(as_iso2709(varied(*met)))}) == {}
    monkeypatch.delattr(Outline, "record")
    assert shortcut.check({0: Iso2709().outline(as_iso2709(varied(*new)))}) == {}


def test_memory_stays_bounded(monkeypatch):
    monkeypatch.setattr(checking, "MOST_BYTES", 50_000)
    shortcut = Shortcut(RuleSet(SETTINGS["all"]))
    records = [varied(f"880 ## $6500-00$a{number:05000}") for number in range(100)]
    for record in records:
        assert_agrees_on(shortcut, record)
    known = [
        pair for each in shortcut._by_checks.values() for pair in each._fields._by_tag.values()
    ]
    assert sum(len(passed) for _form, passed in known) < 50


def _report_word(context):
    for position, field in context.fields("500"):
        _report_word_in(context, position, field)


def _report_word_in(context, position, field):
    if field.get("a") == "Slovo":
        context.report(NEW_RULE, "", position)


def _with_one_more_rule(checks, name, function):
    (old,) = (each for each in checks if name_of(each) == name)

    def widened(*arguments):
        old.function(*arguments)
        function(*arguments)

    widened.__module__, widened.__name__ = old.function.__module__, old.function.__name__
    return old._replace(function=widened, rules=(*old.rules, NEW_RULE))


@pytest.mark.parametrize(
    ("registry", "new"),
    [
        ("CHECKS", check(NEW_RULE)(_report_word)),
        ("CHECKS", check(NEW_RULE, on={"020"})(_report_word)),
        ("CHECKS", _with_one_more_rule(CHECKS, "whole_record.dates._check_dates", _report_word)),
        ("FIELD_CHECKS", field_check(NEW_RULE)(_report_word_in)),
        ("FIELD_CHECKS", field_check(NEW_RULE, on={"500"})(_report_word_in)),
        (
            "FIELD_CHECKS",
            _with_one_more_rule(FIELD_CHECKS, "whole_record.text._check_text", _report_word_in),
        ),
    ],
    ids=["any-record", "on-a-tag", "old-check", "any-field", "one-field", "old-field-check"],
)
def test_a_new_rule_is_never_skipped(monkeypatch, registry, new):
    monkeypatch.setattr(rule_set, "RULES", {**RULES, "new": NEW_RULE})
    monkeypatch.setattr(rule_set, registry, (*getattr(rule_set, registry), new))
    shortcut = Shortcut(RuleSet(SETTINGS["all"]))
    assert shortcut.check({0: outline_of(varied("500 ## $aText"))}) == {}
    _record, findings = shortcut.check({1: outline_of(varied("500 ## $aSlovo"))})[1]
    assert [finding.code for finding in findings] == ["new"]


def test_the_forms_name_only_checks_that_exist():
    assert {name for form in FORMS for name in form.covered} <= set(map(name_of, CHECKS))
    assert set(field_forms.COVERED) <= set(map(name_of, FIELD_CHECKS))


@pytest.mark.parametrize("with_usage", [False, True])
def test_outlines_give_the_same_file_index(with_usage):
    records = [cases.record_of(case) for case in cases.CASES]
    records.append(varied("200 1# $aUNIMARC", drop=["245"]))
    records.append(varied("245 10 $aVčely.$n1"))
    plain, quick = FileIndex(with_usage), FileIndex(with_usage)
    for number, record in enumerate(records * 2):
        record = record.replacing(0, Field("001", data=str(number)))
        plain.add(number, record)
        quick.add_outline(number, outline_of(record) or record)
    plain.finish()
    quick.finish()
    assert list(quick.sharing_records()) == list(plain.sharing_records()) != []
    assert quick.qualifiers == plain.qualifiers


def test_an_outline_gives_its_record_back():
    chance = random.Random(20)
    records = [near_miss(record, chance) for record in starting_points()]
    outlined = [(record, outline) for record in records if (outline := outline_of(record))]
    assert len(outlined) > len(records) / 2
    assert all(outline.record() == record for record, outline in outlined)


@pytest.mark.parametrize(
    "field",
    [
        Field("500", "  "),
        Field("500", " ", (Subfield("a", "x"),)),
        Field("500", "  ", (Subfield("", "x"),)),
        Field("500", "  ", (Subfield("a", "x\x1fbx"),)),
        Field("500", "  ", (Subfield("a", "x\x1ex"),)),
        Field("500", data="x"),
        Field("001", data="x\x1fax"),
        Field("001", "  ", (Subfield("a", "x"),)),
    ],
    ids=repr,
)
def test_a_malformed_field_has_no_outline(field):
    assert outline_of(varied().adding(field)) is None


def test_damage_is_reported_in_a_record_of_a_known_form():
    shortcut = Shortcut(RuleSet(Settings()))
    for damage in (), (Damage("encoding", "Why."),), (Damage("structure", "Why."),):
        assert_agrees_on(shortcut, varied()._replace(damage=damage))
