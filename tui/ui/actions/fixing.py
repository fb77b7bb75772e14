"""Applying fixes, one at a time or in bulk, and accepting findings as they are."""

from collections.abc import Callable, Sequence
from functools import partial

from tui.editing.document.history import Edit
from tui.editing.search.columns import imprints
from tui.editing.transforms.plan import Plan
from tui.errors import UserError
from tui.marc.location import Location
from tui.marc.moves import part_moves
from tui.marc.notation import write_field
from tui.rules.engine.model import Finding, Fix, Lack
from tui.rules.isbn.duplicates import SHARED
from tui.rules.isbn.validity import CONFIRMABLE
from tui.translations import N_, _, ngettext
from tui.ui.actions.comparing import compare_with_duplicate
from tui.ui.actions.guided import begin_field
from tui.ui.actions.previewing import open_preview, show_refusals
from tui.ui.actions.registry import REVIEW, action
from tui.ui.dialogs.asking import ask_catalogue
from tui.ui.dialogs.menu import Choice, Menu, numbered
from tui.ui.dialogs.preview import damaged_note
from tui.ui.dialogs.waiting import in_background, when_checked, when_listed
from tui.ui.state.cursor import location_of
from tui.ui.state.editor import Editor
from tui.ui.state.job import Job
from tui.ui.state.workspace import Workspace
from tui.ui.text.differences import closest, move_line
from tui.ui.text.fields import changed_field_line, field_line
from tui.ui.text.lines import Line
from tui.ui.text.summaries import finding_line

_MOST_CHARACTERS_SHOWN = 200


def _findings_meant(work: Workspace) -> list[Finding]:
    """Return the findings at the cursor, after moving it to a finding if it is not on one."""
    if not (work.in_record and work.findings_here()):
        if not (finding := work.leading_finding()):
            raise UserError(_("This record has no finding."))
        work.show(work.number, location_of(work.record, finding), finding.code)
    return work.findings_here()


@action("fix", REVIEW, N_("Fixes for the finding at the cursor"), N_("Fix"), "writing")
def fix(editor: Editor) -> None:
    work = editor.work
    confirmable = _findings_meant(work)[0].code in CONFIRMABLE
    _after_asking(editor, "fix", [work.number] * confirmable, partial(_offer_fixes, editor))


def _after_asking(
    editor: Editor, action_id: str, numbers: Sequence[int], then: Callable[[], object]
) -> None:
    """Call `then` once any catalogue has been asked about the wrong ISBNs of these records."""
    if numbers and (consultation := editor.catalogue.consultation):
        task = partial(consultation.ask_for_repairs, editor.work.document, numbers)
        ask_catalogue(editor, action_id, task, lambda _nothing: then(), without=then)
    else:
        then()


def _offer_fixes(editor: Editor) -> None:
    work = editor.work
    finding = _findings_meant(work)[0]
    if finding.code == SHARED.code:
        compare_with_duplicate(editor)
        return
    fixes = finding.fixes()
    work.require_readable()
    if not (fixes or finding.lacks):
        message = _(
            "No fix can know what is right here. {edit} edits; {accept} accepts it as it is."
        )
        keys = {"edit": editor.key_for("edit"), "accept": editor.key_for("accept")}
        editor.tell(message.format(**keys), "warning")
        return
    now = [write_field(field) for field in work.record.fields]
    own = [] if finding.field is None else [work.record.fields[finding.field]]
    # The menu may cover the imprint, which tells what ISBN, series or date can be right.
    shown = dict.fromkeys(map(write_field, [*own, *imprints(work.record)[:1]]))
    intro = [finding_line(finding), *([("   ", ""), *field_line(_cut(text))] for text in shown)]
    choices = [
        Choice(
            [(each.title, "strong")], partial(_apply, editor, finding, each), _outcome(each, now)
        )
        for each in fixes
    ]
    choices += [_adding(editor, lack) for lack in finding.lacks]
    editor.open(Menu(editor, _("Fix"), numbered(choices), intro, width=90))


def _cut(text: str) -> str:
    return text if len(text) <= _MOST_CHARACTERS_SHOWN else text[:_MOST_CHARACTERS_SHOWN] + "…"


