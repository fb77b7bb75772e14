"""`marcmend [FILE]`: the editor."""

from argparse import Namespace
from pathlib import Path

from tui.settings import Settings
from tui.ui.launch import run_editor


def run(options: Namespace, settings: Settings) -> int:
    if not options.demo:
        return _edit(options.file, options, settings)
    from tempfile import TemporaryDirectory

    from tui.sample import write_demo

    with TemporaryDirectory(prefix="marcmend-demo-") as folder:
        return _edit(write_demo(Path(folder)), options, settings)


def _edit(path: Path | None, options: Namespace, settings: Settings) -> int:
    return run_editor(
        path,
        settings,
        goto=options.goto,
        flagged=options.flagged,
        read_only=options.read_only,
        scratch=options.demo,
    )
