"""The peak memory of each command and of the editor, for a million records.

Below a million, the figure is projected along the line through the smallest and the largest size.
"""

import shutil
import threading
from contextlib import suppress
from functools import partial

import psutil

from tests.benchmarks.bench import MARCMEND, MEGABYTE
from tests.benchmarks.commands import IN_EVERY_TITLE
from tests.benchmarks.ordering import BY_TITLE
from tests.benchmarks.screen import copy_of, finish_checking, open_editor
from tests.benchmarks.terminal import CTRL_P, CTRL_S, ENTER

GOAL_RECORDS = 1_000_000
GOAL_MEGABYTES = 400
# A smaller file is read into memory whole, and leaves the buffers part empty.
_LEAST_FOR_A_LINE = 50_000
_PATIENCE_SECONDS = 3600


def commands(bench):
    output = bench.folder / "output"
    for label, name, *flags in (
        ("check --all", "check", "--all"),
        ("check --format json", "check", "--all", "--format", "json"),
        ("fix", "fix", "--output", output),
        ("replace", "replace", *IN_EVERY_TITLE, "--output", output),
        ("export --unique --sort", "export", "-", "--clean", "--unique", "isbn", "--sort", "title"),
        ("stats --values", "stats", "--values", "001"),
    ):
        _row(bench, label, partial(_run, bench, name, flags))
        output.unlink(missing_ok=True)


def editor(bench):
    """Check, look for duplicates, order the list, and keep that order."""

    def use(size):
        with open_editor(bench, bench.file(size)) as terminal:
            finish_checking(terminal)
            _press(terminal, f"{CTRL_P}likely duplicates{ENTER}", "No two records")
            _press(terminal, BY_TITLE, "Title↑")
            _press(terminal, "Of", "in this order now")

    _row(bench, "the editor: duplicates and ordering", use)


def duplicates(bench):
    """Check a file that has every record twice, and list the groups."""

    def use(size):
        def write(path):
            with path.open("wb") as out:
                for _copy in range(2):
                    with bench.file(size // 2).open("rb") as half:
                        shutil.copyfileobj(half, out)

        with open_editor(bench, bench.made(f"twice-{size}.mrc", write)) as terminal:
            finish_checking(terminal)
            _press(terminal, f"{CTRL_P}likely duplicates{ENTER}", "Compare")

    _row(bench, "the editor: every record twice", use)


def bulk_edit(bench):
    """Replace in every record, wait for the new check, save, and undo."""

    def use(size):
        with copy_of(bench, size) as copy, open_editor(bench, copy) as terminal:
            _press(terminal, f"rABA001{ENTER}ZZA001{ENTER}", "Apply ticked")
            _press(terminal, ENTER, "Changed")
            finish_checking(terminal)
            _press(terminal, CTRL_S, "Saved")
            _press(terminal, "u", "Undone")

    _row(bench, "the editor: every record changed", use)


def _run(bench, name, flags, size):
    bench.run(*MARCMEND, name, bench.file(size), *flags)


def _press(terminal, keys, text):
    terminal.respond(keys, text, _PATIENCE_SECONDS)
    terminal.listen(0.3)


def _row(bench, what, use):
    def peak_at(size):
        with _PeakMemory() as peak:
            use(size)
        return peak.megabytes

    small, large = bench.sizes[0], bench.sizes[-1]
    high = peak_at(large)
    if large >= GOAL_RECORDS:
        bench.row(f"Peak MB, {what}", large, "", "", high, GOAL_MEGABYTES)
    elif small == large or small < _LEAST_FOR_A_LINE:
        bench.row(f"Peak MB, {what}", large, "", "", high)
    else:
        low = peak_at(small)
        projected = high + max(high - low, 0) * (GOAL_RECORDS - large) // (large - small)
        measured = f"{low} MB at {small:,}, {high} MB at {large:,}"
        bench.row(f"Projected MB, {what}", GOAL_RECORDS, measured, "", projected, GOAL_MEGABYTES)


class _PeakMemory:
    """Of all our descendants together. A page that several share counts once (PSS)."""

    EVERY_SECONDS = 0.2

    def __enter__(self):
        self.megabytes = 0
        self._over = threading.Event()
        self._thread = threading.Thread(target=self._watch)
        self._thread.start()
        return self

    def __exit__(self, *_exception):
        self._over.set()
        self._thread.join()

    def _watch(self):
        while not self._over.wait(self.EVERY_SECONDS):
            total_bytes = 0
            for process in psutil.Process().children(recursive=True):
                with suppress(psutil.Error):
                    memory = process.memory_full_info()
                    total_bytes += getattr(memory, "pss", memory.rss)
            self.megabytes = max(self.megabytes, round(total_bytes / MEGABYTE))
