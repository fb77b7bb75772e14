"""A real process on a real pseudo-terminal, with pyte drawing what it sends."""

import os
import sys
import time

import pexpect
import pyte

MARCMEND = [sys.executable, "-m", "tui"]
CTRL_S = "\x13"
_PATIENCE_SECONDS = 60


class Terminal:
    def __init__(self, command, size=(80, 24), encoding="utf-8", cwd=None, **variables):
        environment = {**os.environ, "TERM": "xterm-256color", **variables}
        for inherited in {"COLORTERM", "TMUX", "STY", "COLUMNS", "LINES"} - set(variables):
            environment.pop(inherited, None)
        program, *arguments = map(str, command)
        self.process = pexpect.spawn(
            program, arguments, dimensions=size[::-1], env=environment, cwd=cwd
        )
        self.encoding = encoding
        self.received = b""
        self.size = size

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.process.close(force=True)

    @property
    def screen(self):
        screen = _Screen(*self.size)
        pyte.Stream(screen).feed(self.received.decode(self.encoding, "replace"))
        return "\n".join(screen.display)

    def send(self, keys):
        self.process.send(keys if isinstance(keys, bytes) else keys.encode(self.encoding))

    def read(self, seconds=0.05):
        """Whether the process is still there."""
        try:
            while True:
                self.received += self.process.read_nonblocking(65536, seconds)
        except pexpect.TIMEOUT:
            return True
        except pexpect.EOF:
            return False

    def wait_for(self, text):
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while time.monotonic() < deadline:
            alive = self.read()
            if text in self.screen:
                return
            if not alive:
                break
        raise AssertionError(f"{text!r} is not on the screen:\n{self.screen}")

    def resize(self, width, height):
        self.size = (width, height)
        self.process.setwinsize(height, width)

    def exit_status(self):
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while self.read():
            assert time.monotonic() < deadline, f"it is still running:\n{self.screen}"
        return self.process.wait()


class _Screen(pyte.Screen):
    """pyte raises on the private forms of these, which tmux sends."""

    def report_device_status(self, *modes, **options):
        pass

    def select_graphic_rendition(self, *attributes, private=False):
        if not private:
            super().select_graphic_rendition(*attributes)
