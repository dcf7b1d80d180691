"""The strip across the top, and the form below it, on a model made for the purpose."""

import threading
from dataclasses import replace
from unittest.mock import patch

import pytest

from domain.core.contract import Input, Kind, UsualRequirement
from domain.core.result import Column, Result, Table, Tone
from domain.core.value import Doubt, RangeKind, Value
from domain.methods import halstead
from sessions import Calculation, Session
from sessions.document.session import SavedValue
from tests.terminal import DOWN, ENTER, ESC, TAB
from tests.tui.driving import opened, with_app

OPEN = f"/halstead{ENTER}"
WORDY = "Another thing is worth knowing, and it takes more than one line of the screen to say it."
calls = []


def compute(arguments, context):
    calls.append(arguments)
    n = arguments["n"]
    doubts = (Doubt("odd", "the log is odd", "Look at it."),) * (n == 7)
    bugs = Value("bugs", "Bugs", n, n - 1, n + 1, RangeKind.PREDICTION, 0.9, headline=True)
    values = [replace(bugs, doubts=doubts, outcomes=(n - 1, n, n, n + 1))]
    values.append(replace(bugs, name="later", label="Later", value=n + 0.5, headline=False))
    if arguments["target"]:
        values.append(Value("when", "When", 5, says=f"Under {arguments['target']:g} by May."))
    return Result(
        tuple(values),
        summary=("The first thing.", WORDY, WORDY + " Twice."),
        warnings=(f"The gravest warning. {WORDY}", "A lesser warning."),
        tables=(Table("t", "Rows", (Column("x", "X"),), ((1.5,), (22.25,)), chosen=1),),
        tone=Tone.BAD if n > 50 else Tone.GOOD,
        badge="rising" if n > 50 else "falling",
        defaults={"span": "13 weeks"},
    )


MODEL = replace(
    halstead.MODEL,
    inputs=(
        Input("n", "Number", "how many", Kind.NUMBER, example="10"),
        Input("target", "Target", "a rate", Kind.NUMBER, required=False, answer="when"),
        Input("span", "Span", "how far", Kind.NUMBER, required=False),
        Input("shares", "Shares", "a list", Kind.RANGES, required=False, blank="all alike"),
        Input("odd", "Seldom", "a rare one", Kind.NUMBER, required=False, rare=True),
    ),
    compute=compute,
    revision=2,
    settle=None,
    usual_requirements=(
        UsualRequirement("At most {} more bugs", "bugs <= {}"),
        UsualRequirement("At least {} later", "later >= {}"),
        UsualRequirement("Quiet within {}", "when <= {}"),
        UsualRequirement("Never on offer {}", "absent <= {}"),
    ),
)


@pytest.fixture(autouse=True)
def made_up_model(monkeypatch):
    monkeypatch.setattr(halstead, "MODEL", MODEL)


def saved(revision):
    results = {"bugs": SavedValue(33, 32, 34)}
    own = Calculation("A", "halstead", {"n": "10"}, results=results, revision=revision)
    return Session(calculations=(own,))


@with_app()
async def test_good_and_bad_news_differ_without_colour(user):
    await user.type(OPEN)
    assert user.answer.startswith("✓ FALLING Bugs: 10 (9")
    await user.type(f"{TAB}60")
    assert user.answer.startswith("✗ RISING Bugs: 60 (59")


@pytest.mark.parametrize("size", [(60, 16), (80, 24), (100, 30), (160, 48)])
def test_the_verdict_the_figure_the_target_and_the_top_warning_are_all_on_view(
    size, tmp_path, monkeypatch
):
    @with_app(size=size)
    async def check(user):
        await user.type(f"{OPEN}m10{ENTER}{TAB}{TAB}2")
        for part in (
            "? UNDECIDED",
            "10 more bugs: 75% likely",
            "Bugs",
            "Under 2 by May",
            "gravest",
        ):
            assert part in user.answer
        await user.type(f"{ESC}gz")
        assert "A lesser warning" in user.text and "The gravest warning" in user.text

    check(tmp_path, monkeypatch)


@with_app()
async def test_a_doubt_and_its_remedy_stand_beside_the_verdict(user):
    await user.type(f"{OPEN}m100{ENTER}{TAB}7")
    assert all(part in user.answer for part in ("UNDECIDED", "the log is odd", "Look at it."))


