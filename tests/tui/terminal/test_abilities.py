import pytest

from tests.terminal import TERMINAL_SIGNS
from tui.terminal.abilities import finest_marker


@pytest.mark.parametrize(
    ("environment", "marker"),
    [
        ({"TERM": "xterm-256color"}, "blocks"),
        ({"TERM": "xterm-kitty"}, "braille"),
        ({"TERM": "xterm-256color", "LC_TERMINAL": "iTerm2"}, "braille"),
        ({"TERM": "xterm-256color", "VTE_VERSION": "7600"}, "braille"),
        ({"TERM": "linux"}, "ascii"),
    ],
)
def test_braille_only_where_it_is_known_to_show(environment, marker, monkeypatch):
    for name in TERMINAL_SIGNS:
        monkeypatch.delenv(name, raising=False)
    for name, value in environment.items():
        monkeypatch.setenv(name, value)
    assert finest_marker() == marker
