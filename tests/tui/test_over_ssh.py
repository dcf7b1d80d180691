"""The real program through a real sshd on loopback, with a throwaway key and configuration."""

import os
import shlex
import shutil
import socket
import subprocess
from pathlib import Path

import pytest

from sessions import load
from sessions.storage.user_folders import recovery_folder
from tests.terminal import ENTER, FAULTCAST, ROOT, TAB, Terminal, ctrl

SSHD = shutil.which("sshd", path=f"{os.environ.get('PATH')}:/usr/sbin")
EDIT = f"/halstead{ENTER}{TAB}51000{TAB}3000"


@pytest.fixture
def ssh(tmp_path):
    """Gives the ssh command that runs the app in the test's folder."""
    if not (SSHD and shutil.which("ssh")):
        pytest.skip("OpenSSH is not installed")
    if os.geteuid() == 0 and not Path("/run/sshd").is_dir():
        pytest.skip("as root, sshd needs /run/sshd")
    for name in ("host", "user"):
        subprocess.run(
            ["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", tmp_path / name], check=True
        )
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    (tmp_path / "known").write_text(f"[127.0.0.1]:{port} {(tmp_path / 'host.pub').read_text()}")
    (tmp_path / "sshd.conf").write_text(
        f"ListenAddress 127.0.0.1:{port}\nHostKey {tmp_path}/host\nPidFile none\n"
        f"AuthorizedKeysFile {tmp_path}/user.pub\nAuthenticationMethods publickey\nStrictModes no\n"
    )
    server = [SSHD, "-D", "-e", "-f", tmp_path / "sshd.conf"]
    with subprocess.Popen(server, stderr=subprocess.PIPE, text=True) as process:
        try:
            assert any("listening" in line for line in process.stderr)
            folders = [
                f"{name}={os.environ[name]}" for name in ("XDG_STATE_HOME", "XDG_CONFIG_HOME")
            ]
            app = shlex.join(["env", *folders, f"PYTHONPATH={ROOT}", *FAULTCAST])
            options = [
                f"-oUserKnownHostsFile={tmp_path}/known",
                "-oIdentitiesOnly=yes",
                "-oBatchMode=yes",
            ]
            client = ["ssh", "-F", os.devnull, "-p", port, "-i", tmp_path / "user", *options]
            yield [*map(str, client), "127.0.0.1", f"cd {shlex.quote(str(tmp_path))} && exec {app}"]
        finally:
            process.terminate()


def test_work_survives_a_dropped_connection(ssh, tmp_path):
    with Terminal([ssh[0], "-t", *ssh[1:]]) as terminal:
        terminal.see("Commands")
        terminal.send(EDIT)
        terminal.see(" 17 ", "┤")
        terminal.resize(130, 40)
        terminal.see("─ Details ─")
        terminal.process.kill()
        terminal.until(lambda: any(recovery_folder().glob("*.toml")))
    with Terminal([ssh[0], "-t", *ssh[1:]]) as terminal:
        terminal.see("Recover unsaved work?")
        terminal.send(f"r{ctrl('s')}far{ENTER}q")
        assert terminal.exit_status() == 0 and terminal.is_restored()
    assert load(tmp_path / "far.toml").session.calculations[0].inputs["e_critical"] == "3000"


def test_with_no_terminal_it_points_to_the_commands(ssh):
    done = subprocess.run(ssh, stdin=subprocess.DEVNULL, capture_output=True, text=True)
    assert done.returncode == 2 and "ssh -t" in done.stderr and "faultcast outlook" in done.stderr
