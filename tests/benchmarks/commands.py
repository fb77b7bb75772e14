"""The commands, side by side with other readers of the same files."""

import shutil
import sys
from importlib.util import find_spec
from itertools import pairwise

from tests.benchmarks.bench import MARCMEND, PeakMemory, Timing
from tests.benchmarks.catalogue import KINDS

MEMORY_LIMIT_MEGABYTES = 400
# It would take ten minutes on a million records, so it is timed on this many and scaled.
MARCLINT_MOST_RECORDS = 10_000

_READ = "import sys, {0}\nfor record in {0}.MARCReader(open(sys.argv[1], 'rb')): assert record"
_READ_XML = "import sys, pymarc\npymarc.map_xml(lambda record: None, sys.argv[1])"


def check(bench):
    for size in bench.sizes:
        path = bench.file(size)
        ours = bench.best(*MARCMEND, "check", path)
        others = [("pymarc reading", _python(bench, _READ.format("pymarc"), path), 3)]
        if shutil.which("marclint"):
            others.append(("marclint", _marclint(bench, size), 15))
        if find_spec("mrrc"):
            others.append(("mrrc reading", _python(bench, _READ.format("mrrc"), path), None))
        if shutil.which("yaz-marcdump"):
            others.append(("yaz-marcdump -n", bench.best("yaz-marcdump", "-n", path), None))
        for name, theirs, goal in others:
            _faster(bench, "check, ISO 2709", size, ours, name, theirs, goal)


def formats(bench):
    readers = {"marc-8": ("MARC-8", _READ.format("pymarc")), "xml": ("MARCXML", _READ_XML)}
    for size in bench.sizes:
        for form, (label, reader) in readers.items():
            path = bench.file(size, form)
            ours, theirs = bench.best(*MARCMEND, "check", path), _python(bench, reader, path)
            _faster(bench, f"check, {label}", size, ours, "pymarc reading", theirs, 2)


def scaling(bench):
    labels = ("5% flagged", "all flagged", "one ISBN in all")
    for kind, label in zip(KINDS, labels, strict=True):
        timings = {
            size: bench.best(*MARCMEND, "check", bench.file(size, kind=kind))
            for size in bench.sizes
        }
        for small, large in pairwise(bench.sizes):
            growth = timings[large].seconds / timings[small].seconds
            against = f"{small:,} records {timings[small]}"
            goal = round(1.2 * large / small, 1)
            what = f"Growth of check, {label}"
            bench.row(what, large, timings[large], against, growth, at_most=goal)


def memory(bench):
    size = bench.sizes[-1]
    output = bench.folder / "fixed"
    for form in ("utf-8", "xml"):
        path = bench.file(size, form)
        for command in (("check", path), ("fix", path, "--output", output)):
            with PeakMemory() as peak:
                timing = bench.run(*MARCMEND, *command)
            memory_row(bench, f"{command[0]}, {form}", size, timing, peak)
        output.unlink()


def memory_row(bench, what, size, measured, peak):
    bench.row(f"Peak MB, {what}", size, measured, "", peak.megabytes, MEMORY_LIMIT_MEGABYTES)


def _python(bench, program, path):
    return bench.best(sys.executable, "-c", program, path)


def _marclint(bench, size):
    sample = min(size, MARCLINT_MOST_RECORDS)
    timing = bench.best("marclint", "--quiet", bench.file(sample))
    return Timing(*(seconds * size / sample for seconds in timing))


def _faster(bench, what, size, ours, name, theirs, goal):
    bench.row(what, size, ours, f"{name} {theirs}", theirs.seconds / ours.seconds, at_least=goal)
