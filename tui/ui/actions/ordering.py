"""Ordering the list by a column, and keeping that order in the file."""

from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import partial
from itertools import chain
from typing import NamedTuple

from tui.editing.document.order import Order
from tui.editing.search.columns import NAMED_COLUMNS, Column, read_column
from tui.translations import N_, _
from tui.ui.actions.registry import FIND, action
from tui.ui.dialogs.menu import Choice, Menu, numbered
from tui.ui.dialogs.prompt import ask_until_right
from tui.ui.dialogs.waiting import in_background, when_checked
from tui.ui.state.editor import Editor
from tui.ui.state.job import Job
from tui.ui.state.sorting import Sorting
from tui.ui.state.workspace import Workspace

_POSITION, _FINDINGS = "#", "findings"


class _Criterion(NamedTuple):
    name: str
    heading: str
    sort: Callable[[Workspace, bool, Job], Iterable[int]]
    """Returns every record's id, in descending order if told so."""


@action("order", FIND, N_("Order the list…"), N_("Order"), needs="record")
def order(editor: Editor) -> None:
    work = editor.work
    sorting = work.listing.sorting
    columns = [*map(read_column, editor.settings.columns), *NAMED_COLUMNS.values()]
    criteria = {column.heading: _by_column(column) for column in columns}
    others = (
        _Criterion(_FINDINGS, _("Findings"), _by_findings),
        _Criterion(_POSITION, _("Number in the file"), _by_position),
    )

    def choice(criterion: _Criterion) -> Choice:
        is_current = criterion.name == (sorting.name if sorting else _POSITION)
        descending = is_current and not (sorting and sorting.descending)
        arrow = sorting.arrow if sorting else "↑"
        aside = [(f"{arrow} ", "accent")] if is_current else []
        run = partial(_sort, editor, criterion, descending)
        return Choice([(criterion.heading, "")], run, aside=aside)

    choices = numbered([choice(each) for each in (*criteria.values(), *others)])
    choices.append(Choice([(_("Another place…"), "")], partial(_ask_place, editor), hotkey="p"))
    if sorting:
        keep = partial(_keep, editor, sorting)
        choices.append(Choice([(_("Keep this order in the file"), "")], keep, hotkey="f"))
    intro = [[(_("Choose the same again to turn the order round."), "quiet")]]
    editor.open(Menu(editor, _("Order the list"), choices, intro, width=50))


def _by_column(column: Column) -> _Criterion:
    def sort(work: Workspace, descending: bool, job: Job) -> Iterable[int]:
        from tui.editing.search.ordering import ordered

        return ordered(work.document, column, descending, job)

    return _Criterion(column.label, column.heading, sort)


def _by_position(work: Workspace, _descending: bool, _job: Job) -> Iterable[int]:
    return reversed(array("I", work.document.whole_order()))


def _by_findings(work: Workspace, descending: bool, job: Job) -> Iterable[int]:
    """Put the gravest findings first, and among equally grave ones the most."""
    groups: defaultdict[tuple[int, int], array[int]] = defaultdict(lambda: array("I"))
    numbers = work.document.whole_order()
    total = len(numbers)
    for row, number in enumerate(numbers):
        job(row / total)
        badge = work.checker.badge(number)
        groups[(badge.severity or 0, badge.count) if badge else (0, 0)].append(number)
    return chain.from_iterable(groups[key] for key in sorted(groups, reverse=not descending))


def _ask_place(editor: Editor) -> None:
    def answered(text: str) -> None:
        criterion, sorting = _by_column(read_column(text)), editor.work.listing.sorting
        _sort(
            editor,
            criterion,
            bool(sorting and sorting.name == criterion.name and not sorting.descending),
        )

    advice = _("A place such as 080$a, 910b or 008/35-37.")
    ask_until_right(editor, _("Order the list"), advice, answered)


def _sort(editor: Editor, criterion: _Criterion, descending: bool) -> None:
    work = editor.work

    def task(job: Job) -> Sorting:
        numbers = Order.of(criterion.sort(work, descending, job))
        return Sorting(work.document, criterion.name, criterion.heading, descending, numbers)

    def show(sorting: Sorting | None) -> None:
        work.listing.sorting = sorting
        work.follow_listing()
        if work.has_record:
            work.select(work.listing.numbers[0])
        if sorting and not work.document.read_only:
            message = _("Only the list is in this order. {key} can keep it in the file.")
            editor.tell(message.format(key=editor.key_for("order")))

    start = partial(in_background, editor, _("Ordering"), task, show)
    if criterion.name == _POSITION and not descending:
        show(None)
    elif criterion.name == _FINDINGS:
        when_checked(editor, start)
    else:
        start()


def _keep(editor: Editor, sorting: Sorting) -> None:
    work = editor.work
    work.require_writable()

    def task(job: Job) -> bool:
        if sorting.order.same_as(work.document.order):
            return False
        job.begin_changes()
        work.document.reorder(
            _("Order by {column}").format(column=sorting.heading), sorting.order, job
        )
        return True

    def kept(moved: bool) -> None:
        work.listing.sorting = None
        work.follow_listing()
        message = _("The records are in this order now. {key} saves.")
        if not moved:
            message = _("The file is in this order already.")
        editor.tell(message.format(key=editor.key_for("save")))

    in_background(editor, _("Ordering"), task, kept)
