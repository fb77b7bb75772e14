from unicodedata import normalize

import pymarc
import pytest

from tests.fuzz.invariants import check_record
from tests.marc.samples import RECORDS, frame, iso, with_value
from tui.errors import EditRefusedError
from tui.marc.charsets import marc8
from tui.marc.formats.iso2709 import Iso2709
from tui.marc.notation import read_field

ONE = iso(RECORDS[:1])
PLAIN = [("001", b"p1"), ("020", b"  \x1fa1\x1fq2"), ("245", b"00\x1faTitle")]
LEGACY = {
    "marc-8": marc8.encode,
    "windows-1250": lambda text: text.encode("cp1250"),
    "iso-8859-2": lambda text: text.encode("latin2"),
}

WRONG_FRAMES = {
    "wrong length": b"00100" + ONE[5:],
    "length past the end": b"99999" + ONE[5:],
    "blank length": b"     " + ONE[5:],
    "blank base address": ONE[:12] + b"     " + ONE[17:],
    "wrong field length": ONE[:27] + b"0007" + ONE[31:],
    "letters for an offset": ONE[:43] + b"abcde" + ONE[48:],
    "stray byte in the directory": ONE[:36] + b"x" + ONE[36:],
    "short leader": ONE[:23] + ONE[24:],
    "no record terminator": ONE[:-1],
}


@pytest.mark.parametrize("name", WRONG_FRAMES)
def test_fields_are_recovered_from_a_wrong_frame_and_can_be_rebuilt(opened, name):
    file = opened(ONE + WRONG_FRAMES[name] + ONE)
    assert file.fields == [RECORDS[0].fields] * 3
    assert file.damage == [[], ["structure"], []]
    check_record(file.source.format, file.raws[1])
    rebuilt = file.saved(1, file.records[1]._replace(damage=()))
    assert rebuilt.replace(b"450 ", b"4500") == ONE * 3


@pytest.mark.parametrize("padding", [b"\n", b"\r\n", b"\0\0\0", b" " * 40, b"\x1a", b"\x1d"])
def test_padding_between_records_is_kept(opened, padding):
    file = opened((ONE + padding) * 2)
    assert (file.raws, file.damage) == ([ONE, ONE], [[], []])
    assert file.saved(0, file.records[0]) == (ONE + padding) * 2


def test_rubbish_is_an_unreadable_record(opened):
    file = opened(ONE + b"rubbish" * 4 + ONE)
    assert file.raws == [ONE, b"rubbish" * 4, ONE]
    assert file.damage == [[], ["unreadable"], []]
    with pytest.raises(EditRefusedError, match="cannot be read"):
        file.saved(1, RECORDS[0])


def test_a_terminator_inside_a_field_does_not_split_the_record(opened):
    raw = frame([*PLAIN, ("500", b"  \x1faa\x1db\x1ec")])
    file = opened(raw + ONE)
    assert file.raws == [raw, ONE]
    assert file.records[0].first("500").get("a") == "a\x1db\x1ec"


def test_a_field_that_the_directory_omits_is_shown(opened):
    file = opened(frame(PLAIN)[:-1] + b"  \x1faextra\x1e\x1d")
    assert file.fields[0][-1] == read_field("??? ## $aextra")


def test_an_edit_keeps_the_order_in_which_fields_are_stored(opened):
    def swapped(raw):
        return raw[:36] + raw[48:60] + raw[36:48] + raw[60:]

    file = opened(swapped(frame(PLAIN)))
    assert ([field.tag for field in file.fields[0]], file.damage) == (["001", "245", "020"], [[]])
    expected = frame([PLAIN[0], ("020", b"  \x1fa123\x1fq2"), PLAIN[2]])
    assert file.saved(0, with_value(file.records[0], "020", 0, "123")) == swapped(expected)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"\x1faNote", "two indicators"),
        (b"  Note", "without a subfield code"),
        (b"  \x1f\xc3\xa9Note", "impossible subfield code"),
    ],
)
def test_a_malformed_field_is_reported_and_kept(opened, content, cause):
    file = opened(frame([*PLAIN, ("500", content)]))
    assert cause in file.records[0].damage[0].cause
    saved = file.saved(0, with_value(file.records[0], "020", 0, "9"))
    assert saved == frame([*PLAIN, ("500", content)]).replace(b"\x1fa1", b"\x1fa9")


def test_rebuilding_adds_blank_indicators_but_invents_no_code(opened):
    file = opened(frame([*PLAIN, ("500", b"\x1faNote")]))
    assert file.saved(0, file.records[0]._replace(damage=())) == frame(
        [*PLAIN, ("500", b"  \x1faNote")]
    )
    file = opened(frame([*PLAIN, ("500", b"  Note")]))
    with pytest.raises(EditRefusedError, match="without guessing"):
        file.saved(0, file.records[0]._replace(damage=()))


def test_field_limit(opened):
    file = opened(frame(PLAIN))
    largest = file.saved(0, with_value(file.records[0], "245", 0, "x" * 9994))
    assert pymarc.Record(largest)["245"]["a"] == "x" * 9994
    with pytest.raises(EditRefusedError, match="Field 245 would have 10,000 bytes"):
        file.saved(0, with_value(file.records[0], "245", 0, "x" * 9993 + "ž"))


def test_record_limit(opened):
    raw = frame(PLAIN + [("500", b"  \x1fa" + b"x" * 9000)] * 11)
    file = opened(raw)
    room = 99_999 - len(raw) + len("Title")
    assert len(file.saved(0, with_value(file.records[0], "245", 0, "x" * room))) == 99_999
    with pytest.raises(EditRefusedError, match="record would have 100,000 bytes"):
        file.saved(0, with_value(file.records[0], "245", 0, "x" * (room + 1)))


