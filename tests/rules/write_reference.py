"""Rewrites docs/rules.md from the registry: `python -m tests.rules.write_reference`."""

from pathlib import Path

from tui.rules.reference import markdown

PAGE = Path(__file__).parents[2] / "docs" / "rules.md"

if __name__ == "__main__":
    PAGE.write_text(markdown(), encoding="utf-8")
