import pytest

from tui.practice import field_guide as guide


@pytest.mark.parametrize(("tag", "codes"), [("020", "acqz68"), ("490", "alvxyz3678")])
def test_every_subfield_of_the_checked_fields_is_offered(tag, codes):
    assert {code for code, _name in guide.subfield_choices(tag)} == set(codes)
    assert guide.field_help(tag)
    assert guide.subfield_help(tag, "a")


@pytest.mark.parametrize(
    ("tag", "indicators"),
    [("020", "  "), ("490", "0 "), ("830", " 0"), ("264", " 1"), ("999", "  ")],
)
def test_a_new_field_gets_its_usual_indicators(tag, indicators):
    assert guide.default_indicators(tag) == indicators


def test_an_indicator_is_explained_with_its_own_value():
    assert ("4", "Characters to skip in filing: 4") in guide.indicator_choices("830", 1)


def test_an_unknown_field_has_no_words():
    assert guide.field_name("999") == guide.subfield_name("999", "a") == ""
    assert guide.subfield_choices("999") == guide.indicator_choices("999", 0) == []
