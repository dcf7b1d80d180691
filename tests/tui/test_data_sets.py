"""Importing, filtering and editing data in the app."""

from pathlib import Path

import pytest

from sessions import Calculation, DataSet, Session
from sessions.document.data_warnings import open_doubts
from sessions.storage.session_file import SessionFile
from tests.sessions.repositories import Repository, needs_git
from tests.tui.driving import with_app
from tui.state.pasted_cells import plain_block, typed_block
from tui.state.start import Start
from tui.views.reader_words import in_app_words

ENTER, TAB, ESC, DOWN, RIGHT, F2 = "\r", "\t", "\x1b", "\x1b[B", "\x1b[C", "\x1bOQ"

JIRA = """Issue key,Issue Type,Priority,Created,Resolved
P-1,Bug,High,2026-03-02 09:00,2026-03-04 10:00
P-2,Task,Low,2026-03-03 09:00,
P-3,Bug,Low,2026-03-05 09:00,
P-4,Bug,High,2026-03-09 06:00,2026-03-10 10:00
"""


def opened(*data_sets, model="secondary"):
    calculation = Calculation("Mine", model, data=data_sets[-1].name if data_sets else "")
    session = Session(data_sets=data_sets, calculations=[calculation])
    return lambda: Start(file=SessionFile(Path("s.toml"), session, ""))


@with_app()
async def test_a_mixed_export_asks_for_its_types_and_its_unit(user):
    Path("jira.csv").write_text(JIRA)
    await user.type(f"ojira.csv{ENTER}")
    assert "[x] Bug 3" in user.text and "[ ] Task 1" in user.text and "--" not in user.text
    await user.type(f"{DOWN}{DOWN}{ENTER}hours{ENTER}{F2}")
    assert user.session.data_sets[0].data.times == (9, 81, 174)
    await user.type(f"{ESC}Dseverity{ENTER}{DOWN} {ENTER}")
    assert user.session.data_sets[0].data.times == (9, 174)
    Path("jira.csv").write_text(f"{JIRA}P-5,Bug,High,2026-03-10 00:00,\n")
    await user.type(f"Drefresh{ENTER}")
    assert user.session.data_sets[0].data.times == (9, 174, 192)
    await user.type(f"e{RIGHT * 2}Bug; or not")
    assert "2026-03-02 09:00" in user.text
    assert user.session.data_sets[0].data.types[0] == "Bug; or not"


@with_app()
async def test_a_question_shows_what_each_answer_gives_and_takes_a_unit(user):
    await user.paste("2\n5\n9\n20\n")
    assert "4 failures" in user.text and "--shape" not in user.text
    await user.type(f"{ENTER}{DOWN}h{ENTER}{F2}")
    assert user.session.data_sets[0].time_unit == "hours"


DOUBTED = DataSet("Second", "counts", "1; 9\n2; 4\n", warnings="Cut short.", doubts="Cut short.")


@with_app(opened(DataSet("First", "counts", "1; 2\n"), DOUBTED))
async def test_d_starts_on_the_data_on_view_and_accepts_a_warning(user):
    await user.type(f"/Mine{ENTER}{ESC}")
    await user.type(f"D{ENTER}accept{ENTER}a")
    assert not open_doubts(user.session.data_sets[1])
    assert user.session.data_sets[1].warnings == "Cut short."


@with_app(opened(DataSet("Log", "counts", "1; 9\n2; 4\n3; 2\n")))
async def test_enter_stays_in_its_column_or_returns_to_where_the_row_began(user):
    await user.type(f"Dedit{ENTER}{RIGHT}8{ENTER}5{ENTER}3{ENTER}")
    assert user.session.data_sets[0].rows == "1; 8\n2; 5\n3; 3\n"
    await user.type(f"\x1b[D4{TAB}2{ENTER}5{TAB}1{ENTER}{ESC}")
    assert user.session.data_sets[0].lines[3:] == ["4; 2", "5; 1"]
    await user.type(f"Dadd a col{ENTER}effort{ENTER}Test hours{ENTER}Dedit{ENTER}{RIGHT * 2}")
    await user.paste("10\n20\n30\n20\n7,5")
    assert user.session.data_sets[0].data.efforts == (("Test hours", (10, 20, 30, 20, 7.5)),)


@with_app(opened(model="staged"))
async def test_a_column_pasted_into_a_list_table_fills_it(user):
    await user.type(f"/Mine{ENTER}{ESC}")
    await user.type("e")
    await user.paste("60\n40\n30\n")
    await user.type(RIGHT)
    await user.paste("2\n1\n0\n")
    assert user.session.calculations[0].inputs == {"tests": "60; 40; 30", "failures": "2; 1; 0"}


@pytest.mark.parametrize(
    ("text", "block"),
    [
        ("Share\n0,7\n0,3\n", [["0,7"], ["0,3"]]),
        ("60,2\r\n40,1", [["60", "2"], ["40", "1"]]),
        ("1; 2; 3", [["1"], ["2"], ["3"]]),
        ("0.7 +- 3%\t[1; 2]", [["0.7 +- 3%", "[1; 2]"]]),
    ],
)
def test_a_paste_into_a_table_of_inputs(text, block):
    assert typed_block(text, ["Share", "Rate"]) == block


@pytest.mark.parametrize(
    ("text", "block"),
    [
        ("2026-03-02 09:00\t\tNew feature", [["2026-03-02 09:00", "", "New feature"]]),
        ("1 5\n2 3", [["1", "5"], ["2", "3"]]),
        ("200,3\n400,5", None),
        ("Week\tBugs\n1\t5", None),
    ],
)
def test_only_plain_cells_bypass_the_reader(text, block):
    assert plain_block(text, [False, False, True]) == block


def test_a_stored_warning_names_a_field_and_a_key():
    assert in_app_words("Set --end.").startswith("Set [End]. Press D")
    shallow = "Run `git fetch --unshallow --tags`."
    assert in_app_words(shallow) == shallow


@needs_git
@with_app()
async def test_a_repository_is_imported_and_refreshed(user):
    repository = Repository(Path("shop"))
    repository.commit("2026-03-02T12:00", "fix: the total")
    await user.type(f"ishop{ENTER}")
    assert "dates of fixes" in user.text
    await user.type(F2)
    repository.commit("2026-03-04T12:00", "fix: the tax")
    await user.type(f"{ESC}Drefresh{ENTER}")
    assert [(d.name, d.data.times) for d in user.session.data_sets] == [("shop", (0.5, 2.5))]


@with_app()
async def test_duplicates_are_left_out_in_one_step(user):
    rows = (f"P-{n},2026-03-0{n} 09:00,{'Fixed' if n % 3 else 'Duplicate'}\n" for n in range(1, 8))
    Path("jira.csv").write_text("Key,Created,Resolution\n" + "".join(rows))
    await user.type(f"ojira.csv{ENTER}")
    assert user.session.data_sets[0].data.failures == 7
    await user.type(f"{ESC}Dduplicates{ENTER}")
    (data_set,) = user.session.data_sets
    assert data_set.data.failures == 5 and "not yet triaged" in data_set.warnings


@with_app()
async def test_measured_code_can_do_without_its_tests(user):
    for name in ("a.py", "test_a.py"):
        Path(name).write_text("a = 1\n")
    await user.type(f"M{ENTER}")
    assert "50% is tests" in user.text and "--" not in user.text
    await user.type(f"{ESC}Dleave{ENTER}test_*{ENTER}")
    assert user.session.data_sets[0].data.files == ("a.py",)
