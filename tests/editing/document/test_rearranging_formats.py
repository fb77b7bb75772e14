"""Deleting, inserting and moving records in every kind of file."""

import gzip
import json
from itertools import combinations
from xml.etree import ElementTree

import pytest

from tests.editing.documents import batch, replace_file, retitle, titles_in
from tests.records import make_record
from tui.editing.document.document import Document
from tui.editing.document.reapply import reload_document, restore_edits
from tui.errors import EditRefusedError, NoPlaceError
from tui.marc.notation import read_field
from tui.marc.places import Places
from tui.marc.record import Field, Record
from tui.settings import Settings

LEADER = "00000nam a2200000 i 4500"
SLIM = "http://www.loc.gov/MARC21/slim"


def new(name, title=None):
    return Record(LEADER, (Field("001", data=name), read_field(f"245 00 $a{title or name}")))


def xml(name, prefix="", attributes=""):
    return (
        (
            f"<@record{attributes}>\n    <@leader>{LEADER}</@leader>\n"
            f'    <@controlfield tag="001">{name}</@controlfield>\n'
            f'    <@datafield ind1="0" ind2="0" tag="245"><@subfield code="a">{name}</@subfield>'
            "</@datafield>\n  </@record>"
        )
        .replace("</@", f"</{prefix}")
        .replace("<@", f"<{prefix}")
    )


def as_json(name, **style):
    title = {"245": {"ind1": "0", "ind2": "0", "subfields": [{"a": name}]}}
    return json.dumps({"leader": LEADER, "fields": [{"001": name}, title]}, **style)


def aleph(name, number=None):
    lines = ("FMT   L BK", f"LDR   L {LEADER.replace(' ', '^')}", f"001   L {name}")
    number = number or "abcn".index(name) + 1
    return "".join(f"{number:09} {line}\n" for line in (*lines, f"24500 L $$a{name}"))


def each(names, write, between=""):
    return between.join(map(write, names))


def collection(names, prefix=""):
    records = each(names, lambda name: f"  {xml(name, prefix)}\n")
    declared = f"xmlns:{prefix[:-1]}" if prefix else "xmlns"
    start = f'<?xml version="1.0"?>\n<{prefix}collection {declared}="{SLIM}">\n'
    return f"{start}{records}</{prefix}collection>\n"


def oai(names):
    def wrapped(name):
        record = xml(name, attributes=f' xmlns="{SLIM}"')
        header = f"<header><identifier>oai:{name}</identifier></header>"
        return f" <record>{header}\n  <metadata>{record}</metadata><about/>\n </record>\n"

    gone = ' <record><header status="deleted"><identifier>x</identifier></header></record>\n'
    end = " <resumptionToken>2</resumptionToken>\n</ListRecords></OAI-PMH>"
    return f"<OAI-PMH><request/><ListRecords>\n{gone}{each(names, wrapped)}{end}"


def sru(names):
    def wrapped(name):
        data = f"<z:recordData>{xml(name)}</z:recordData><z:recordIdentifier>{name}"
        return f"<z:record><z:recordSchema/>{data}</z:recordIdentifier></z:record>"

    return f'<z:response xmlns:z="z"><z:records>{each(names, wrapped)}</z:records></z:response>'


def hits(names):
    wrapped = each(names, lambda name: f'{{"id": "{name}", "marc": {as_json(name)}, "n": 1}}', ", ")
    return f'{{"hits": [{wrapped}], "more": false}}'


