"""The commands, side by side with other readers of the same files."""

import shutil
import sys
from functools import partial
from importlib.util import find_spec
from itertools import pairwise

from tests.benchmarks.bench import MARCMEND, Timing, in_ms
from tests.benchmarks.terminal import CTRL_C, Terminal

# These would take minutes on a million records, so they are timed on this many and scaled.
MARCLINT_MOST_RECORDS = 10_000
PYMARC_MOST_RECORDS = 100_000
# Each of these changes every generated record, and the first every real one too.
REPLACEMENTS = {
    "one subfield": ("245a", "^", "Kniha ", "--regex"),
    "any field": ("XXX", "ABA001", "ZZA001"),
    "emptying a field": ("910a", "ABA001", ""),
    "the leader": ("LDR/05", "n", "c"),
}
IN_EVERY_TITLE = REPLACEMENTS["one subfield"]

_PYTHON = (sys.executable, "-c")
_READ = "import sys, {0}\nfor record in {0}.MARCReader(open(sys.argv[1], 'rb')): assert record"
_READ_XML = "import sys, pymarc\npymarc.map_xml(lambda record: None, sys.argv[1])"
# marclint dies of some real ISBNs, so it is made to go on with the next record. Without -CS it
# would spend time warning of each wide character that it prints.
_PERL_GOING_ON = (
    *("perl", "-CS", "-MMARC::Lint", "-e"),
    r"$check = \&MARC::Lint::check_record;"
    " *MARC::Lint::check_record = sub { eval { $check->(@_) } }; do shift; die $@ if $@",
)


def check(bench):
    program = shutil.which("marclint")
    marclint = program and (*_PERL_GOING_ON, program, "--quiet")
    for make, size in bench.samples():
        sample = make(size)
        ours = *MARCMEND, "check", sample.path
        reading = *_PYTHON, _READ.format("pymarc"), make(min(size, PYMARC_MOST_RECORDS)).path
        linting = [(*marclint, make(min(size, MARCLINT_MOST_RECORDS)).path)] if marclint else []
        bench.time_in_turn(ours, reading, (*ours, "--all"), *linting)
        plain = partial(_faster, bench, sample, "check", bench.typical(*ours))
        wide = partial(_faster, bench, sample, "check --all", bench.typical(*ours, "--all"))
        pymarc = _pymarc(bench, make, size)
        plain("pymarc reading", pymarc, 4)
        wide("pymarc reading", pymarc, 2)
        if marclint:
            linted = _scaled(bench, marclint, make, size, MARCLINT_MOST_RECORDS)
            wide("marclint", linted, 8)
            plain("marclint", linted)
        if find_spec("mrrc"):
            plain("mrrc reading", bench.typical(*_PYTHON, _READ.format("mrrc"), sample.path))
        if shutil.which("yaz-marcdump"):
            plain("yaz-marcdump -n", bench.typical("yaz-marcdump", "-n", sample.path))
    # Here no record repeats, and starting takes much of the time.
    for original in bench.real_files:
        make = partial(bench.real, original)
        sample = make(0)
        for flags in (), ("--all",):
            ours, what = _timed(bench, "check", sample.path, *flags), " ".join(["check", *flags])
            _faster(bench, sample, what, ours, "pymarc reading", _pymarc(bench, make, 0))


def replace(bench):
    for make, size in bench.samples():
        for what, arguments in REPLACEMENTS.items():
            if make == bench.generated or arguments == IN_EVERY_TITLE:
                _replace_row(bench, make, size, what)


def formats(bench):
    size = bench.sizes[-1] // 5
    for form in "marc-8", "xml":
        make = partial(bench.generated, form=form)
        sample = make(size)
        ours = _timed(bench, "check", sample.path)
        _faster(bench, sample, "check", ours, "pymarc reading", _pymarc(bench, make, size), 2)
        _replace_row(bench, make, size, "one subfield")


def scaling(bench):
    output = "--output", bench.folder / "output"
    for label, kind, name, *flags in (
        ("check", "usual", "check"),
        ("check, all flagged", "flagged", "check"),
        ("check, one ISBN in all", "shared", "check"),
        ("check --all", "usual", "check", "--all"),
        ("fix", "usual", "fix", *output),
        ("replace", "usual", "replace", *IN_EVERY_TITLE, *output),
        ("export --sort", "usual", "export", "-", "--sort", "title"),
        ("stats --values", "usual", "stats", "--values", "001"),
    ):
        for small, large in pairwise(bench.sizes):
            short, long = (
                _timed(bench, name, bench.file(size, kind=kind), *flags) for size in (small, large)
            )
            growth, goal = long.seconds / short.seconds, round(1.2 * large / small, 1)
            bench.row(f"Growth of {label}", large, long, f"{small:,} in {short}", growth, goal)


def stopping(bench):
    size = bench.sizes[-1]
    with Terminal(
        (*MARCMEND, "check", bench.file(size), "--summary"), bench.environment
    ) as terminal:
        try:
            shown = terminal.wait_for("% Checking") - terminal.started
        except EOFError:
            bench.row("Progress of check", size, "checking was over too soon")
            return
        stopped = terminal.respond(CTRL_C, "Stopped.")
    bench.row("Progress of check shows after", size, in_ms(shown))
    bench.row("Ctrl+C stops check in", size, in_ms(stopped))


def _timed(bench, *arguments):
    timing = bench.typical(*MARCMEND, *arguments)
    (bench.folder / "output").unlink(missing_ok=True)
    return timing


def _replace_row(bench, make, size, what):
    sample, output = make(size), bench.folder / "output"
    ours = _timed(bench, "replace", sample.path, *REPLACEMENTS[what], "--output", output)
    theirs = _pymarc(bench, make, size)
    _faster(bench, sample, f"replace, {what}", ours, "pymarc reading", theirs, 1)


def _pymarc(bench, make, size):
    program = _READ_XML if make(size).path.suffix == ".xml" else _READ.format("pymarc")
    return _scaled(bench, (*_PYTHON, program), make, size, PYMARC_MOST_RECORDS)


def _scaled(bench, command, make, size, most_records):
    whole, part = make(size), make(min(size, most_records))
    timing = bench.typical(*command, part.path)
    return Timing(*(seconds * whole.records / part.records for seconds in timing))


def _faster(bench, sample, what, ours, name, theirs, goal=None):
    times = theirs.seconds / ours.seconds
    what = f"{what}; {sample.name}"
    bench.row(what, sample.records, ours, f"{name} {theirs}", times, at_least=goal)
