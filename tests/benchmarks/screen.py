"""The editor, driven by keys through a pseudo-terminal."""

import gzip
import os
import random
import shutil
import statistics
import sys
import tempfile
from contextlib import contextmanager
from itertools import cycle, islice, takewhile
from operator import attrgetter
from pathlib import Path
from typing import NamedTuple

from tests.benchmarks.bench import MARCMEND, in_ms
from tests.benchmarks.catalogue import (
    FAULT_EVERY,
    FIRST_FAULT,
    identifier_of,
    isbn_of,
    national_number_of,
)
from tests.benchmarks.terminal import CTRL_S, DOWN, ENTER, ESCAPE, UP, Terminal

FIRST_SCREEN = ("Title",)
STARTS = 15
MOVES = 98
LOOK_UPS = 21
SAVES = 3
IDLE_SECONDS = 2
SMALL_FILE_RECORDS = 100

_EMPTY_APP = """
from textual.app import App
from textual.widgets import Static
class Empty(App):
    def compose(self):
        yield Static("empty app")
Empty().run()
"""


class Move(NamedTuple):
    seconds: float
    sent_bytes: int
    checking: bool


def start(bench):
    files = [bench.generated(size) for size in bench.sizes]
    files += [bench.generated(bench.sizes[0], "xml")]
    files += [bench.real(original, 0) for original in bench.real_files]
    for name, path, records in files:
        _start_row(bench, f"First screen, {name}", path, records, FIRST_SCREEN, 1.5)


