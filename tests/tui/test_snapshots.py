"""The main screens as plain text. After a wanted change, refresh them and read the diff:

REFRESH_SNAPSHOTS=1 pytest tests/tui/test_snapshots.py
"""

import os
from pathlib import Path

import pytest

from tests.terminal import DOWN, ENTER, TAB
from tests.tui.driving import on_a_fixed_day, with_app
from tui.state.start import Start

FOLDER = Path(__file__).with_name("snapshots")
EXAMPLE = f"E{ENTER}"
SMALL, LARGE = (80, 24), (160, 48)
SCREENS = {
    "welcome": (SMALL, ""),
    "outlook": (SMALL, f"{DOWN}{TAB * 4}1 a week"),
    "outlook-large": (LARGE, EXAMPLE + DOWN),
    "outlook-ascii": ((60, 16), f"{DOWN}v"),
    "parts": (SMALL, f"{EXAMPLE}{DOWN}b"),
    "board": (SMALL, f"{EXAMPLE}{DOWN}B"),
    "overview": (SMALL, EXAMPLE),
    "requirement": (SMALL, f"{DOWN}m10"),
    "undecided": (SMALL, f"{DOWN}m10{ENTER}g"),
    "bad-input": (SMALL, f"/musa{ENTER}{TAB * 2}x"),
    "centre-radius": (LARGE, f"/musa{ENTER}vvv"),
}


@pytest.mark.parametrize("name", SCREENS)
def test_the_screen_is_as_its_snapshot(name, tmp_path, monkeypatch):
    size, keys = SCREENS[name]

    @with_app(lambda: Start(ascii=name.endswith("ascii")), size)
    async def compare(user):
        for step in keys.replace(ENTER, f"{ENTER}\n").split("\n"):
            await user.type(step)
        shown = "".join(row.rstrip() + "\n" for row in user.text.split("\n"))
        if os.environ.get("REFRESH_SNAPSHOTS"):
            (FOLDER / f"{name}.txt").write_text(shown, "utf-8")
        assert shown == (FOLDER / f"{name}.txt").read_text("utf-8")

    with on_a_fixed_day():
        compare(tmp_path, monkeypatch)
