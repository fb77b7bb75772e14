"""Seeded editing sessions on copies of real files: keys in, and other programs read the result.

python -m tests.stress.sessions SESSIONS FIRST_SEED FILE...
"""

import asyncio
import gzip
import os
import random
import re
import sys
import tempfile
import traceback
from collections import Counter
from contextlib import closing, suppress
from pathlib import Path
from unicodedata import normalize
from xml.etree import ElementTree

import pytest

from tests.marc.readers import READERS, plain
from tests.ui.driving import press_directly, using
from tests.ui.steps import steps
from tui.editing.document.document import Document
from tui.editing.records.clipboard import copy_records, sound_record
from tui.errors import UserError
from tui.settings import Settings

SETTINGS = Settings(backup=False)
MOVES = 14
TYPED = ["ž", "&<>", "$", "\\", '"', "Я", "{", "x y", "^"]
RECIPES = ["035-from-001", "440-to-490", "qualifiers-to-q", "remove-local-fields"]


def raws(document):
    return [document.raw(number) for number in document.whole_order()]


def fields(document):
    return [plain(document.record(number))[1] for number in document.whole_order()]


def unpacked(path):
    data = path.read_bytes()
    return gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data


def opened(path):
    return closing(Document.open(path, SETTINGS))


def _comparable(records):
    """Catmandu drops the spaces at the end of a line."""
    return re.sub(r" +(['\"]\))", r"\1", normalize("NFC", repr(records)))


def read_by_others(path, document, readers):
    """The readers that agree with the document about the file, and `xml` if that is well-formed."""
    copy = path.with_name("unpacked")
    copy.write_bytes(unpacked(path))
    agreeing = set()
    for key in readers & READERS.keys():
        with suppress(Exception, pytest.skip.Exception):
            read = [record[1] for record in READERS[key](copy)] if len(document) else []
            if _comparable(read) == _comparable(fields(document)):
                agreeing.add(key)
    with suppress(ElementTree.ParseError, ValueError):
        ElementTree.parse(copy)
        agreeing.add("xml")
    return agreeing


