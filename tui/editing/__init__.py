"""An open file: edits, undo, journal, saving, searching and background checking."""