def _adding(editor: Editor, lack: Lack) -> Choice:
    """Offer to type a field that the record lacks, or a subfield of it."""
    work = editor.work
    name = (f"  {work.context().schema.field(lack.tag).name}", "quiet")
    if (row := lack.field) is None:
        label = _("Add {what}").format(what=lack.tag)
        return Choice([(f"{label}…", "strong"), name], partial(begin_field, editor, lack.tag))

    def add_subfield() -> None:
        work.show(work.number, Location(row))
        editor.run("add-subfield")

    label = _("Add a subfield to {tag}…").format(tag=lack.tag)
    return Choice([(label, "strong"), name], add_subfield)


def _outcome(fix: Fix, now: list[str]) -> list[Line]:
    """Show the fields that the fix moves, then those that it writes."""
    moves = part_moves(now, [write_field(field) for field in fix.record.fields]).moves
    moved = {move.line for move in moves}
    written = [text for text in map(write_field, fix.result) if text not in moved]
    if moves:
        written = [text for text in written if text not in now]
    lines = [move_line(move) for move in moves]
    lines += [changed_field_line(closest(text, now), text, "added") for text in written]
    return [*lines, [(fix.reason, "quiet")]] if fix.reason else lines


def _apply(editor: Editor, finding: Finding, fix: Fix) -> None:
    work = editor.work
    location = location_of(work.record, finding)
    if location.field < 0 and fix.result and fix.result[0] in fix.record.fields:
        location = Location(fix.record.fields.index(fix.result[0]))
    work.commit(fix.title, fix.record, location)
    editor.tell(_("Done: {fix}").format(fix=fix.title))


@action("fix-all", REVIEW, N_("Preview safe fixes in all listed records"), N_("Fix all"), "writing")
def fix_all(editor: Editor) -> None:
    work = editor.work

    def plan(progress: Job) -> Plan:
        from tui.editing.transforms.safe_fixes import plan_safe_fixes

        numbers = work.listing.in_file_order() if work.listing.narrowed else None
        return plan_safe_fixes(work.checker, numbers, work.listing.code, progress, work.listing.tag)

    def checked() -> None:
        work.follow_listing()
        label, preview = _("Looking for safe fixes"), partial(_preview, editor)
        codes = [code for code in CONFIRMABLE if work.listing.code in (None, code)]
        wrong = {n for code in codes for n in work.checker.flagged(code) if n in work.listing}
        look = partial(in_background, editor, label, plan, preview)
        _after_asking(editor, "fix-all", sorted(wrong), look)

    when_checked(editor, partial(when_listed, editor, checked))


def _preview(editor: Editor, plan: Plan) -> None:
    if plan.items:
        open_preview(editor, plan, _fixed_sentence)
        return
    message = _("No safe fix is left. {key} goes to what needs your decision.")
    if not editor.work.checker.flagged_count:
        message = _("No safe fix is left.")
    damaged = f" {damaged_note(plan.damaged)}" if plan.damaged else ""
    editor.tell(message.format(key=editor.key_for("next-problem")) + damaged)
    show_refusals(editor, plan.refusals)


def _fixed_sentence(count: int) -> str:
    return ngettext(
        "Fixed {count} record. {save} saves; {undo} undoes.",
        "Fixed {count} records. {save} saves; {undo} undoes.",
        count,
    )


@action("accept", REVIEW, N_("Accept this finding, or take that back"), N_("Accept"), "record")
def accept(editor: Editor) -> None:
    work = editor.work
    finding = _findings_meant(work)[0]
    number, record = work.number, work.record

    def toggle() -> bool:
        accepted = work.accepted.toggle(record, finding)
        work.checker.refresh(number)
        return accepted

    accepted, location = toggle(), location_of(record, finding)
    label = _("Accept “{rule}”") if accepted else _("Stop accepting “{rule}”")
    step = Edit(label.format(rule=_(finding.rule.title)), (), number, location, toggle)
    work.document.add_undo_step(step)
    work.show(number, location, finding.code)
    work.resume_from = work.cursor.field
    if accepted:
        message = _("Accepted until the field changes. {key} takes that back.")
        editor.tell(message.format(key=editor.key_for("accept")))
    else:
        editor.tell(_("The finding counts again."))