class Session:
    """Each move presses keys, and then asserts what a careful user would look at."""

    def __init__(self, path, other, chance):
        self.path, self.other, self.chance = path, other, chance
        self.log = []
        with opened(path) as document:
            name, encoding = document.source.format.name, document.source.encoding
            own = [key for key in READERS if key[0] == name and encoding == "utf-8"]
            self.readers = read_by_others(path, document, {chance.choice(own or [None])})

    @property
    def document(self):
        return self.user.editor.work.document

    async def do(self, script):
        for step in steps(script, self.user.editor.keymap):
            await press_directly(self.user, *step.keys)
        self.log.append(f"{script}  →  {self.user.notice}")

    async def back_to_list(self):
        while self.user.editor.dialog or self.user.editor.work.in_record:
            await press_directly(self.user, "escape")

    async def confirm_all(self):
        for _dialog in range(3):
            if self.user.editor.dialog:
                await self.do("confirm")

    async def somewhere(self):
        await self.do(self.chance.choice(["first", "last", "first down", "last up", "down down"]))

    async def run(self):
        """Edit, be killed with what is unsaved, restore that, and go on."""
        moves = [self.delete, self.paste, self.order, self.replace, self.recipe, self.new] * 2
        moves += [self.save, self.save, self.undo, self.redo, self.reload, self.revert]
        left = None
        for _life in range(2):
            async with using(self.path, settings=SETTINGS) as self.user:
                self.first = self.path.read_bytes()
                if self.document.recovery:
                    await self.do("confirm")
                assert left in (None, fields(self.document)), "restoring gave other records"
                for move in self.chance.choices(moves, k=MOVES // 2):
                    await self.back_to_list()
                    await move()
                await self.back_to_list()
                if left is not None or self.chance.random() < 0.2:
                    await self.save()
                    while self.document.undo():
                        pass
                    await self.save()
                    assert self.path.read_bytes() == self.first, "undo gave other bytes"
                left = fields(self.document)
                self.log.append("(killed)")

    async def delete(self):
        await self.somewhere()
        await self.do(self.chance.choice(["", "", "", "mark mark", "mark down mark", "mark-all"]))
        work = self.user.editor.work
        going = set(work.marked() or [work.number])
        kept = [self.document.raw(n) for n in self.document.whole_order() if n not in going]
        await self.do("delete-record")
        assert raws(self.document) == kept

    async def paste(self):
        editor, before = self.user.editor, raws(self.document)
        if self.chance.random() < 0.7:
            with opened(self.other) as other, suppress(UserError):  # It may be damaged.
                number = self.chance.choice(other.whole_order())
                editor.copied_records = copy_records(other, [number], lambda _done: None)
        else:
            await self.do("copy")
        await self.somewhere()
        await self.do("paste")
        if "Pasted" not in self.user.notice:
            assert raws(self.document) == before
            return
        row, now = self.document.position(editor.work.number), raws(self.document)
        assert now[:row] + now[row + 1 :] == before
        (copied,) = editor.copied_records.decoded()
        pasted = sound_record(self.document, editor.work.number)
        assert _content(pasted) == _content(copied), "pasting altered the record"

    async def new(self):
        before = Counter(raws(self.document))
        work = self.user.editor.work
        # Without a record to copy, the second choice would lead to a catalogue.
        starts = "123" if work.has_record and not work.record.unreadable else "1"
        await self.do(f"new-record <{self.chance.choice(starts)}>")
        await self.back_to_list()
        assert not before - Counter(raws(self.document))

    async def order(self):
        before = sorted(raws(self.document))
        if before:
            await self.do(f"order <{self.chance.choice('123')}> order <f>")
        assert sorted(raws(self.document)) == before

    async def replace(self):
        before = fields(self.document)
        old, new = self.chance.choice(["ra", "19", "th"]), self.chance.choice(TYPED)
        await self.do("replace")
        if self.user.editor.dialog:
            await press_directly(self.user, "ctrl+u", *old, "enter", "ctrl+u", *new, "enter")
            self.log.append(f"{old} by {new}")
            await self.confirm_all()
        assert _shapes(fields(self.document)) == _shapes(before), "replacing moved a delimiter"

    async def recipe(self):
        await self.do("recipes")
        if self.user.editor.dialog:
            await self.do(f"<o> <{self.chance.choice(RECIPES)}>")
            await self.confirm_all()

    async def undo(self):
        await self.do("undo")

    async def redo(self):
        await self.do("redo")

    async def revert(self):
        if self.document.unsaved:
            await self.do("changes <r>")

    async def save(self):
        await self.do("save")
        assert not self.document.unsaved, self.user.screen
        await self.back_to_list()  # A save may end in a note.
        if not len(self.document) and not unpacked(self.path).strip():
            return  # Nothing says what format a file without bytes has.
        with opened(self.path) as saved:
            assert fields(saved) == fields(self.document), "the file has other records"
            assert _undeclared(saved) == _undeclared(self.document), "the file has other bytes"
        assert read_by_others(self.path, self.document, self.readers) >= self.readers

    async def reload(self):
        """A colleague shuffles the records, and the edits must all survive."""
        before = sorted(map(repr, fields(self.document)))
        spare = self.path.with_name(f"spare-{self.path.name}")
        spare.write_bytes(self.path.read_bytes())
        with opened(spare) as theirs:
            order = theirs.whole_order()
            with suppress(UserError):  # A record that is cut short must stay the last.
                theirs.reorder("Shuffle", self.chance.sample(order, len(order)))
            theirs.save()
        spare.replace(self.path)
        self.first = self.path.read_bytes()
        await self.do("reload")
        assert sorted(map(repr, fields(self.document))) == before, "reloading gave other records"


def _undeclared(document):
    """A record is given the namespaces that it needs in its new place only as it is saved."""
    return list(map(document.source.format.framing.undeclared, raws(document)))


def _content(record):
    return [field for field in plain(record)[1] if field[0] not in ("001", "003", "FMT")]


def _shapes(records):
    return [[(f[0], f[2:] and [code for code, _value in f[2]]) for f in each] for each in records]


async def run_session(folder, files, seed):
    """Raises with the keys that were pressed if anything is harmed."""
    chance = random.Random(seed)
    original, other = chance.choice(files), chance.choice(files)
    path, data = folder / original.name, original.read_bytes()
    if chance.random() < 0.2 and not data.startswith(b"\x1f\x8b"):
        path, data = folder / f"{original.name}.gz", gzip.compress(data)
    path.write_bytes(data)
    (copy := folder / f"other-{other.name}").write_bytes(other.read_bytes())
    session = Session(path, copy, chance)
    try:
        await session.run()
    except Exception as error:
        error.add_note("\n".join([f"seed {seed}: {original}, from {other}", *session.log]))
        raise


def _is_editable(path):
    with suppress(UserError), closing(Document.open(path, SETTINGS, journal=False)) as document:
        return not document.read_only
    return False


def main():
    sessions, first_seed, *names = sys.argv[1:]
    files = list(filter(_is_editable, map(Path, names)))
    harmed = 0
    for seed in range(int(first_seed), int(first_seed) + int(sessions)):
        with tempfile.TemporaryDirectory() as folder:
            os.environ["XDG_STATE_HOME"] = os.environ["XDG_CONFIG_HOME"] = folder
            try:
                asyncio.run(run_session(Path(folder), files, seed))
                print(f"seed {seed}: no harm", flush=True)
            except Exception:
                harmed += 1
                print(traceback.format_exc(-2), flush=True)
    print(f"{harmed} of {sessions} sessions on {len(files)} files went wrong")
    return bool(harmed)


if __name__ == "__main__":
    sys.exit(main())
