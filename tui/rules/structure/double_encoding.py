"""Text that an earlier conversion encoded twice. Its bytes are sound, so it is no damage."""

from collections.abc import Iterator, Sequence
from functools import partial

from tui.marc.charsets.double_encoding import MISREAD_AS, suspect_text, undoubled
from tui.marc.record import Field, Subfield
from tui.rules.engine.context import CheckContext, check
from tui.rules.engine.model import Fix, Rule, Severity
from tui.settings import ALL
from tui.translations import N_, _

DOUBLE_ENCODED = Rule(
    "text-double-encoded",
    Severity.NOTE,
    N_("Text that was encoded twice"),
    N_(
        "A program took UTF-8 for another encoding, so each letter with a diacritic became two "
        "or three signs. It is looked for in 020, 245, 260, 264 and 490, and in the scope all in "
        "every field. The fix restores the whole record."
    ),
    wrong=("245 00 $aBÃ¼cher",),
    right=("245 00 $aBücher",),
    fixes=("decode",),
    review_only=True,
)

USUAL_TAGS = frozenset({"020", "245", "260", "264", "490"})


@check(DOUBLE_ENCODED, reads=USUAL_TAGS)
def _check_text(context: CheckContext) -> None:
    everywhere, suspect = context.settings.scope == ALL, suspect_text().match
    for position, field in enumerate(context.record.fields):
        if everywhere or field[0] in USUAL_TAGS:
            for code, value in field[2]:
                if not value.isascii() and suspect(value) and undoubled(value) != value:
                    at = field.subfields.index(Subfield(code, value))
                    message = _("This text seems to be encoded twice.")
                    fixes = partial(_decodings, context)
                    context.report(DOUBLE_ENCODED, message, position, at, fixes)
                    return


def _decodings(context: CheckContext) -> Iterator[Fix]:
    """A fix for each different outcome, starting with the encoding that explains most values."""
    fields = context.record.fields
    values = [value for field in fields for _code, value in field.subfields]
    explained = {
        encoding: sum(undoubled(value, [encoding]) != value for value in values)
        for encoding in MISREAD_AS
    }
    outcomes = []
    for encoding in sorted(filter(explained.get, MISREAD_AS), key=lambda name: -explained[name]):
        decoded = (_decoded(field, (encoding, *MISREAD_AS)) for field in fields)
        changes = {at: (field,) for at, field in enumerate(decoded) if field != fields[at]}
        if changes not in outcomes:
            outcomes.append(changes)
            title = _("Restore the letters that were read as {encoding}").format(encoding=encoding)
            yield context.changing(changes, name="decode", title=title)


def _decoded(field: Field, encodings: Sequence[str]) -> Field:
    return field.with_subfields(
        Subfield(code, undoubled(value, encodings)) for code, value in field.subfields
    )
