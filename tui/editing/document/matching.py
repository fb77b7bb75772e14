"""Finding the record that each edit belongs to, in a file that may have changed since."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from tui.editing.document.history import Change, Changes
from tui.editing.document.id_set import IdSet
from tui.errors import EditRefusedError
from tui.marc.formats.base import Format
from tui.marc.record import Record

_IDENTIFIER = frozenset({"001"})


class Conflict(NamedTuple):
    """An edit that cannot be applied, because its record has changed or gone."""

    number: int
    """The position of the record now, or where it was if it is gone."""
    mine: Record | None
    """None if the edit was to delete it."""
    base: Record | None
    """What the edit started from."""
    theirs: Record | None


class Matcher:
    """Finds each edited record in the file as it is now: at its old place, or else anywhere."""

    def __init__(
        self, reach: Callable[[int], bool], raw: Callable[[int], bytes], format: Format
    ) -> None:
        """Records are known by position here: `reach` says whether the file has one."""
        self._reach = reach
        self._raw = raw
        self._format = format

    def match(self, edits: Iterable[Change], written: Format) -> tuple[Changes, list[Conflict]]:
        """Sort edits into changes to apply and conflicts. Those already in the file are dropped."""
        conflicts: list[Conflict] = []
        changes = Changes()
        for number, edit in self._places(edits, written):
            if number is None:
                conflicts.append(_conflict(edit.number, edit, written, None))
                continue
            now = self._raw(number)
            if now == edit.before and self._reads_alike(edit.after, written):
                changes.extend([edit.renumbered(number)])
            elif now == edit.after:
                continue
            elif (after := self._spliced_again(now, edit, written)) is not None:
                changes.extend([Change(number, now, after)])
            else:
                conflicts.append(_conflict(number, edit, written, self._format.decode(now)))
        return changes, sorted(conflicts, key=lambda conflict: conflict.number)

    def _places(
        self, edits: Iterable[Change], written: Format
    ) -> Iterator[tuple[int | None, Change]]:
        """Yield each edit after the position of its record. No two get the same one."""
        taken, displaced = IdSet(), Changes()
        for edit in edits:
            if edit.number not in taken and self._is_in_place(edit):
                taken.add(edit.number)
                yield edit.number, edit
            else:
                displaced.extend([edit])
        for edit, number in self._locate(displaced, written, taken):
            if number is not None:
                taken.add(number)
            yield number, edit

    def _is_in_place(self, edit: Change) -> bool:
        versions = (edit.before, edit.after)
        if not self._reach(edit.number):
            return False
        now = self._raw(edit.number)
        return now in versions or self._is_same(now, edit.before)

    def _is_same(self, now: bytes, before: bytes) -> bool:
        """Whether a record is as it was, but for the namespaces that a save has given it."""
        return self._format.framing.undeclared(now) == self._format.framing.undeclared(before)

    def _spliced_again(self, now: bytes, edit: Change, written: Format) -> bytes | None:
        if now == edit.before or not self._is_same(now, edit.before):
            return None
        try:
            return self._format.splice(now, written.decode(edit.after))
        except EditRefusedError:
            return None

    def _reads_alike(self, raw: bytes, written: Format) -> bool:
        """Whether these bytes mean the same in the file's encoding as when they were written."""
        if written.encoding == self._format.encoding:
            return True
        return written.decode(raw).fields == self._format.decode(raw).fields

    def _locate(
        self, displaced: Sequence[Change], written: Format, taken: IdSet
    ) -> Iterator[tuple[Change, int | None]]:
        """The one record that each edit belongs to, by its 001 or else by all its bytes."""
        keys = [(_key(written, edit.before), _key(written, edit.after)) for edit in displaced]
        found = self._find({key for pair in keys for key in pair})
        waiting = Counter(hash(edit.before) for edit in displaced)
        for edit, (old_key, new_key) in zip(displaced, keys, strict=True):
            same_key = found.get(old_key) or found.get(new_key) or []
            numbers = [number for number in same_key if number not in taken]
            # With the same key at the old place, an identical record elsewhere is just a duplicate,
            # unless the one at the old place is known to have come from another.
            if edit.number in numbers and hash(self._raw(edit.number)) not in waiting:
                numbers = [edit.number]
            if len(numbers) > 1:
                numbers = [n for n in numbers if self._raw(n) in (edit.before, edit.after)]
            # Among identical records it makes no difference which is which, if all were edited.
            is_certain = 0 < len(numbers) <= waiting[hash(edit.before)]
            waiting[hash(edit.before)] -= 1
            yield edit, numbers[0] if is_certain else None

    def _find(self, keys: set[str | bytes]) -> dict[str | bytes, list[int]]:
        found = defaultdict(list)
        number = 0
        while keys and self._reach(number):
            if (key := _key(self._format, self._raw(number))) in keys:
                found[key].append(number)
            number += 1
        return found


def _key(format: Format, raw: bytes) -> str | bytes:
    return format.decode(raw, _IDENTIFIER).identifier or raw


def _conflict(number: int, edit: Change, written: Format, theirs: Record | None) -> Conflict:
    return Conflict(number, written.decode(edit.after), written.decode(edit.before), theirs)
