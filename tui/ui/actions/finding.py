"""Searching, and going to a record."""

from functools import partial

from tui.errors import UserError
from tui.translations import N_, _
from tui.ui.actions.registry import FIND, action
from tui.ui.dialogs.prompt import Prompt
from tui.ui.dialogs.waiting import Waiting
from tui.ui.state.editor import Editor
from tui.ui.state.listing import Hits

# A smaller file is read to its end before a single hit is shown, so that hit always opens.
_LARGE_FILE_BYTES = 50_000_000


@action("search", FIND, N_("Search"))
def search(editor: Editor) -> None:
    listing = editor.work.listing
    _ask(editor, listing.query if isinstance(listing, Hits) else "")


def _ask(editor: Editor, text: str, mistake: UserError | None = None) -> None:
    advice = _(
        "Words from any field, or part of an ISBN. Case and diacritics do not matter. "
        "You can also type:\n"
        "  490:spisy   008/35-37:cze   856u:/^http:/   rule:isbn-*\n"
        "  has:856 AND NOT 040:DLC"
    )
    prompt = Prompt(editor, _("Search"), advice, partial(find, editor), "" if mistake else text)
    if mistake:
        prompt.buffer.insert(text)
        prompt.mistake = str(mistake)
    editor.open(prompt)


@action("go-to", FIND, N_("Go to a record"), N_("Go to"))
def ask_where_to_go(editor: Editor, typed: str = "") -> None:
    advice = _("A record number, a 001 or an ISBN; or anything that you would search for.")
    prompt = Prompt(editor, _("Go to a record"), advice, partial(find, editor, go_to=True))
    prompt.buffer.insert(typed)
    editor.open(prompt)


def find(editor: Editor, query: str, go_to: bool = False) -> None:
    """Search. One hit opens at its subfield; several narrow the list, which grows with them."""
    from tui.editing.search.expressions import RunawayError
    from tui.editing.search.search import Search

    work = editor.work
    try:
        search = Search(work.checker, query, go_to)
    except UserError as mistake:
        _ask(editor, query, mistake)
        return
    search.start()

    def show() -> None:
        if isinstance(search.error, RunawayError):
            _ask(editor, query, search.error)
            return
        if search.error:
            raise search.error
        hits = Hits(work.document, work.checker, search, query)
        if search.done and len(search.hits) == 1:
            work.show(search.hits[0], search.location(search.hits[0]))
            if work.field is None or (go_to and work.field.tag == "001"):
                work.in_record = False
                work.enter()
        elif search.hits:
            work.list_only(hits)
            work.select(hits.numbers[0])
        elif search.mistake:
            _ask(editor, query, search.mistake)
        else:
            editor.tell(hits.when_empty(), "warning")

    is_large = work.document.source.size > _LARGE_FILE_BYTES

    def ready() -> bool:
        count = sum(map(len, search.tiers))
        return search.done or (count > 1 and search.has_good_hit) or (count > 0 and is_large)

    waiting = Waiting(editor, _("Searching"), ready, show, lambda: search.fraction)
    waiting.on_cancel = search.cancel
    editor.open(waiting)
