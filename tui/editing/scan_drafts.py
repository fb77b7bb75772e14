"""A report written during the scan, so that few records need a second look."""

import pickle
from collections.abc import Callable, Iterator
from typing import IO

from tui.marc.record import Record
from tui.rules.model import Finding

Describe = Callable[[int, Record, list[Finding]], str]
"""Picklable. It gets a record's number, part of the record, and all findings but `isbn-shared`."""
Draft = tuple[int, str]


class Drafts:
    """What `describe` said of each record with findings, kept in a scratch file of our own."""

    def __init__(self, describe: Describe, scratch: IO[bytes]) -> None:
        self.describe = describe
        self._scratch = scratch
        self._batch_count = 0

    def extend(self, drafts: list[Draft]) -> None:
        pickle.dump(drafts, self._scratch)
        self._batch_count += 1

    def __iter__(self) -> Iterator[Draft]:
        self._scratch.seek(0)
        for _batch in range(self._batch_count):
            yield from pickle.load(self._scratch)
