"""Measure marcmend against its goals. docs/performance.md gives the method.

It needs the `test` and `bench` extras. marclint and yaz-marcdump are compared where installed.
The exit status is 1 if a goal is missed or a part fails.
"""

import argparse
import os
import platform
import sys
import tempfile
import time
from pathlib import Path

from tests.benchmarks import commands, memory, ordering, rearranging, screen
from tests.benchmarks.bench import Bench
from tests.benchmarks.catalogue import MOST_RECORDS

SPEED = {
    "start": screen.start,
    "unpacking": screen.unpacking,
    "keys": screen.keys,
    "check": commands.check,
    "replace": commands.replace,
    "scaling": commands.scaling,
    "order": ordering.order,
    "rearranging": rearranging.rearranging,
    "formats": commands.formats,
    "editing": screen.editing,
    "meanwhile": screen.meanwhile,
    "stopping": commands.stopping,
}
MEMORY = {
    "command-memory": memory.commands,
    "editor-memory": memory.editor,
    "duplicates-memory": memory.duplicates,
    "bulk-memory": memory.bulk_edit,
}
PARTS = SPEED | MEMORY
GROUPS = {"speed": SPEED, "memory": MEMORY}
FEWEST_RECORDS = 1000
REAL_FILES = ("cz-batch/utf8.mrc", "solrmarc/uva_001_2000.mrc")


def options_given():
    corpus = os.environ.get("MARCMEND_CORPUS")
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    parser.add_argument("--sizes", type=int, nargs="+", default=[10_000, 100_000])
    parser.add_argument("--only", choices=[*GROUPS, *PARTS], nargs="+", default=["speed"])
    parser.add_argument(
        "--real",
        type=Path,
        nargs="*",
        default=[Path(corpus, name) for name in REAL_FILES] if corpus else [],
        help="real files in ISO 2709; by default, two from the folder MARCMEND_CORPUS",
    )
    parser.add_argument("--folder", type=Path, help="keep the generated files here for next time")
    options = parser.parse_args()
    if not all(FEWEST_RECORDS <= size <= MOST_RECORDS for size in options.sizes):
        parser.error(f"sizes run from {FEWEST_RECORDS} to {MOST_RECORDS}")
    return options


def main():
    options, started = options_given(), time.monotonic()
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| What | Records | marcmend | Compared with | Figure | Goal | |")
    print("| --- | ---: | --- | --- | ---: | --- | --- |")
    with tempfile.TemporaryDirectory(prefix="marcmend-bench-") as scratch:
        folder = options.folder or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        bench = Bench(folder.resolve(), options.sizes, options.real)
        for part in (part for name in options.only for part in GROUPS.get(name, [name])):
            try:
                PARTS[part](bench)
            except (OSError, EOFError, RuntimeError) as error:  # The other parts are still of use.
                print(f"The part {part} failed: {error}", file=sys.stderr, flush=True)
                bench.missed += 1
    print(f"\nMissed or failed: {bench.missed}. It took {time.monotonic() - started:.0f} s.")
    return int(bench.missed > 0)


if __name__ == "__main__":
    raise SystemExit(main())
