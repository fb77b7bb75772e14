"""Starting worker processes. Each answers tasks over a connection, and ends when that closes."""

import gc
import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import ExitStack, suppress
from typing import TYPE_CHECKING, Any, NoReturn

from tui.translations import current_language, set_language

if TYPE_CHECKING:
    from subprocess import Popen

Connection = Any
"""One end of a `multiprocessing.Pipe`, whose class differs between systems."""

# Checking keeps many fields for a short while, which frequent collections would sweep in vain.
_OBJECTS_BETWEEN_COLLECTIONS = 50_000
BACKGROUND_NICENESS = 15


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def has_screen() -> bool:
    """Whether the editor is running. Commands have no threads."""
    return threading.active_count() > 1


def can_fork() -> bool:
    """Whether a worker can be forked, which is quick and shares memory. Threads make it unsafe."""
    return hasattr(os, "fork") and not has_screen()


def start_worker(job: Callable[[Any], Any], cleanup: ExitStack) -> Connection:
    """Start a process that answers each task sent to it with `job(task)`. `cleanup` kills it."""
    from multiprocessing.connection import Pipe

    ours, theirs = Pipe()
    cleanup.enter_context(ours)
    with theirs:
        if sys.platform != "win32" and can_fork():
            process_id = os.fork()
            if process_id == 0:
                ours.close()
                _serve(theirs, job)
            cleanup.callback(os.waitpid, process_id, 0)
            cleanup.callback(os.kill, process_id, signal.SIGKILL)
            return ours
        process = _spawn(theirs.fileno())
    cleanup.callback(process.wait)
    cleanup.callback(process.kill)
    ours.send(job)
    return ours


def _spawn(handle: int) -> "Popen[bytes]":
    """Start a new Python that serves this connection. It gives way to a screen."""
    import subprocess

    # -P keeps the working folder, which holds other people's files, off the import path.
    arguments = ["-P", "-m", __name__, str(handle), current_language()]
    options: dict[str, Any] = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
    options["env"] = {**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    if sys.platform == "win32":
        os.set_handle_inheritable(handle, True)
        priority = subprocess.BELOW_NORMAL_PRIORITY_CLASS if has_screen() else 0
        process = subprocess.Popen(
            # The python.exe of a virtual environment only starts the real one.
            [getattr(sys, "_base_executable", sys.executable), *arguments],
            startupinfo=subprocess.STARTUPINFO(lpAttributeList={"handle_list": [handle]}),
            creationflags=subprocess.CREATE_NEW_PROCESS_GROUP | priority,  # It gets no Ctrl+C.
            **options,
        )
    else:
        process = subprocess.Popen([sys.executable, *arguments], pass_fds=[handle], **options)
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, process.pid, BACKGROUND_NICENESS)
    return process


def _serve(connection: Connection, job: Callable[[Any], Any] | None = None) -> NoReturn:
    try:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        job = job or connection.recv()
        gc.freeze()  # Collections would copy the pages that are shared with the parent.
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        while True:
            # The protocol that `send` uses is several times slower with a bytearray.
            connection.send_bytes(pickle.dumps(job(connection.recv()), pickle.HIGHEST_PROTOCOL))
    finally:
        # The parent's buffers and clean-up are not ours to run.
        os._exit(0)


if __name__ == "__main__":
    if sys.platform == "win32":
        from multiprocessing.connection import PipeConnection as PipeEnd
    else:
        from multiprocessing.connection import Connection as PipeEnd

    set_language(sys.argv[2])
    _serve(PipeEnd(int(sys.argv[1])))
