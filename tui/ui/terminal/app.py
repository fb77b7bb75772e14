"""The Textual application: keys in to the editor, and its state out to the widgets."""

import time
from collections.abc import Callable

from textual import events
from textual.app import App, ComposeResult

from tui.ui.dialogs.waiting import Waiting
from tui.ui.dispatch import Dispatcher
from tui.ui.keys.key import Key
from tui.ui.state.editor import Editor
from tui.ui.terminal.colours import dimmed
from tui.ui.terminal.driver import TolerantDriver
from tui.ui.terminal.key_reader import BunchedKey
from tui.ui.terminal.mouse import Mouse
from tui.ui.terminal.widgets import Canvas, Floating
from tui.ui.views.window import Box, Window

_PROGRESS_SECONDS = 0.2
_LEFT_BUTTON = 1
# Textual asks for every movement of the mouse, which would clog a slow line.
_CLICKS_ONLY = "\x1b[?1003l\x1b[?1000h"


class MarcmendApp(App[None]):
    CSS_PATH = "marcmend.tcss"
    TITLE = "marcmend"
    ENABLE_COMMAND_PALETTE = False
    AUTO_FOCUS = None

    def __init__(self, editor: Editor, begin: Callable[[], object]) -> None:
        """Build the app. `begin` runs once the first screen is up, and may open dialogs."""
        super().__init__(driver_class=TolerantDriver, ansi_color=True)
        # Textual's widgets for these are never used, and would hold up the first screen.
        self._disable_tooltips = self._disable_notifications = True
        self.editor = editor
        self.dispatcher = Dispatcher(editor)
        self.failure: Exception | None = None
        self._begin: Callable[[], object] | None = begin
        self.window = Window(editor)
        self._mouse = Mouse(self.window, self.dispatcher)
        self._canvas = Canvas("window")
        self._dialog = Floating("dialog")
        self._was_busy = True
        self._pressed_at = 0.0
        self._paint_due = False

    def compose(self) -> ComposeResult:
        yield from (self._canvas, self._dialog)

    def on_resize(self, event: events.Resize) -> None:
        self._paint_soon()

    def on_mount(self) -> None:
        if self.editor.settings.mouse and self._driver:
            self._driver.write(_CLICKS_ONLY)
        self.set_interval(_PROGRESS_SECONDS, self._show_progress)
        self.set_interval(2, self._watch_file)
        self._waiting_timer = self.set_interval(0.01, self._end_waiting, pause=True)
        self.call_after_refresh(self._begin_once)

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.Key):
            self._press(_key_of(event))
        elif isinstance(event, events.Paste):
            self._press(Key("paste", event.text))
        elif isinstance(event, events.MouseEvent):
            self._point(event)
        else:
            await super().on_event(event)

    def paint(self) -> None:
        self._paint_due = False
        if self.editor.finished:
            self.exit()
            return
        if text := self.editor.clipboard:
            self.editor.clipboard = None
            self.copy_to_clipboard(text)
        if work := self.editor.workspace:
            work.checker.pause_for_repaint()
        self._was_busy = self.editor.busy
        window, theme = self.window, self._theme_name()
        lines = window.draw(*self.size)
        window.box = Box(0, 0, [])
        if self.editor.dialog:
            with self.dispatcher.reporting_errors():
                window.draw_dialog(self.editor.dialog)
        behind = window.dimmed_rows().stop
        faint = [[(text, dimmed(role)) for text, role in line] for line in lines[:behind]]
        self._canvas.show(faint + lines[behind:], theme)
        self._dialog.place(*window.box)
        self._dialog.show(window.box.lines, theme)

    def _theme_name(self) -> str:
        if self.no_color:
            return "none"
        return "terminal" if self.console.color_system == "standard" else self.editor.theme

    def _begin_once(self) -> None:
        begin, self._begin = self._begin, None
        if begin:
            self.dispatcher.attempt(begin)
            self.paint()

    def _press(self, key: Key) -> None:
        self._begin_once()
        self.window.follow_cursor()
        self.dispatcher.press(key)
        self._after_input()

    def _point(self, event: events.MouseEvent) -> None:
        if not self.editor.settings.mouse or self._begin:
            return
        if isinstance(event, events.MouseDown) and event.button == _LEFT_BUTTON:
            self.paint()  # Keys just before it may have moved what the click is aimed at.
            self._mouse.click(event.screen_x, event.screen_y)
        elif isinstance(event, events.MouseScrollDown | events.MouseScrollUp):
            step = 1 if isinstance(event, events.MouseScrollDown) else -1
            self._mouse.turn_wheel(event.screen_y, step)
        else:
            return
        self._after_input()

    def _after_input(self) -> None:
        self._pressed_at = time.monotonic()
        if isinstance(self.editor.dialog, Waiting):
            self._waiting_timer.resume()
        self._paint_soon()

    def _paint_soon(self) -> None:
        """Queue a paint behind the keys that have arrived already, so a burst is painted once."""
        if not self._paint_due:
            self._paint_due = self.call_later(self.paint)

    def _show_progress(self) -> None:
        """Repaint for background progress, unless keys are arriving: it would delay them."""
        if time.monotonic() > self._pressed_at + _PROGRESS_SECONDS:
            self._follow_background()

    def _follow_background(self) -> None:
        if self._begin is None and (self._was_busy or self.editor.busy):
            self.dispatcher.advance()
            self.paint()

    def _end_waiting(self) -> None:
        """Show the end of a save or a search at once, not at the next step of its bar."""
        waiting = self.editor.dialog
        if not isinstance(waiting, Waiting):
            self._waiting_timer.pause()
        elif waiting.ready():
            self._follow_background()

    def _watch_file(self) -> None:
        notice = self.editor.notice
        self.editor.watch_file()
        if self.editor.notice != notice:
            self.paint()

    def _handle_exception(self, error: Exception) -> None:
        # Textual's own report is a traceback with every local variable, which no user can act on.
        self.failure = self.failure or error
        super()._handle_exception(error)
        self._exit_renderables.clear()


def _key_of(event: events.Key) -> Key:
    bunched = isinstance(event, BunchedKey)
    if event.is_printable and event.character and not event.key.startswith(("alt+", "ctrl+")):
        name = "space" if event.character == " " else event.character
        return Key(name, event.character, bunched=bunched)
    return Key(event.key, bunched=bunched)