def unpacking(bench):
    size = bench.sizes[-1]
    plain, xml = bench.file(size), bench.file(size // 5, "xml")

    def write_gzip(path):
        with plain.open("rb") as source, gzip.open(path, "wb", compresslevel=1) as out:
            shutil.copyfileobj(source, out)

    def write_utf16(path):
        with xml.open(encoding="utf-8") as source, path.open("w", encoding="utf-16") as out:
            shutil.copyfileobj(source, out)

    for name, path, records in (
        ("gzip", bench.made(f"{plain.name}.gz", write_gzip), size),
        ("UTF-16", bench.made(f"utf-16-{size // 5}.xml", write_utf16), size // 5),
    ):
        signs = *FIRST_SCREEN, "% Unpacking"
        _start_row(bench, f"First screen or progress, {name}", path, records, signs)


def _start_row(bench, what, path, records, signs, goal=None):
    """The two programs start in turn, so that a change in the machine's speed meets both."""
    bench.forget_edits()
    empty_app = sys.executable, "-c", _EMPTY_APP
    rounds = [
        (_start(bench, (*MARCMEND, path), *signs), _start(bench, empty_app, "empty app"))
        for _round in range(STARTS)
    ]
    ours, empty = map(statistics.median, zip(*rounds, strict=True))
    bench.row(what, records, in_ms(ours), f"empty Textual app {in_ms(empty)}", ours / empty, goal)


def keys(bench):
    with open_editor(bench, bench.file(SMALL_FILE_RECORDS)) as terminal:
        finish_checking(terminal)
        idle = list(islice(_moves(terminal), 3 * MOVES))
        _idle_row(bench, terminal, SMALL_FILE_RECORDS)
    size = bench.sizes[-1]
    with open_editor(bench, bench.file(size)) as terminal:
        busy = list(takewhile(attrgetter("checking"), _moves(terminal, size - 2)))
        _idle_row(bench, terminal, size)
    for records, moves in (SMALL_FILE_RECORDS, idle), (size, busy):
        most_bytes = max((move.sent_bytes for move in moves), default=0)
        bench.row("Bytes a cursor move, most", records, "", "", most_bytes, at_most=6000)
    if len(busy) < 2:
        bench.row("Key to repaint while checking", size, "checking was over too soon")
        return
    ours, theirs = (
        statistics.quantiles([move.seconds for move in moves], n=20, method="inclusive")[-1]
        for moves in (busy, idle)
    )
    what = f"Key to repaint while checking, 95th percentile of {len(busy):,}"
    measured = f"{in_ms(ours)} (slowest {in_ms(max(busy).seconds)})"
    bench.row(what, size, measured, f"100 idle records {in_ms(theirs)}", ours / theirs, at_most=2)


def editing(bench):
    size = bench.sizes[-1]
    with copy_of(bench, size) as copy, open_editor(bench, copy) as terminal:
        finish_checking(terminal)
        move = statistics.median(move.seconds for move in islice(_moves(terminal), MOVES))
        # Each lands on a sound record, among neighbours that have not been on screen.
        targets = range(SMALL_FILE_RECORDS + FAULT_EVERY, size, FAULT_EVERY)
        targets = random.Random(size).sample(targets, 2 * LOOK_UPS)
        spellings = zip(cycle((isbn_of, identifier_of)), targets, strict=False)
        seconds = [_go_to(terminal, text_of(number), number) for text_of, number in spellings]
        for half, name in enumerate(("ISBN", "001")):
            ours = statistics.median(seconds[half::2])
            against = f"a cursor move {in_ms(move)}"
            bench.row(f"{name} look-up", size, in_ms(ours), against, ours / move, at_most=2)
        _go_to(terminal, isbn_of(FIRST_FAULT - 1), FIRST_FAULT - 1)
        rounds = [(_copy_and_sync(bench, size), _fix_and_save(terminal)) for _round in range(SAVES)]
        copying, saving = map(statistics.median, zip(*rounds, strict=True))
        against = f"cp and sync {in_ms(copying)}"
        bench.row("Saving one edit", size, in_ms(saving), against, saving / copying, at_most=2)
        terminal.listen(0.3)
        bench.row("Rechecks after saving", size, "", "", int(_is_checking(terminal)), at_most=0)
        terminal.respond("/zamek", "zamek")
        bench.row("Text search shows hits after", size, in_ms(terminal.respond(ENTER, "Found")))
        bench.row("Esc ends the search in", size, in_ms(terminal.respond(ESCAPE, "All records")))


def meanwhile(bench):
    size = bench.sizes[-1]
    with copy_of(bench, size) as copy, open_editor(bench, copy) as terminal:
        saving = _fix_and_save(terminal)
        terminal.listen()
        measured = in_ms(saving) if _is_checking(terminal) else "checking was over too soon"
        bench.row("Saving one edit while checking", size, measured)


def open_editor(bench, path):
    bench.forget_edits()
    terminal = Terminal((*MARCMEND, path), bench.environment)
    terminal.wait_for(identifier_of(1))
    terminal.listen()
    return terminal


def _start(bench, command, *signs):
    with Terminal(command, bench.environment) as terminal:
        return terminal.wait_for(*signs) - terminal.started


def _is_checking(terminal):
    return "%" in terminal.text.partition("\n")[0]


def finish_checking(terminal):
    while _is_checking(terminal):
        terminal.listen(0.2)
    terminal.listen(0.2)


def _idle_row(bench, terminal, records):
    terminal.listen(1)
    bench.row("Bytes when idle", records, "", "", terminal.listen(IDLE_SECONDS), at_most=0)


def _moves(terminal, last=MOVES):
    """Steps down the list and up again without end, each timed until its record is on screen."""
    while True:
        for key, numbers in (DOWN, range(1, last + 1)), (UP, reversed(range(last))):
            for number in numbers:
                before = terminal.received_bytes
                seconds = terminal.respond(key, national_number_of(number))
                terminal.listen()
                yield Move(seconds, terminal.received_bytes - before, _is_checking(terminal))


def _go_to(terminal, text, number):
    terminal.respond(f"g{text}", text)
    terminal.listen()
    seconds = terminal.respond(ENTER, national_number_of(number))
    terminal.listen()
    return seconds


def _fix_and_save(terminal):
    for key in "nf":
        terminal.send(key)
        terminal.listen(0.5)
    terminal.respond(ENTER, "1 unsaved")
    terminal.listen()
    return terminal.respond(CTRL_S, "Saved")


@contextmanager
def copy_of(bench, size):
    with tempfile.TemporaryDirectory(dir=bench.folder) as folder:
        copy = Path(folder) / "edited.mrc"
        bench.run("cp", bench.file(size), copy)
        bench.run("sync", copy)
        yield copy


def _copy_and_sync(bench, size):
    original, copy = bench.file(size), bench.folder / "copy"
    seconds = bench.run("cp", original, copy).seconds + bench.run("sync", copy).seconds
    copy.unlink()
    os.sync()
    return seconds