FILES = {
    "a.mrc": lambda names: batch(*names).decode(),
    "lines.mrc": lambda names: each(names, lambda name: batch(name).decode() + "\r\n"),
    "a.xml": collection,
    "prefixed.xml": lambda names: collection(names, "marc:"),
    "a.json": lambda names: f"[{each(names, as_json, ', ')}]",
    "tall.json": lambda names: (
        "[\n"
        + each(names, lambda name: as_json(name, indent=2), ",\n")
        + "\n" * bool(names)
        + "]\n"
    ),
    "a.jsonl": lambda names: each(names, lambda name: as_json(name) + "\n"),
    "a.mrk": lambda names: each(
        names, lambda name: f"=LDR  {LEADER}\r\n=001  {name}\r\n=245  00$a{name}\r\n\r\n"
    ),
    "a.txt": lambda names: each(names, lambda n: f"{LEADER}\n001 {n}\n245 00 $a {n}\n\n"),
    "a.seq": lambda names: each(names, aleph),
}
ENVELOPES = {"oai.xml": oai, "sru.xml": sru, "hits.json": hits}
ALL = FILES | ENVELOPES
DELETIONS = [rows for size in (1, 2, 3) for rows in combinations(range(3), size)]


def opened(tmp_path, name, text, encoding="utf-8"):
    path = tmp_path / name
    path.write_bytes(text.encode(encoding))
    return Document.open(path, Settings(backup=False))


def saved(document):
    document.save()
    return document.path.read_bytes().decode()


@pytest.mark.parametrize("name", ALL)
def test_records_go_with_their_separators_and_wrappers_and_come_back(tmp_path, name):
    document = opened(tmp_path, name, ALL[name]("abc"))
    for rows in DELETIONS:
        document.delete("Delete", rows)
        assert saved(document) == ALL[name]([n for row, n in enumerate("abc") if row not in rows])
        document.undo()
        assert saved(document) == ALL[name]("abc")


@pytest.mark.parametrize("name", ALL)
def test_records_move_with_their_wrappers(tmp_path, name):
    document = opened(tmp_path, name, ALL[name]("abc"))
    document.reorder("Sort", [2, 0, 1])
    assert saved(document) == ALL[name]("cab")
    document.delete("Delete", [0])
    assert saved(document) == ALL[name]("cb")


@pytest.mark.parametrize("name", FILES)
def test_a_new_record_is_written_like_its_neighbour(tmp_path, name):
    record = new("n")
    if name.endswith(".mrc"):
        record = make_record("245 00 $an", identifier="n")
    for after, deleted, names in (None, [], "nabc"), (0, [1], "anc"), (2, [0, 1, 2], "n"):
        document = opened(tmp_path, name, FILES[name]("abc"))
        document.insert("New", [record], after)
        document.delete("Delete", deleted)
        assert saved(document) == FILES[name](names)
        document.close()


@pytest.mark.parametrize("name", FILES)
def test_a_file_of_one_record_takes_a_second(tmp_path, name):
    document = opened(tmp_path, name, FILES[name]("c"))
    document.insert("New", [new("n")], 0)
    if name.endswith(".mrc"):
        document.undo()
        document.insert("New", [make_record("245 00 $an", identifier="n")], 0)
    expected = FILES[name]("cn")
    if name == "a.json":
        expected = expected.replace('}, {"l', '},{"l')
    elif name == "lines.mrc":  # Other programs overlook a line end only at the end of the file.
        expected = expected.replace("\r\n", "", 1)
    assert saved(document) == expected


@pytest.mark.parametrize("name", ENVELOPES)
@pytest.mark.parametrize("names", ["a", "abc"])
def test_an_envelope_has_no_place_for_a_new_record(tmp_path, name, names):
    document = opened(tmp_path, name, ENVELOPES[name](names))
    with pytest.raises(NoPlaceError, match="Export"):
        document.insert("New", [new("n")], 0)
    assert not document.unsaved
    document.delete("Delete", document.whole_order())
    assert saved(document) == ENVELOPES[name]("")


@pytest.mark.parametrize("name", ALL)
def test_a_record_brought_back_after_a_save_is_recovered(tmp_path, name):
    document = opened(tmp_path, name, ALL[name]("abc"))
    document.delete("Delete", [1])
    document.save()
    document.undo()
    document.close()
    document = Document.open(document.path, Settings())
    assert not restore_edits(document).conflicts
    assert titles_in(document) == list("abc")
    if name != "oai.xml":
        assert saved(document) == ALL[name]("abc")
    else:
        assert saved(document).split() == ALL[name]("abc").split()