@with_app()
async def test_requirements_are_chosen_in_words_added_replaced_typed_and_removed(user):
    await user.type(f"{OPEN}m{ENTER}")
    assert "At most ___ more bugs" in user.text and "Type the limit first" in user.text
    for keys, requirement in (
        ("20", "bugs <= 20"),
        (f"m{DOWN}3", "bugs <= 20 and later >= 3"),
        ("mbugs<5", "later >= 3 and bugs<5"),
        (f"m{DOWN * 3}", ""),
    ):
        await user.type(keys + ENTER)
        assert user.session.calculations[0].requirement == requirement


@with_app()
async def test_a_requirement_on_a_missing_figure_says_which_input_it_needs(user):
    await user.type(f"{OPEN}m{DOWN * 2}9{ENTER}")
    assert "Fill in Target first" in user.text and "Never on offer" not in user.text
    await user.type(f"{ESC}{TAB}{TAB}2{ESC}m{DOWN * 2}9{ENTER}")
    assert user.session.calculations[0].requirement == "when <= 9"


@with_app()
async def test_arrows_and_clicks_go_to_the_field_that_is_there(user):
    async def click(words):
        y, row = next((y, row) for y, row in enumerate(user.text.split("\n")) if words in row)
        place = f"\x1b[<0;{row.index(words) + 1};{y + 1}"
        await user.type(f"{place}M{place}m")

    form = user.bench.panes.form
    await user.type(f"{OPEN}{TAB}{DOWN}")
    assert form.active.label == "Span"
    await click("all alike")
    assert form.active.label == "Shares"
    await click("2 more")
    assert form.active.label == "Seldom"


@with_app()
async def test_blanks_show_their_defaults_and_rare_inputs_fold(user):
    await user.type(OPEN)
    assert "[13 weeks" in user.text and "[all alike" in user.text and "▸ 2 more" in user.text
    assert "Seldom" not in user.text
    await user.fill("odd", "4")
    await user.type(f"{ESC}/musa{ENTER}{OPEN[:-1]}{ENTER}")
    assert user.field("Seldom").text == "4" and "▸ 1 more" in user.text


@with_app()
async def test_a_column_pasted_into_a_list_fills_it(user):
    await user.type(OPEN)
    for pasted in ("0,7\n0,2 +- 1%\n0.1\n", "Share\n0,7\n0,2 +- 1%\n0.1", "0,7\t0,2 +- 1%\t0.1"):
        await user.fill("shares", "")
        await user.paste(pasted)
        assert user.session.calculations[0].inputs["shares"] == "0,7; 0,2 +- 1%; 0.1"
    await user.paste("T,FC\n1,4\n2,1")
    assert "Import" in user.text


@with_app(size=(160, 48))
async def test_figures_line_up_under_one_caveat_and_the_chosen_row_is_marked(user):
    await user.type(f"{OPEN}{TAB * 2}3{ESC}t")
    rows = user.text.split("\n")[8:]
    later, when = (next(r for r in rows if f" {name}  " in r) for name in ("Later", "When"))
    assert later.index("10.5") == when.index("5") and sum("90% sure" in r for r in rows) == 1
    assert not any(" Bugs  " in row for row in rows)  # the answer above has it
    assert "► 22.25" in user.text and "   1.50" in user.text


@with_app(size=(160, 48))
async def test_ranges_line_up_where_details_has_every_figure(user):
    await user.type(f"{OPEN}gz")
    rows = user.text.split("\n")
    bugs, later = (next(r for r in rows if f" {name}  " in r) for name in ("Bugs", "Later"))
    assert bugs.index("(9") == later.index("(9")


@with_app()
async def test_a_rename_recalculates_nothing(user):
    await user.type(f"{OPEN}a")
    calls.clear()
    await user.type(f"rOther{ENTER}")
    assert "Bugs: 10" in user.answer and not calls


@with_app(opened(saved(revision=1)))
async def test_a_result_of_an_older_method_shows_both_values(user):
    for keys in ("", DOWN):
        await user.type(keys)
        words = user.words
        assert "Recomputed by a newer method" in words and "33 (32" in words and "10 (9" in words
        assert "DIFFERS" not in words


@with_app()
async def test_saved_results_show_at_once_and_marked_until_they_are_checked(user):
    go_on = threading.Event()
    slow = replace(MODEL, compute=lambda *given: go_on.wait(60) and compute(*given))
    with patch.object(halstead, "MODEL", slow):
        opened(saved(revision=2))()
        for keys in (f"os.toml{ENTER}", DOWN):
            user.send(keys)
            await user.wait(for_results=False)
            assert "AS SAVED" in user.text and "33 (32" in user.text and "checked" in user.text
        go_on.set()
        await user.wait()
    assert "Differs from the saved result" in user.answer and "AS SAVED" not in user.text