def test_a_record_already_over_the_limit_is_read_and_can_be_corrected(opened):
    raw = frame(PLAIN + [("500", b"  \x1fa" + b"x" * 9000)] * 13)
    file = opened(b"99999" + raw[6:] + ONE)
    assert (len(file.fields[0]), file.damage) == (16, [["structure"], []])
    edited = with_value(file.records[0], "020", 0, "123")
    assert opened(file.saved(0, edited)).fields == [edited.fields, RECORDS[0].fields]
    with pytest.raises(EditRefusedError, match="allows 99,999"):
        file.saved(0, file.records[0]._replace(damage=()))


@pytest.mark.parametrize("encoding", LEGACY)
def test_new_text_takes_the_encoding_of_the_file(opened, encoding):
    rest = iso(RECORDS, LEGACY[encoding], b" ")
    file = opened(frame(PLAIN, b" ") + rest)
    assert (file.source.encoding, file.source.encoding_guessed) == (encoding, encoding != "marc-8")
    assert file.fields[1:] == [record.fields for record in RECORDS]
    assert not any(file.damage)
    field = ("020", b"  \x1fa1\x1fq" + LEGACY[encoding]("brožováno"))
    saved = file.saved(0, with_value(file.records[0], "020", 1, "brožováno"))
    assert saved == frame([PLAIN[0], field, PLAIN[2]], b" ") + rest


def test_a_letter_that_the_code_page_lacks_is_refused(opened):
    file = opened(iso(RECORDS, LEGACY["iso-8859-2"], b" "))
    with pytest.raises(EditRefusedError, match="ISO-8859-2 has no “Ж”"):
        file.saved(0, with_value(file.records[0], "020", 1, "Ж"))


def test_the_first_accent_in_a_utf8_file_leaves_leader_09_and_reports_it(opened):
    file = opened(frame(PLAIN, b" ") + ONE)
    saved = file.saved(0, with_value(file.records[0], "020", 1, "brož."))
    assert saved[9:10] == b" "
    assert next(pymarc.MARCReader(saved, force_utf8=True))["020"]["q"] == "brož."
    assert [damage.right_coding for damage in opened(saved).records[0].damage] == ["a"]


def test_new_text_takes_the_normal_form_of_the_record_or_else_the_file(opened):
    file = opened(
        iso(RECORDS[:2], lambda text: normalize("NFD", text).encode()) + ONE + frame(PLAIN)
    )
    for number, spelling in [(0, "z\u030c!"), (2, "ž!"), (3, "z\u030c!")]:
        saved = file.saved(number, with_value(file.records[number], "020", 1, "ž!"))
        assert spelling.encode() in saved


@pytest.mark.parametrize(
    ("raw", "right"), [(iso(RECORDS[:1], coding=b" "), "a"), (iso(RECORDS[:1], marc8.encode), " ")]
)
def test_a_lying_leader_is_corrected_without_touching_the_text(opened, raw, right):
    file = opened(raw)
    record = file.records[0]
    assert (record.fields, record.damage[0].right_coding) == (RECORDS[0].fields, right)
    saved = file.saved(0, record._replace(leader=record.leader[:9] + right + record.leader[10:]))
    assert saved == raw[:9] + right.encode() + raw[10:]


def test_each_record_of_a_mixed_file_is_read_in_its_own_encoding(opened):
    legacy = (iso(RECORDS[:1], LEGACY[name], b" ") for name in ("marc-8", "windows-1250"))
    file = opened(ONE * 3 + b"".join(legacy))
    assert file.fields == [RECORDS[0].fields] * 5
    assert file.damage == [[], [], [], [], ["encoding"]]
    assert b"bro\xe9z" in file.saved(3, with_value(file.records[3], "020", 1, "brož"))


def test_unimarc_says_nothing_in_leader_09(opened):
    assert opened(frame([("001", b"u"), ("200", "1 \x1faÉté".encode())], b" ")).damage == [[]]


def test_an_untouched_subfield_keeps_its_spelling(opened):
    odd = b"  \x1fa1\x1fq&#x00e9;\x1b(B"
    file = opened(frame([PLAIN[0], ("020", odd)], b" "))
    assert file.records[0].first("020").get("q") == "é"
    assert odd.replace(b"a1", b"a2") in file.saved(0, with_value(file.records[0], "020", 0, "2"))


@pytest.mark.parametrize("stray", [b"7\n", b"\xff?", b"END OF FILE\r\n"])
def test_stray_bytes_around_records_are_kept_as_padding(opened, stray):
    def spoilt(records):
        return stray + b"".join(iso([record]) + stray for record in records)

    file = opened(spoilt(RECORDS))
    assert file.damage == [[], [], []]
    edited = with_value(RECORDS[2], "020", 1, "(brož.)")
    assert file.saved(2, edited) == spoilt([*RECORDS[:2], edited])


def test_the_start_of_a_cut_record_is_no_stray_byte(opened):
    assert opened(iso(RECORDS[:1]) + b"00224na").damage == [[], ["unreadable"]]


@pytest.mark.parametrize("byte", b"\x1b\x1d\x1e\x1f 01A\xcc\xe2")
def test_quick_and_careful_reading_agree_whichever_byte_is_wrong(byte):
    iso2709, raw = Iso2709(), frame([("001", b"p1"), ("003", b"CZ"), *PLAIN[1:]])
    for at in range(len(raw)):
        changed = raw[:at] + bytes([byte]) + raw[at + 1 :]
        assert iso2709._read(changed) == iso2709._decode_whole(changed), changed
