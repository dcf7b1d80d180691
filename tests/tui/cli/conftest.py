import io
import sys

import pytest

from tests.tui.cli.samples import LOG
from tui.cli import main


@pytest.fixture
def cli(capsys, monkeypatch, tmp_path):
    """Runs a command in a folder that holds log.csv. Gives its status, output and errors."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "log.csv").write_text(LOG)

    def run(*words, stdin=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        return main(words), *capsys.readouterr()

    return run
