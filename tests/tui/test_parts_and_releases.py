"""Parts, limits by severity and the board, by keyboard on the bundled export."""

from sessions import load
from tests.terminal import BACKSPACE, DOWN, ENTER, ESC, ROOT, TAB
from tests.tui.driving import with_app
from tui.state.start import Start

EXPORT = ROOT / "sessions" / "examples" / "simulated-bugs.csv"
on_the_export = with_app(lambda: Start(data_file=EXPORT))


def inputs(user):
    return user.session.calculations[0].inputs


@on_the_export
async def test_enter_lists_a_parts_bugs_and_one_key_narrows_the_screen(user):
    await user.type(f"b{ENTER}")
    assert "storage: 8 open" in user.text and "Models" not in user.text
    assert "SIMULATED-896 0 Blocker Data lost on a full disk" in " ".join(user.text.split())
    await user.type("f")
    assert inputs(user)["part"] == "storage" and "storage: about" in user.answer
    await user.type(f"ub{DOWN}f")
    assert inputs(user)["part"] == "billing"


@on_the_export
async def test_b_goes_through_the_ways_to_split(user):
    for heading in ("Component", "Severity", "Release", "Component"):
        await user.type("b")
        assert f"{heading} Open Recent" in user.words


@on_the_export
async def test_m_offers_the_severities_in_order_and_removes_one_limit(user):
    await user.type("m")
    places = [user.text.index(f"___ {name} open") for name in ("Blocker", "Critical", "Minor")]
    assert places == sorted(places)
    await user.type(f"{DOWN}1{ENTER}m{DOWN}0{ENTER}m{DOWN * 2}3{ENTER}")
    assert user.session.calculations[0].requirement == "open[Blocker] <= 0 and open[Critical] <= 3"
    await user.type(f"m{DOWN * 30}{ENTER}")
    assert user.session.calculations[0].requirement == "open[Blocker] <= 0"


@on_the_export
async def test_limits_are_for_release_day_in_whichever_order_they_are_set(user):
    await user.type(f"m{DOWN}0{ENTER}B{ENTER}")
    assert inputs(user) == {"release": "4.2"} and "open on 22 Jan 2027" in user.answer


@on_the_export
async def test_a_date_is_typed_on_the_board_and_a_bad_one_changes_nothing(user):
    await user.type(f"B2027-02-151{BACKSPACE}{ENTER}")
    assert user.session.data_sets[0].release_dates["4.2"] == "2027-02-15"
    assert "4.2 15 Feb 2027" in user.words
    before = user.session
    await user.type(f"enext friday{ENTER}")
    assert user.session is before and '"next friday" is not a date' in user.text
    await user.type(f"2030{ESC}")
    assert user.session is before and user.bench.panes.is_at("plot")


@on_the_export
async def test_release_is_picked_and_ship_dates_lists_the_releases(user):
    await user.type(f"{TAB * 3}4.1{ENTER}")
    assert inputs(user)["release"] == "4.1"
    await user.type(f"{TAB}{ENTER}")
    assert "1 4.2 2027-01-22 " in " ".join(user.text.split())
    await user.type(f"18 Aug 2026{ENTER}soon{ESC}")
    dates = user.session.data_sets[0].release_dates
    assert (dates["4.1"], dates["4.0"]) == ("2026-08-18", "2026-04-06")


@on_the_export
async def test_looking_and_quitting_asks_nothing(user):
    assert "▸Failure log" in user.text and "At most" not in user.text
    await user.type(f"B{ENTER}bfq")
    assert user.app._exit


@with_app(lambda: Start(load(EXPORT.with_name("0-ship.toml")), read_only=True))
async def test_going_through_a_saved_sessions_parts_is_only_looking_too(user):
    await user.type(f"{DOWN}bfB{DOWN}{ENTER}q")
    assert user.app._exit


@on_the_export
async def test_a_limit_is_work_that_quitting_asks_about(user):
    await user.type(f"m{DOWN}0{ENTER}B{ENTER}q")
    assert "Unsaved changes" in user.text


@with_app(lambda: Start(data_file=EXPORT), size=(120, 40))
async def test_the_main_figure_is_said_once_and_rates_have_one_unit(user):
    forecast = user.result["forecast"]
    assert user.text.count(f"{forecast.low:.0f} to {forecast.high:.0f}") == 1
    assert "a month" in user.answer and "per day" not in user.text


@with_app(lambda: Start(data_file=EXPORT, ascii=True), size=(60, 16))
async def test_the_board_keeps_its_verdicts_on_the_smallest_screen(user):
    await user.type(f"m{DOWN}0{ENTER}B")
    assert "Verdict" in user.text and " met" in user.text
