"""A project under development, opened in the app."""

from datetime import date, timedelta
from pathlib import Path

from tests.terminal import ENTER, ESC
from tests.tui.driving import with_app


async def open_log(user, days):
    rows = (f"{date(2022, 1, 3) + timedelta(day)}\n" for day in days)
    Path("bugs.csv").write_text("created\n" + "".join(rows))
    await user.type(f"obugs.csv{ENTER}")
    await user.until(lambda: "% sure" in user.answer)


@with_app()
async def test_it_is_asked_about_13_weeks_and_a_key_plots_its_whole_history(user):
    await open_log(user, range(0, 1700, 2))
    assert user.session.calculations[0].inputs == {"horizon": "13 weeks"}
    assert "h whole history" in user.text and " 2023 " not in user.text
    await user.type(f"{ESC}h")
    assert "per quarter · h latest part" in user.text and "2023" in user.text
    await user.type("m")
    assert "more failures" in user.text.replace("bugs", "failures") and "in all" not in user.text


@with_app()
async def test_a_log_that_has_died_away_keeps_a_blank_horizon(user):
    await open_log(user, sorted([*range(40)] * 3 + [*range(40, 70)] + [80, 100, 150]))
    assert user.session.calculations[0].inputs == {}
