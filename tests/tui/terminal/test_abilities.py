import pytest

from sessions.storage.settings import Settings
from tests.terminal import TERMINAL_SIGNS
from tui.state.appearance import Appearance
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


@pytest.mark.parametrize(
    ("colours", "chosen", "theme"),
    [
        ("0;15", "", "light"),
        ("0;default;7", "", "light"),
        ("15;0", "", "dark"),
        ("7;8", "", "dark"),
        ("nonsense", "", "dark"),
        ("0;15", "dark", "dark"),
    ],
)
def test_the_theme_follows_colorfgbg_unless_one_was_chosen(colours, chosen, theme, monkeypatch):
    monkeypatch.delenv("NO_COLOR", raising=False)
    monkeypatch.setenv("TERM", "xterm-256color")
    monkeypatch.setenv("COLORFGBG", colours)
    assert Appearance(Settings(theme=chosen)).theme == theme