@pytest.mark.parametrize("name", ALL)
def test_records_are_recovered_into_a_file_that_was_saved_without_any(tmp_path, name):
    document = opened(tmp_path, name, ALL[name]("abc"))
    document.delete("Delete", range(3))
    document.save()
    document.undo()
    document.close()
    document = Document.open(document.path, Settings())
    restore_edits(document)
    text = saved(document)
    assert titles_in(Document.open(document.path, Settings())) == list("abc")
    if name.endswith((".xml", ".json")):
        assert len((json.loads if name.endswith(".json") else ElementTree.fromstring)(text))


@pytest.mark.parametrize("attributes", ["", f' xmlns="{SLIM}"'])
def test_a_lone_xml_record_becomes_a_collection(tmp_path, attributes):
    text = f'<?xml version="1.0"?>\n{xml("a", attributes=attributes)}\n'
    document = opened(tmp_path, "a.xml", text)
    tag = ElementTree.fromstring(text).tag
    document.insert("New", [new("n")], 0)
    assert [record.tag for record in ElementTree.fromstring(saved(document))] == [tag, tag]
    document.delete("Delete", [0])
    assert ElementTree.fromstring(saved(document)).tag == tag
    document.delete("Delete", [1])
    assert not len(ElementTree.fromstring(saved(document)))
    while document.undo():
        pass
    assert saved(document) == text


def test_a_lone_json_object_becomes_an_array(tmp_path):
    document = opened(tmp_path, "a.json", as_json("a") + "\n")
    document.insert("New", [new("n")], None)
    assert json.loads(saved(document)) == [json.loads(as_json(name)) for name in "na"]
    document.delete("Delete", [0, 1])
    assert saved(document) == "[]\n"


def test_records_under_keys_go_with_their_keys(tmp_path):
    text = "{" + each("abc", lambda name: f'"{name}": {as_json(name)}', ", ") + "}"
    document = opened(tmp_path, "a.json", text)
    for rows in DELETIONS:
        document.delete("Delete", rows)
        assert list(json.loads(saved(document))) == [n for n in "abc" if "abc".index(n) not in rows]
        document.undo()


def test_comments_stay_and_are_not_copied(tmp_path):
    second = xml("b", attributes=' id="b"').replace("<controlfield", "<!-- own --><controlfield")
    text = f"<collection>{xml('a')}<!-- between -->{second}</collection>"
    document = opened(tmp_path, "a.xml", text)
    document.insert("New", [new("n")], 1)
    document.delete("Delete", [0, 1])
    assert saved(document) == f"<collection>{xml('n')}<!-- between --></collection>"


@pytest.mark.parametrize("encoding", ["utf-16", "gzip"])
def test_the_wrapping_of_the_file_is_kept(tmp_path, encoding):
    pack, unpack = (lambda text: text.encode("utf-16")), (lambda data: data.decode("utf-16"))
    if encoding == "gzip":
        pack = lambda text: gzip.compress(text.encode(), 1)  # noqa: E731
        unpack = lambda data: gzip.decompress(data).decode()  # noqa: E731
    path = tmp_path / "a.xml"
    path.write_bytes(original := pack(collection("abc")))
    document = Document.open(path, Settings())
    document.insert("New", [new("ž")], 2)
    document.delete("Delete", [0])
    document.save()
    assert unpack(path.read_bytes()) == collection("bcž")
    document.undo()
    document.undo()
    document.save()
    assert path.read_bytes() == original


def test_a_new_record_is_in_the_encoding_of_the_file(tmp_path):
    path = tmp_path / "a.mrk"
    path.write_bytes(FILES["a.mrk"]("ž").replace("nam a", "nam  ").encode("cp1250"))
    document = Document.open(path, Settings(encoding="cp1250"))
    (number,) = document.insert("New", [new("n", "Příliš")], 0)
    assert "$aPříliš".encode("cp1250") in document.raw(number)
    assert document.record(number).leader[9] == " "


