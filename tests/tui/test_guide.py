"""The guide's keys do what it says, and the table of keys is the real bindings."""

from pathlib import Path

import sessions
from tests.terminal import DOWN, ENTER, ESC, ROOT, TAB
from tests.tui.driving import with_app
from tui.actions.bindings import COMMANDS
from tui.state.start import Start
from tui.widgets.status_bars import key_name

GUIDE = (ROOT / "docs" / "guide.md").read_text("utf-8")
NAMED = {"Tab": TAB, "Esc": ESC, "Enter": ENTER, "Down": DOWN}
FOUND = 24, 19, 21, 14, 12, 13, 7, 8, 4, 5, 2, 2


def steps(heading):
    """The first column of that section's table, as keys to send."""
    section = GUIDE.split(f"## {heading}\n")[1].split("\n## ")[0]
    for row in [line for line in section.split("\n") if line.startswith("| ")][2:]:
        parts = row.split("|")[1].split("`")
        yield "".join(
            part if typed % 2 else "".join(NAMED[word] for word in part.split())
            for typed, part in enumerate(parts)
        )


def on_a_log():
    rows = "".join(f"{week},{found}\n" for week, found in enumerate(FOUND, 1))
    Path("defects.csv").write_text(f"Week,Defects found\n{rows}")
    return Start(data_file=Path("defects.csv"))


@with_app(on_a_log)
async def test_from_a_log_to_a_release_decision(user):
    for keys in steps("From a log to a release decision"):
        await user.type(keys)
    assert "✓ MET At most 60 more" in user.answer and "1 a week" in user.answer
    (saved,) = sessions.load("session.toml").session.calculations
    assert saved.inputs == {"horizon": "4 weeks", "target_intensity": "1 a week"}
    assert "At most 60 more" in Path("session.html").read_text("utf-8")


@with_app(lambda: Start(data_file=ROOT / "sessions" / "examples" / "simulated-bugs.csv"))
async def test_from_an_export_to_a_ship_date(user):
    keys = "".join(steps("From an export to a ship date"))
    await user.type(keys)
    assert len(keys.replace(DOWN, "j")) < 15
    assert "✓ MET Release 4.2, on 22 Jan 2027" in user.answer
    assert "Ship on 28 Dec 2026" in user.answer and "Watch storage" in user.answer
    assert ">storage !" in user.text


@with_app()
async def test_a_quick_estimate(user):
    for keys in steps("A quick estimate"):
        await user.type(keys)
    assert "3.08" in user.answer and "5.28" in user.answer and "How much narrower" in user.text
    assert sessions.load("session.toml").session == user.session


def test_the_table_of_keys_is_the_real_bindings():
    page = (ROOT / "docs" / "keys.md").read_text("utf-8")
    for command in (command for group in COMMANDS.values() for command in group):
        keys = ", ".join(f"`{key_name(key)}`" for key in command.keys.split(",") if key)
        assert f"| {keys or 'palette'} | {command.title} |" in page
