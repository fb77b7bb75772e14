"""What every measurement shares: the files, whole processes, and the rows of the result."""

import compileall
import os
import resource
import statistics
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

import tui
from tests.benchmarks.catalogue import write_catalogue

MARCMEND = (sys.executable, str(Path(sys.executable).with_name("marcmend")))
MEGABYTE = 1_000_000
# Short runs are repeated and the median is kept, as the best would favour them over long ones.
REPEAT_BUDGET_SECONDS = 12
MOST_REPEATS = 5


class Timing(NamedTuple):
    seconds: float
    cpu_seconds: float

    def __str__(self):
        return f"{self.seconds:.2f} s (CPU {self.cpu_seconds:.2f})"


def in_ms(seconds):
    return f"{seconds * 1000:,.1f} ms"


class Bench:
    def __init__(self, folder, sizes):
        self.folder = folder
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
        path = self.folder / f"{kind}-{form}-{count}.{'xml' if form == 'xml' else 'mrc'}"
        if not path.exists():
            write_catalogue(path.with_suffix(".part"), count, form, kind).rename(path)
        # Whoever is timed first must not be the one to fetch it from the disk.
        with path.open("rb") as stream:
            while stream.read(MEGABYTE):
                pass
        return path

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


class PeakMemory:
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
