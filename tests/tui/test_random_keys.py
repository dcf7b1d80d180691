import asyncio
import random
from pathlib import Path

import pytest

from sessions.examples.library import examples
from tests.terminal import BACKSPACE, DOWN, ENTER, ESC, F1, LEFT, RIGHT, TAB, UP, ctrl
from tests.tui.driving import drive
from tui.actions.bindings import COMMANDS
from tui.state.start import Start
from tui.widgets.lines import Lines
from tui.workbench.action_runner import ActionRunner

# No "/" or "~" is typed into a dialog, so every file that the keys name is in the test's folder.
LETTERS = [
    key for group in COMMANDS.values() for c in group for key in c.keys.split(",") if len(key) == 1
]
MOVES = [
    DOWN,
    DOWN,
    UP,
    LEFT,
    RIGHT,
    TAB,
    TAB,
    ENTER,
    ENTER,
    ESC,
    ESC,
    "\x1b[Z",
    "\x1b[6~",
    "\x1b[F",
]
CHORDS = [F1, "\x1bOQ", "\x1bOR", "\x1bOS", "\x1b[3~", BACKSPACE, *map(ctrl, "sozypnd")]
TEXT = [*"0123456789", " +- ", "%", ";", "[", "]", "é", "中", '"', "log.csv", "odd.csv"]
PASTES = [f"\x1b[200~{text}\x1b[201~" for text in ("1\t5\n2\t3", "T,FC\n1,4\n2,1", "x\ny", "7")]
KEYS = [*LETTERS, *MOVES * 4, *CHORDS, *TEXT, *PASTES]
SIZES = [(80, 24), (60, 16), (200, 60), (61, 40), (100, 17), (59, 20), (8, 3), (1, 1)]
PRESSES = 500


@pytest.mark.parametrize("seed", range(4))
def test_random_keys_and_resizes_crash_nothing(seed, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("log.csv").write_text("T,FC\n1,9\n2,7\n3,4\n4,4\n5,1\n")
    Path("odd.csv").write_text("Created\n03/04/25\n05/06/25\n")
    chance, unexpected, screens = random.Random(seed), [], set()
    show_error = ActionRunner._show_error

    async def record(self, title, text):
        unexpected.extend([text] * title.startswith("Unexpected"))
        await show_error(self, title, text)

    monkeypatch.setattr(Lines, "_built", lambda self, *size: self._build(*size))  # no safety net
    monkeypatch.setattr(ActionRunner, "_show_error", record)
    monkeypatch.setattr("textual.app.App.exit", lambda *_, **__: None)  # go on past Quit

    async def hammer(user):
        if seed % 2:
            user.bench.workspace.begin(
                next(s for s in examples().values() if len(s.calculations) > 4)
            )
            user.bench.changed()
        for _ in range(PRESSES // 5):
            for key in chance.choices(KEYS, k=5):
                user.send(key)
            await user.wait(for_results=False)
            if chance.random() < 0.1:
                await user.pilot.resize_terminal(*chance.choice(SIZES))
            screens.add(type(user.app.screen).__name__)
            assert "unexpected error" not in user.text
        await user.wait()
        assert user.app.is_running

    asyncio.run(drive(hammer, Start(ascii=seed == 3), (80, 24)))
    assert not unexpected and len(screens) >= 5
