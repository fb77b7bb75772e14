"""The editor, driven by keys through a pseudo-terminal."""

import statistics
import sys
import time

from tests.benchmarks.bench import MARCMEND, PeakMemory
from tests.benchmarks.catalogue import FIRST_FAULT, identifier_of, isbn_of, national_number_of
from tests.benchmarks.commands import memory_row
from tests.benchmarks.terminal import Terminal

DOWN, ENTER, SAVE = "\x1b[B", "\r", "\x13"
STARTS = 5
MOVES = 98
LOOK_UPS = 9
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


def start(bench):
    empty = _best_start(bench, (sys.executable, "-c", _EMPTY_APP), "empty app")
    for size in bench.sizes:
        ours = _best_start(bench, (*MARCMEND, bench.file(size)), identifier_of(1))
        against = f"empty Textual app {_ms(empty)}"
        bench.row("First screen", size, _ms(ours), against, ours / empty, at_most=2)


def keys(bench):
    with _editor(bench, bench.file(SMALL_FILE_RECORDS)) as terminal:
        _finish_checking(terminal)
        idle, sent_bytes = zip(*_moves(terminal, while_checking=False), strict=True)
        terminal.listen(1)
        idle_bytes = terminal.listen(IDLE_SECONDS)
    bench.row("Bytes a cursor move, most", SMALL_FILE_RECORDS, "", "", max(sent_bytes), 6000)
    bench.row("Bytes when idle", SMALL_FILE_RECORDS, "", "", idle_bytes, at_most=0)
    size = bench.sizes[-1]
    with _editor(bench, bench.file(size)) as terminal:
        busy = [seconds for seconds, _bytes in _moves(terminal, while_checking=True)]
    if len(busy) < 2:
        bench.row("Key to repaint while checking", size, "checking was over too soon")
        return
    ours, theirs = (
        statistics.quantiles(each, n=20, method="inclusive")[-1] for each in (busy, idle)
    )
    what = f"Key to repaint while checking, 95th percentile of {len(busy)}"
    bench.row(what, size, _ms(ours), f"100 idle records {_ms(theirs)}", ours / theirs, at_most=2)


def editing(bench):
    size = bench.sizes[-1]
    original, copy = bench.file(size), bench.folder / "edited.mrc"
    copying = min(_copy_and_sync(bench, original, copy) for _attempt in range(3))
    with _editor(bench, copy) as terminal:
        _finish_checking(terminal)
        move = statistics.median(seconds for seconds, _bytes in _moves(terminal, False))
        for offset, (name, text_of) in enumerate({"ISBN": isbn_of, "001": identifier_of}.items()):
            numbers = [size // 200 * 20 * step + offset for step in range(1, LOOK_UPS + 1)]
            ours = statistics.median(_go_to(terminal, text_of(n), n) for n in numbers)
            against = f"a cursor move {_ms(move)}"
            bench.row(f"{name} look-up", size, _ms(ours), against, ours / move, at_most=2)
        saving = _fix_and_save(terminal)
        against = f"cp and sync {_ms(copying)}"
        bench.row("Saving one edit", size, _ms(saving), against, saving / copying, at_most=2)
        terminal.listen(0.3)
        bench.row("Rechecks after saving", size, "", "", int(_is_checking(terminal)), at_most=0)
    for path in bench.folder.glob("edited.mrc*"):
        path.unlink()


def memory(bench):
    size = bench.sizes[-1]
    for form in ("utf-8", "xml"):
        path = bench.file(size, form)
        with PeakMemory() as peak, _editor(bench, path) as terminal:
            _finish_checking(terminal)
            measured = f"checked in {time.perf_counter() - terminal.started:.1f} s"
            terminal.listen(0.3)
        memory_row(bench, f"editor, {form}", size, measured, peak)


def _editor(bench, path):
    terminal = Terminal((*MARCMEND, path), bench.environment)
    terminal.wait_for(identifier_of(1))
    terminal.listen()
    return terminal


def _best_start(bench, command, text):
    def once():
        with Terminal(command, bench.environment) as terminal:
            return terminal.wait_for(text) - terminal.started

    return min(once() for _attempt in range(STARTS))


def _is_checking(terminal):
    return "%" in terminal.text.partition("\n")[0]


def _finish_checking(terminal):
    while _is_checking(terminal):
        terminal.listen(0.2)
    terminal.listen(0.2)


def _moves(terminal, while_checking):
    """Seconds and bytes for each step down the list, until the new record is on screen."""
    for number in range(1, MOVES + 1):
        before = terminal.received_bytes
        seconds = terminal.respond(DOWN, national_number_of(number))
        terminal.listen()
        # Asked in every run, so that the emulation takes the same share of the machine in each.
        if not _is_checking(terminal) and while_checking:
            return
        yield seconds, terminal.received_bytes - before


def _go_to(terminal, text, number):
    terminal.respond(f"g{text}", text)
    terminal.listen()
    seconds = terminal.respond(ENTER, national_number_of(number))
    terminal.listen()
    return seconds


def _fix_and_save(terminal):
    _go_to(terminal, isbn_of(FIRST_FAULT - 1), FIRST_FAULT - 1)
    for key in "nf":
        terminal.send(key)
        terminal.listen(0.3)
    terminal.respond(ENTER, "1 unsaved")
    terminal.listen()
    return terminal.respond(SAVE, "Saved")


def _copy_and_sync(bench, original, copy):
    copy.unlink(missing_ok=True)
    copying = bench.run("cp", original, copy).seconds
    return copying + bench.run("sync", copy).seconds


def _ms(seconds):
    return f"{seconds * 1000:,.1f} ms"
