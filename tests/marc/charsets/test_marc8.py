import shutil
import subprocess
from unicodedata import normalize

import pymarc
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tui.marc.charsets import marc8

SCRIPTS = [
    "Příliš žluťoučký",
    "Łódź Việt ơ",
    "Война й ґ",
    "λογος",
    "שלום",
    "كتاب",
    "紅樓夢 1",
    "H₂O x²",
]


@pytest.mark.parametrize(
    ("text", "data"),
    [
        ("brož.", b"bro\xe9z."),
        ("ů", b"\xeau"),
        ("ớ", b"\xe2\xbc"),
        ("ế", b"\xe2\xe3e"),
        ("ậ", b"\xe3\xf2a"),
        ("ǖ", b"\xe5\xe8u"),
        ("ṻ", b"\xe8\xe5u"),
        ("ā\u0301", b"\xe2\xe5a"),
        ("é\u0302", b"\xe2e&#x0302;"),
        ("„a“", b"&#x201E;a&#x201C;"),
        ("«a»", b"&#x00AB;a&#x00BB;"),
        ("”’—…™", b"&#x201D;&#x2019;&#x2014;&#x2026;&#x2122;"),
        ("§ 5", b"&#x00A7; 5"),
        ("&#x0041;", b"&#x0026;#x0041;"),
        ("мир", b"\x1b(NMIR\x1b(B"),
        ("x²", b"x\x1bp2\x1bs"),
        ("a\udcffb", b"a\xffb"),
        ("a\udce2", b"a\xe2"),
    ],
)
def test_both_ways(text, data):
    assert marc8.encode(text) == data
    assert normalize("NFC", marc8.decode(data)) == text


@pytest.mark.parametrize("data", [b"\x1b)N\xcd\xc9\xd2", b"\x1b,NMIR", b"\x1b(NMIR\x1bs"])
def test_other_spellings_of_an_escape(data):
    assert marc8.decode(data) == "мир"


@pytest.mark.parametrize(
    ("data", "text"),
    [
        (b"\xe3\xe2e", "ế"),
        (b"\xf2\xe3a", "ậ"),
        (b"\xe5\xe2a", "ā\u0301"),
        (b"\x1b(B\xe3\xe2e\xe2\xe3e", "ếế"),
        (b"\x1b(S\x32\x1b(B", "“"),
    ],
)
def test_what_other_programs_write_is_read_too(data, text):
    assert normalize("NFC", marc8.decode(data)) == text


def test_each_subfield_starts_in_the_default_sets():
    assert marc8.decode(b"\x1b(NMIR\x1fbMIR") == "мир\x1fbMIR"


@pytest.mark.parametrize("data", [b"\xff", b"a\xe2\x1fb", b"\x1b(Z", b"\x1b$1!0", b"\x1b"])
def test_bytes_that_do_not_decode(data):
    assert not marc8.decodes(data)


@pytest.mark.parametrize("text", SCRIPTS)
def test_pymarc_reads_what_is_written(text):
    assert pymarc.marc8_to_unicode(marc8.encode(text)) == text


@pytest.mark.skipif(not shutil.which("yaz-iconv"), reason="needs yaz")
@pytest.mark.parametrize("text", SCRIPTS)
def test_yaz_reads_what_is_written(text):
    command = ["yaz-iconv", "-f", "marc8", "-t", "utf8"]
    done = subprocess.run(command, input=marc8.encode(text), capture_output=True, check=True)
    assert normalize("NFC", done.stdout.decode()) == text


@given(
    st.text() | st.text("aoOu &#x;0\u0301\u0302\u0304\u0308\u031b\u0323\u0361\u05b0\ufe20Жйґάש紅²")
)
def test_any_text_reads_back(text):
    text = normalize("NFC", text)
    assert normalize("NFC", marc8.decode(marc8.encode(text))) == text


@given(
    st.binary() | st.lists(st.sampled_from(b"au &#;\xbc\xe2\xe5\xe8\xeb\xf2\xfe\xff")).map(bytes)
)
def test_an_escape_to_the_default_set_changes_nothing(data):
    assert marc8.decode(b"\x1b(B" + data) == marc8.decode(data)
