"""What a terminal sends, as key events.

Textual's parser takes Esc and a key that follows closely for one key, or drops the Esc. On a slow
line keys arrive bunched, and a lost Esc would commit an edit that the user had cancelled.
"""

import re
from collections.abc import Iterator

from textual import events
from textual._xterm_parser import XTermParser
from textual.message import Message

_ESCAPE = "\x1b"
_PASTE_START, _PASTE_END = "\x1b[200~", "\x1b[201~"
# Every sequence that a key or a paste sends starts with ESC [ or ESC O.
_TOKEN = re.compile(r"\x1b(?:[a-z]|(?=[^\[O]))|.", re.DOTALL)


class KeyReader:
    def __init__(self) -> None:
        self._parser = XTermParser()
        self._held = ""
        self._latest = ""
        self._pasting = False

    def feed(self, text: str) -> Iterator[Message]:
        tokens = _TOKEN.findall(self._held + text)
        # A final Esc may be the start of a sequence whose rest is still on the way.
        self._held = tokens.pop() if tokens[-1:] == [_ESCAPE] else ""
        for token, following in zip(tokens, [*tokens[1:], ""], strict=False):
            if (token[0] == _ESCAPE and following not in ("[", "O")) or len(token) > 1:
                yield from self._escape(token)
            else:
                yield from self._character(token)

    def pause(self) -> Iterator[Message]:
        """Nothing has come for a while."""
        if self._held and not self._pasting:
            self._held = ""
            yield events.Key("escape", _ESCAPE)
        yield from self._parser.tick()

    def _escape(self, token: str) -> Iterator[Message]:
        if self._pasting:
            yield from self._parser.feed(token[1:] or " ")
        else:
            yield events.Key(f"alt+{token[1]}" if token[1:] else "escape", None)

    def _character(self, character: str) -> Iterator[Message]:
        self._latest = (self._latest + character)[-len(_PASTE_START) :]
        if self._latest in (_PASTE_START, _PASTE_END):
            self._pasting = self._latest == _PASTE_START
        # A barcode scanner ends with CR, LF or both, and each means one Enter.
        if not self._latest.endswith("\r\n"):
            yield from self._parser.feed("\r" if character == "\n" else character)