def test_what_the_encoding_cannot_hold_is_refused(tmp_path):
    path = tmp_path / "a.mrc"
    path.write_bytes(batch("a"))
    document = Document.open(path, Settings(encoding="cp1250"))
    with pytest.raises(EditRefusedError):
        document.insert("New", [new("m"), new("n", "Война")], 0)
    assert not document.unsaved


def system_numbers(document):
    return [int(document.raw(number)[:9]) for number in document.whole_order()]


def test_an_aleph_system_number_is_never_repeated(tmp_path):
    document = opened(tmp_path, "a.seq", aleph("a", 70) + aleph("b", 5))
    document.delete("Delete", [0])
    document.insert("New", [new("5"), new("n"), new("000000006"), new("6")], 1)
    assert system_numbers(document) == [5, 71, 72, 6, 73]


def test_system_numbers_are_read_once_and_with_progress(tmp_path):
    document = opened(tmp_path, "a.seq", "".join(aleph("a", number) for number in range(1, 601)))
    seen = []
    document.records.prepare_for_new(seen.append)
    document.records.prepare_for_new(seen.append)
    assert seen == [0, 256 / 600, 512 / 600]


def test_a_system_number_that_a_colleague_took_meanwhile_is_changed(tmp_path):
    document = opened(tmp_path, "a.seq", aleph("a"))
    document.insert("New", [new("n")], 0)
    replace_file(document.path, (aleph("a") + aleph("b")).encode())
    fresh, _result = reload_document(document)
    assert (titles_in(fresh), system_numbers(fresh)) == (list("anb"), [1, 3, 2])


@pytest.mark.parametrize("name", ALL)
def test_a_command_can_delete_records_as_it_writes(tmp_path, name):
    document = opened(tmp_path, name, ALL[name]("abc"))
    changed = [(0, b""), (1, document.raw(1)), (2, b"")]
    with (tmp_path / "out").open("wb") as out:
        document.source.write(out, Places(document.source, document.index).replacements(changed))
    assert (tmp_path / "out").read_bytes().decode() == ALL[name]("b")


def test_no_record_is_put_after_one_that_is_cut_short(tmp_path):
    document = opened(tmp_path, "a.mrc", batch("a", "b", "c").decode()[:-2])
    with pytest.raises(EditRefusedError, match="Record 3 is cut short"):
        document.insert("New", [new("n")], 2)
    with pytest.raises(EditRefusedError, match="Record 3 is cut short"):
        document.reorder("Sort", [2, 1, 0])
    assert not document.unsaved
    document.reorder("Sort", [1, 0, 2])
    document.insert("New", [new("n")], 0)
    assert titles_in(document) == ["b", "a", "n", "c"]


def test_edited_records_with_one_001_are_told_apart_after_a_colleague_swaps_them(tmp_path):
    document = opened(tmp_path, "a.mrc", batch("a1", "a2").decode())
    retitle(document, {0: "first", 1: "second"})
    replace_file(document.path, batch("a2", "a1"))
    fresh, result = reload_document(document)
    assert (titles_in(fresh), result.conflicts) == (["second", "first"], [])


@pytest.mark.parametrize(
    ("edits", "titles", "conflicts"),
    [({0: "x", 1: "y"}, "bcxy", 0), ({0: "x"}, "bcaa", 1)],
    ids=["both-edited", "one-edited"],
)
def test_identical_records_that_moved_take_edits_only_if_each_has_one(
    tmp_path, edits, titles, conflicts
):
    document = opened(tmp_path, "a.mrc", batch(*"aa").decode())
    retitle(document, edits)
    replace_file(document.path, batch(*"bcaa"))
    fresh, result = reload_document(document)
    assert (titles_in(fresh), len(result.conflicts)) == (list(titles), conflicts)
