"""What every measurement shares: the files, whole processes, and the rows of the result."""

import compileall
import os
import resource
import shutil
import statistics
import subprocess
import sys
import time
from functools import partial
from pathlib import Path
from typing import NamedTuple

import tui
from tests.benchmarks.catalogue import write_catalogue

MARCMEND = (sys.executable, str(Path(sys.executable).with_name("marcmend")))
MEGABYTE = 1_000_000
# Short runs are repeated and the median is kept, as the best would favour them over long ones.
REPEAT_BUDGET_SECONDS = 4
MOST_REPEATS = 5
TURNS = 7
MOST_REAL_RECORDS = 50_000
RECORD_END = b"\x1d"
FORMS = {"utf-8": "UTF-8", "marc-8": "MARC-8", "xml": "MARCXML"}


class Timing(NamedTuple):
    seconds: float
    cpu_seconds: float

    def __str__(self):
        return f"{self.seconds:.2f} s (CPU {self.cpu_seconds:.2f})"


class Sample(NamedTuple):
    """A file to measure on."""

    name: str
    path: Path
    records: int


def in_ms(seconds):
    return f"{seconds * 1000:,.1f} ms"


class Bench:
    def __init__(self, folder, sizes, real_files):
        self.folder = folder
        self.real_files = real_files
        self.sizes = sorted(sizes)
        self.missed = 0
        self._timings = {}
        # An installed program is compiled and buffers its output.
        compileall.compile_dir(Path(tui.__file__).parent, quiet=1)
        self.environment = {
            **os.environ,
            "PYTHONUNBUFFERED": "",
            "XDG_CONFIG_HOME": str(folder / "config"),
            "XDG_STATE_HOME": str(folder / "state"),
            "LC_ALL": "C.UTF-8",
            "LANGUAGE": "en",
            "TERM": "xterm-256color",
        }

    def file(self, count, form="utf-8", kind="usual"):
        name = f"{kind}-{form}-{count}.{'xml' if form == 'xml' else 'mrc'}"
        return self.made(name, lambda path: write_catalogue(path, count, form, kind))

    def made(self, name, write):
        """The file of this name, which `write` makes unless an earlier run has left it."""
        path = self.folder / name
        if not path.exists():
            write(part := path.with_suffix(".part"))
            part.rename(path)
            os.sync()
        # Whoever is timed first must not be the one to fetch it from the disk.
        with path.open("rb") as stream:
            while stream.read(MEGABYTE):
                pass
        return path

    def generated(self, count, form="utf-8"):
        return Sample(f"generated, {FORMS[form]}", self.file(count, form), count)

    def real(self, original, about):
        """A real ISO 2709 file, repeated to about this many records."""
        content = original.read_bytes()
        records = content.count(RECORD_END)
        times = max(round(about / records), 1)
        name = f"{original.parent.name}-{original.stem}-x{times}.mrc"
        path = self.made(name, lambda path: path.write_bytes(content * times))
        return Sample(f"{original.name} × {times}", path, records * times)

    def samples(self):
        """Yield the files that the main goals hold for: what makes one of any size, and a size."""
        yield self.generated, self.sizes[-1]
        for original in self.real_files:
            yield partial(self.real, original), min(self.sizes[-1] // 2, MOST_REAL_RECORDS)

    def forget_edits(self):
        """Remove the journals of earlier parts, which the editor would offer to restore."""
        shutil.rmtree(self.environment["XDG_STATE_HOME"], ignore_errors=True)

    def run(self, *command):
        """Time one process from start to end, with its children. Its output is thrown away."""
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        start = time.perf_counter()
        finished = subprocess.run(
            command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, env=self.environment
        )
        seconds = time.perf_counter() - start
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        if finished.returncode not in (0, 1) or b"Traceback" in finished.stderr:
            raise RuntimeError(f"{command} failed: {finished.stderr.decode()}")
        return Timing(seconds, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)

    def time_in_turn(self, *commands):
        """Time these for `typical`, so that a change in the machine's speed meets them all.

        The mean is kept: on a machine with a fast and a slow state, a median jumps between them.
        """
        turns = [[self.run(*command) for command in commands] for _turn in range(TURNS)]
        for command, timings in zip(commands, zip(*turns, strict=True), strict=True):
            mean = Timing(*map(statistics.mean, zip(*timings, strict=True)))
            self._timings[command] = [mean] * MOST_REPEATS

    def typical(self, *command):
        """A command that two parts need is timed for the first only."""
        timings = self._timings.setdefault(command, [])
        while len(timings) < MOST_REPEATS and sum(t[0] for t in timings) < REPEAT_BUDGET_SECONDS:
            timings.append(self.run(*command))
        return statistics.median_low(timings)

    def row(self, what, records, measured, against="", figure=None, at_most=None, at_least=None):
        """Print one line of a Markdown table."""
        goal = verdict = ""
        if at_most is not None or at_least is not None:
            met = figure <= at_most if at_least is None else figure >= at_least
            goal = f"≤ {at_most:,}" if at_least is None else f"≥ {at_least:,}"
            verdict = "met" if met else "MISSED"
            self.missed += not met
        shown = "" if figure is None else f"{figure:,}" if type(figure) is int else f"{figure:.2f}"
        cells = (what, f"{records:,}", measured, against, shown, goal, verdict)
        print("|", " | ".join(map(str, cells)), "|", flush=True)
