"""Reading and changing a file's records, with undo.

A record's `number` is its id, which never changes. `order` says where each record stands.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import lru_cache

from tui.editing.document.history import Change, Changes, Edit, History
from tui.editing.document.id_set import IdSet
from tui.editing.document.order import Order, Shift
from tui.editing.document.pending import Step
from tui.editing.document.records import Records
from tui.editing.document.unsaved import Unsaved
from tui.errors import EditRefusedError, UserError
from tui.marc.content import Progress, no_progress
from tui.marc.index import RecordIndex
from tui.marc.record import Record
from tui.marc.source import Source
from tui.translations import _, grouped

_CACHED_RECORDS = 512


class Editable(ABC):
    """A source's records with their edits. Any thread may read; one at a time edits."""

    def __init__(self, source: Source, read_only: bool) -> None:
        self.source = source
        self.index = RecordIndex(source)
        self.index.advance()
        self.read_only = read_only
        self.listeners: list[Callable[[Sequence[Change], Shift], None]] = []
        self.records = Records(source, self.index)
        self.unsaved = Unsaved(source, self.records)
        self._history = History()
        self._decode = lru_cache(_CACHED_RECORDS)(lambda raw: source.format.decode(raw))

    @abstractmethod
    def require_own_edits(self) -> None:
        """Raise if another editor has taken the unsaved edits over."""

    @abstractmethod
    def _write_down(self, step: Step) -> None:
        """Keep an edit that is about to be made, so that it outlives this process."""

    @property
    def overlay(self) -> Mapping[int, bytes]:
        """The records whose bytes differ from their first ones, saved or not."""
        return self.records.overlay

    def __len__(self) -> int:
        return len(self.order)

    @property
    def order(self) -> Order:
        """The ids of the records in the file, as far as they have been found."""
        return self.records.order

    def whole_order(self) -> Order:
        self.index.finish()
        return self.order

    def reach(self, position: int) -> bool:
        """Find records up to this position. False if the file has too few."""
        self.index.reach(position)
        return 0 <= position < len(self)

    def in_order(self, numbers: Sequence[int]) -> Sequence[int]:
        """These ascending ids as they stand in the file, without those that are deleted."""
        return numbers if self.records.rearranged is None else self.order.sort(numbers)

    def position(self, number: int) -> int:
        """Where a record stands, from 0. For a deleted one, where it stood when last saved."""
        row = self.order.find(number)
        return (self.unsaved.saved_order.find(number) or 0) if row is None else row

    def raw(self, number: int) -> bytes:
        """The bytes of a record as edited."""
        return self.records.raw(number)

    def record(self, number: int) -> Record:
        return self._decode(self.raw(number))

    def saved_record(self, number: int) -> Record:
        return self._decode(self.unsaved.saved_raw(number))

    def change(self, number: int, record: Record) -> Change | None:
        """Prepare the change that turns record `number` into `record`. None if they are equal."""
        raw = self.raw(number)
        return Change(number, raw, self.source.format.splice(raw, record)) or None

    def apply(self, edit: Edit, progress: Progress = no_progress) -> Shift:
        """Make an edit, as one undo step, and return what it did to the order.

        `progress` is called before anything changes, and may raise to prevent the edit.
        """
        self._require_writable()
        if len(IdSet(change.number for change in edit.changes)) < len(edit.changes):
            raise ValueError("an edit changes each record once")
        if any(change.before != self.raw(change.number) for change in edit.changes):
            raise EditRefusedError(_("A record has changed since this edit was prepared."))
        if edit.order is not None:
            same = edit.order.same_as(self.whole_order())
            edit = edit._replace(order=None) if same else edit._replace(earlier_order=self.order)
        if not any(edit.changes) and edit.order is None:
            return Shift()
        shift = self._commit(edit.changes, edit.order, progress)
        self._history.add(edit)
        return shift

    def delete(
        self,
        label: str,
        numbers: Collection[int],
        changes: Iterable[Change] = (),
        progress: Progress = no_progress,
    ) -> None:
        """Delete records, and make any changes to others, as one undo step."""
        order = self.whole_order().without(numbers)
        self.apply(Edit(label, tuple(changes), next(iter(numbers), None), order=order), progress)

    def insert(
        self,
        label: str,
        records: Iterable[Record],
        after: int | None,
        progress: Progress = no_progress,
    ) -> range:
        """Add records after this one, or at the start, as one undo step. Return their ids."""
        self._require_writable()
        order = self.whole_order()
        if after is not None:
            self._require_ended(after)
        self.records.prepare_for_new(progress)
        numbers = self.records.add([self.records.compose(record, after) for record in records])
        row = 0 if after is None else order.position(after) + 1
        self.apply(Edit(label, (), numbers.start, order=order.inserting(row, numbers)))
        return numbers

    def require_place_for_new(self, after: int | None = None) -> None:
        """Raise `NoPlaceError` if the file's envelope cannot take a new record."""
        self.records.require_place(after)

    def reorder(self, label: str, numbers: Iterable[int], progress: Progress = no_progress) -> None:
        """Put all the records into this order, as one undo step."""
        order = Order.of(numbers)
        if any(self.whole_order().shift_to(order)[:2]):
            raise ValueError("a new order has the same records")
        if order and (last := self.order[len(order) - 1]) != order[len(order) - 1]:
            self._require_ended(last)
        self.apply(Edit(label, (), order=order), progress)

    def _require_ended(self, number: int) -> None:
        """Refuse to put a record after this one if it would be lost there."""
        if self.source.format.runs_on(self.raw(number)):
            message = _(
                "Record {number} is cut short, so other programs would lose the one after it. "
                "Mend or delete it first."
            )
            raise EditRefusedError(message.format(number=grouped(self.position(number) + 1)))

    def add_undo_step(self, edit: Edit) -> None:
        """Add a step that is done already, and changes no record, to the undo history."""
        self._history.add(edit)

    def undo(self, progress: Progress = no_progress) -> Edit | None:
        self.require_own_edits()
        if edit := self._history.step_back():
            changes = Changes(self._from_present(change.inverted()) for change in edit.changes)
            self._retrace(changes, edit.earlier_order, self._history.step_forward, progress)
        return edit

    def redo(self, progress: Progress = no_progress) -> Edit | None:
        self.require_own_edits()
        if edit := self._history.step_forward():
            changes = Changes(map(self._from_present, edit.changes))
            self._retrace(changes, edit.order, self._history.step_back, progress)
        return edit

    def _retrace(
        self,
        changes: Sequence[Change],
        order: Order | None,
        go_back: Callable[[], object],
        progress: Progress,
    ) -> None:
        if changes or order is not None:
            try:
                self._commit(changes, order, progress)
            except UserError:  # Cancelled, or the source cannot be read. Nothing has changed.
                go_back()
                raise

    def revert(self, number: int) -> None:
        """Put back the record as last saved, as a step that can be undone."""
        if number in self.unsaved:
            change = self.unsaved.differences.change_of(number)
            changes = (change.inverted(),) if change else ()
            order = self.unsaved.order_reverting(number)
            self.apply(Edit(_("Revert record"), changes, number, order=order))

    def revert_order(self) -> None:
        """Put the records back into the order as last saved, as a step that can be undone."""
        self.apply(Edit(_("Revert the order"), (), order=self.unsaved.unmoved_order()))

    def _require_writable(self) -> None:
        if self.read_only:
            raise EditRefusedError(_("The file is open read-only."))
        self.require_own_edits()

    def _from_present(self, change: Change) -> Change:
        """Make a change start from the record as it is now: a save may have stamped its 005."""
        now = self.overlay.get(change.number)
        return change if now in (None, change.before) else Change(change.number, now, change.after)

    def _commit(
        self,
        changes: Sequence[Change],
        order: Order | None = None,
        progress: Progress = no_progress,
    ) -> Shift:
        """Write an edit to the journal, lay it over the records, and tell the listeners."""
        shift = Shift() if order is None else self.order.shift_to(order)
        step = self.unsaved.step_for(
            changes, self.order if order is None else order, shift, progress
        )
        self._write_down(step)
        self.records.overlay.add(changes)
        if order is not None:
            self.records.rearranged = order
        self.unsaved.take_in(changes, shift)
        for listener in self.listeners:
            listener(changes, shift)
        return shift
