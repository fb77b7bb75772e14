"""XML records keep their namespace under whichever parent they are written."""

from itertools import permutations
from xml.etree import ElementTree

from tests.editing.document.test_rearranging_formats import (
    SLIM,
    collection,
    new,
    opened,
    saved,
    xml,
)
from tests.editing.documents import replace_file, retitle, titles_in
from tui.editing.document.document import Document
from tui.editing.document.reapply import reload_document, restore_edits

XCHANGE = "info:lc/xmlns/marcxchange-v1"
WITH_SCHEMA = ' s:schemaLocation="a b"'
MIXED = (
    f'<all><m:collection xmlns:m="{SLIM}" xmlns:s="urn:s">{xml("a", "m:", WITH_SCHEMA)}'
    f'</m:collection><collection xmlns="{XCHANGE}">{xml("b")}</collection>'
    f"<collection>{xml('c')}</collection></all>"
)
OWN = {"a": f"{{{SLIM}}}", "b": f"{{{XCHANGE}}}", "c": ""}


def namespaces_in(text):
    """Each record's 001, with the namespaces of all its elements."""
    records = [each for each in ElementTree.fromstring(text).iter() if each.tag.endswith("record")]
    return [
        (record[1].text, *{each.tag[: each.tag.find("}") + 1] for each in record.iter()})
        for record in records
    ]


def test_a_moved_record_declares_what_its_new_parent_does_not(tmp_path):
    document = opened(tmp_path, "a.xml", MIXED)
    for order in permutations(range(3)):
        document.reorder("Sort", order)
        names = ["abc"[number] for number in order]
        assert namespaces_in(saved(document)) == [(name, OWN[name]) for name in names]
    while document.undo():
        pass
    assert saved(document) == MIXED


def test_a_new_record_whose_model_is_deleted_joins_another_parent(tmp_path):
    document = opened(tmp_path, "a.xml", MIXED)
    document.insert("New", [new("n")], 0)
    document.delete("Delete", [0])
    assert namespaces_in(saved(document)) == [("n", OWN["b"]), ("b", OWN["b"]), ("c", "")]


def test_a_new_record_fits_a_file_that_a_colleague_wrote_without_the_prefix(tmp_path):
    document = opened(tmp_path, "a.xml", collection("a", "marc:"))
    document.insert("New", [new("n")], 0)
    replace_file(document.path, collection("a").encode())
    fresh, _result = reload_document(document)
    assert sorted(namespaces_in(saved(fresh))) == [("a", OWN["a"]), ("n", OWN["a"])]


def test_an_edit_is_restored_in_a_record_that_a_save_has_given_its_namespace(tmp_path):
    document = opened(tmp_path, "a.xml", MIXED)
    document.reorder("Sort", [2, 0, 1])
    document.save()
    retitle(document, {0: "A", 1: "B", 2: "C"})
    document.close()
    again = Document.open(document.path, document.settings)
    assert restore_edits(again).conflicts == []
    assert titles_in(again) == ["C", "A", "B"]
    assert namespaces_in(saved(again)) == [(name, OWN[name]) for name in "cab"]
