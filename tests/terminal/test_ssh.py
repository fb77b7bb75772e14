"""Through a real sshd on loopback, with keys that live for one test."""

import getpass
import os
import shlex
import shutil
import socket
import subprocess
import time
from pathlib import Path

import pytest

from tests.records import read_back
from tests.terminal.pseudo_terminal import CTRL_S, MARCMEND, Terminal
from tests.ui.driving import CLEAN, WRONG_DIGIT, write_batch

SSHD = shutil.which("sshd") or shutil.which("sshd", path="/usr/sbin")
pytestmark = pytest.mark.skipif(not (SSHD and shutil.which("ssh")), reason="needs OpenSSH")


@pytest.fixture
def over_ssh(tmp_path_factory):
    """Gives the command that opens a file on the server."""
    folder = tmp_path_factory.mktemp("sshd")
    for key in ("host", "user"):
        subprocess.run(["ssh-keygen", "-qt", "ed25519", "-N", "", "-f", folder / key], check=True)
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    (folder / "known").write_text(f"[127.0.0.1]:{port} {(folder / 'host.pub').read_text()}")
    (folder / "config").write_text(
        f"ListenAddress 127.0.0.1:{port}\nHostKey {folder}/host\nPidFile none\nStrictModes no\n"
        f"AuthorizedKeysFile {folder}/user.pub\nAuthenticationMethods publickey\n"
    )
    if os.getuid() == 0:
        Path("/run/sshd").mkdir(exist_ok=True)

    def command(path):
        private = [f"{name}={os.environ[name]}" for name in ("XDG_STATE_HOME", "XDG_CONFIG_HOME")]
        remote = shlex.join(["env", "LC_ALL=C.UTF-8", *private, *MARCMEND, str(path)])
        options = ["-tt", "-F", "/dev/null", "-p", port, "-i", folder / "user"]
        options += ["-o", f"UserKnownHostsFile={folder}/known", "-o", "IdentitiesOnly=yes"]
        return ["ssh", *options, f"{getpass.getuser()}@127.0.0.1", f"exec {remote}"]

    log = folder / "log"
    with subprocess.Popen([SSHD, "-D", "-E", log, "-f", folder / "config"]) as server:
        try:
            wait_until(lambda: log.exists() and "listening" in log.read_text())
            yield command
        finally:
            server.terminate()


def wait_until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def editors_of(path):
    found = []
    for process in Path("/proc").glob("[0-9]*/cmdline"):
        try:
            arguments = process.read_bytes().split(b"\0")
        except OSError:
            continue
        found += [process] * (bytes(path) in arguments)
    return found


def test_find_fix_type_diacritics_and_save(over_ssh, tmp_path):
    batch = write_batch(tmp_path, CLEAN, WRONG_DIGIT)
    with Terminal(over_ssh(batch)) as terminal:
        terminal.wait_for("Record 1")
        terminal.send("/9788071210390\r")
        terminal.wait_for("Record 2")
        terminal.send(f"f\rl\rŽluťoučký kůň\r{CTRL_S}")
        terminal.wait_for("Saved")
        terminal.send("q")
        assert terminal.exit_status() == 0
    assert "020 ## $a978-80-7121-039-9$q(Žluťoučký kůň)" in read_back(batch)[1]


def test_a_line_dropped_in_mid_edit_loses_no_committed_edit(over_ssh, tmp_path):
    batch = write_batch(tmp_path, CLEAN, WRONG_DIGIT)
    before = batch.read_bytes()
    with Terminal(over_ssh(batch)) as terminal:
        terminal.wait_for("Record 1")
        terminal.send("nf\rl\rkrou")
        terminal.wait_for("kroužková vazba")
        terminal.process.kill(9)
    wait_until(lambda: not editors_of(batch))
    assert batch.read_bytes() == before
    with Terminal(over_ssh(batch)) as terminal:
        terminal.wait_for("Restore them")
        terminal.send(f"\r{CTRL_S}q")
        assert terminal.exit_status() == 0
    assert "020 ## $a978-80-7121-039-9$q(vázáno)" in read_back(batch)[1]
