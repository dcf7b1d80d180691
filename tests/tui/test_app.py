import threading
from dataclasses import replace
from pathlib import Path
from unittest.mock import patch

from pytest import approx

from domain import CATALOGUE, get_model
from domain.methods import halstead
from sessions import Calculation, Session, load, save, with_results
from sessions.document.session import SavedValue
from sessions.storage.settings import Settings
from sessions.storage.user_folders import state_folder
from tests.terminal import BACKSPACE, DOWN, ENTER, ESC, F1, LEFT, RIGHT, TAB, UP, ctrl
from tests.tui.driving import opened, with_app
from tui.actions.bindings import COMMANDS
from tui.state.workspace import Workspace

HALSTEAD = f"/halstead{ENTER}"
LOG = "T,FC\n1,24\n2,19\n3,21\n4,14\n5,12\n6,13\n7,7\n8,8\n9,4\n10,5\n11,2\n12,2\n"


def names(user):
    return [calculation.name for calculation in user.session.calculations]


SUM = with_results(
    Session("Mine", calculations=(Calculation("Sum", "calculator", {"expression": "1+1"}),))
)


@with_app()
async def test_browsing_shows_every_model_with_an_answer_and_a_plot_and_adds_nothing(user):
    assert "How reliable is your software" in user.answer
    for entry in CATALOGUE:
        await user.type(DOWN)
        if user.bench.workspace.place.kind == "group":
            assert entry.title in user.text and get_model(entry.id).purpose[:30] in user.text
            await user.type(ENTER)
        assert user.bench.on_view.model == entry.id and f"─ {entry.title} " in user.text
        assert user.result.plots[0].title in user.text and user.bench.panes.plot.size.height >= 9
        assert "unexpected" not in user.text and user.answer
    assert user.session == Session() and "untitled *" not in user.text


@with_app()
async def test_a_group_folds_and_a_search_unfolds_it(user):
    await user.type(f"/laprie{ENTER}{LEFT}")
    group = user.bench.workspace.place.name
    assert f"│▸{group}" in user.text and "Laprie" not in sidebar(user)
    await user.type(f"/laprie{ENTER}")
    assert f"▾{group}" in sidebar(user) and ">Laprie" in sidebar(user)


def sidebar(user):
    return "\n".join(row[:20] for row in user.text.split("\n"))


@with_app()
async def test_a_bad_input_is_explained_and_the_last_result_stays_marked(user):
    await user.type(f"{HALSTEAD}{TAB}51000{TAB}3000")
    assert "17" in user.answer and "untitled *" in user.text
    await user.paste("+-4000")
    assert "must be above 0" in user.text and "OUT OF DATE" in user.answer and "17" in user.answer
    await user.type(f"{ctrl('s')}half{ENTER}")
    assert load("half.toml").session.calculations[0].inputs["e_critical"] == "3000+-4000"


@with_app()
async def test_an_old_answer_never_overwrites_a_newer_one_or_passes_for_its_verdict(user):
    entered, go_on = threading.Event(), threading.Event()

    def slow(arguments, context):
        entered.set()
        go_on.wait(60)
        return real.compute(arguments, context)

    real = halstead.MODEL
    await user.type(f"{HALSTEAD}merrors<=5{ENTER}{TAB}3000{TAB}3000")
    assert "✓ MET" in user.answer
    with patch.object(halstead, "MODEL", replace(real, compute=slow)):
        user.send(BACKSPACE)
        await user.until(entered.is_set)
        user.send(BACKSPACE)
        await user.wait(for_results=False)
        assert user.session.calculations[0].inputs["e_critical"] == "30"  # keys work meanwhile
        await user.until(lambda: "CALCULATING" in user.answer)
        assert "MET" not in user.answer
        go_on.set()
        await user.wait()
    assert "100" in user.answer and "✗ NOT MET" in user.answer


@with_app()
async def test_a_fault_is_shown_in_its_pane_and_logged(user):
    with patch.object(halstead, "MODEL", replace(halstead.MODEL, compute=lambda *_: 1 / 0)):
        await user.type(HALSTEAD)
    assert "ZeroDivisionError" in user.answer and "faults.log" in user.answer
    with patch("tui.plots.text_plot.Drawing", lambda *_: [][0]):
        await user.type(f"/musa{ENTER}")
    assert "0.025" in user.answer and "IndexError" in user.text
    with patch("tui.actions.calculations.add", lambda _: {}["gone"]):
        await user.type("a")
    log = (state_folder() / "faults.log").read_text()
    assert "KeyError" in user.text and "KeyError" in log and "IndexError" in log


@with_app()
async def test_add_rename_duplicate_reorder_delete_and_undo_it_all(user):
    await user.type(f"{HALSTEAD}ar[/x] <b>{ENTER}damusa{ENTER}K")
    assert names(user) == ["[/x] <b>", "Musa basic", "[/x] <b> 2"] and "[/x] <b> 2" in user.text
    await user.type("x")
    final = user.session
    assert names(user) == ["[/x] <b>", "[/x] <b> 2"]
    await user.type("u" * 6)
    assert user.session == Session() and "untitled *" not in user.text
    await user.type("U" * 6)
    assert user.session == final


@with_app(opened(SUM))
async def test_ctrl_s_in_an_editor_saves(user):
    await user.type(f"Nhello{ctrl('s')}")
    assert load("s.toml").session.notes == "hello"


@with_app(
    opened(
        Session(
            calculations=(
                Calculation("A", "halstead", {"volum": "1", "volume": "6", "e_critical": "3"}),
            )
        )
    )
)
async def test_a_misspelt_input_can_be_cleared(user):
    await user.type(DOWN)
    await user.type(f"{TAB}{BACKSPACE}")
    await user.type(BACKSPACE * 2)
    assert user.session.calculations[0].inputs == {"volume": "6", "e_critical": "3"}


@with_app()
async def test_a_long_read_shows_progress_and_can_be_cancelled(user):
    def endless(path, options, progress):
        while True:
            progress(0.5, "")
            threading.Event().wait(0.005)

    Path("log.csv").write_text(LOG)
    with patch("sessions.importing.read_file", endless):
        user.send(f"olog.csv{ENTER}")
        await user.until(lambda: "50%, Esc cancels" in user.text)
        await user.type(ESC)
    assert user.session == Session() and "Esc cancels" not in user.text


@with_app(size=(120, 40))
async def test_a_fit_is_carried_over_with_its_basis(user):
    Path("log.csv").write_text(LOG)
    await user.type(f"olog.csv{ENTER}/growth{ENTER}")
    assert "f Carry over" in user.text
    await user.type(f"fmusa{ENTER}")
    assert "confidence intervals" in user.session.calculations[-1].basis
    assert "if the ranges behind it hold" in user.answer and "guaranteed range" not in user.text


@with_app()
async def test_source_is_measured_and_carried_over_with_one_key(user):
    Path("code").mkdir()
    Path("code/a.py").write_text("def double(x):\n    return 2 * x + 1\n")
    await user.type(f"Mcode{ENTER}")
    assert "Press f" in user.answer and "f Carry over" in user.text
    await user.type("f")
    assert user.bench.on_view.inputs["volume"] == '"Source size".volume' and user.result


@with_app()
async def test_inputs_link_to_results_and_variables(user):
    await user.type(f"/program{ENTER}a")
    await user.type(f"pvariables{ENTER}n{TAB}3{ESC}{HALSTEAD}{TAB}\x1bOSvolume{ENTER} * n")
    assert user.session.calculations[1].inputs["volume"] == '"Program length".volume * n'
    errors = user.bench.answers.latest(user.session.calculations[1]).result["errors"]
    assert errors.low == approx(3 * 1925.832 / 3500)
    await user.type(f"{ESC}pvariables{ENTER}count{ESC}")
    assert user.session.calculations[1].inputs["volume"] == '"Program length".volume * count'
    assert "count" in user.text  # a long input wraps, and is never cut


@with_app(size=(120, 40))
async def test_views_cursor_ranges_help_and_comparison(user):
    await user.type(f"/musa{ENTER}ac")
    assert "0.03622 +- 0.0111" in user.text and Settings.load().ranges == "centre"
    await user.type(f"cz{RIGHT}")
    assert "200:" in user.text
    await user.type("vv")
    assert "How much narrower" in user.text
    await user.type("v")
    assert "centre-radius" in user.text and "├──" in user.text
    await user.type(f"{ESC}{F1}")
    assert "z(t) = exp" in user.text and "Assumptions" in user.text
    await user.type(f"{ESC}d{TAB}{TAB}20{ESC}C")
    assert "A: Musa basic 2" in user.text and "B centre" in user.text


TAMPERED = Calculation(
    "Sum",
    "calculator",
    {"expression": "1+1"},
    results={"result": SavedValue(3)},
    requirement="result > 2",
)


@with_app(opened(Session("T [bold]", "N \x1b[2J", calculations=(TAMPERED,))))
async def test_a_session_opens_on_an_overview_that_marks_differences(user):
    for part in ("T [bold]", r"N \x1b[2J", "NOT MET", "saved as 3", "now 2"):
        assert part in user.words
    assert "s.toml *" not in user.text


@with_app(opened(SUM, read_only=True))
async def test_read_only_changes_nothing_on_disk(user):
    before = Path("s.toml").read_bytes()
    await user.type(f"{DOWN}cds")
    assert "--read-only" in user.text
    user.bench.autosaver.flush()
    assert list(Path().iterdir()) == [Path("s.toml")] and Path("s.toml").read_bytes() == before


@with_app(opened(SUM))
async def test_nothing_is_discarded_or_overwritten_without_a_question(user):
    await user.type(f"{DOWN}dn")
    assert "unsaved changes" in user.text
    await user.type(f"cw{ENTER}")
    assert "Sum 2" in user.text and "added" in user.text
    save(Session("Theirs"), "s.toml")
    await user.type(f"{ESC}s")
    assert "changed on disk" in user.text
    await user.type("d")
    assert "title: Theirs -> Mine" in user.text
    await user.type(ESC)
    assert "changed on disk" in user.text
    await user.type(ESC)
    assert load("s.toml").session.title == "Theirs" and "s.toml *" in user.text
    await user.type("so")
    assert load("s.toml").session == user.session and "s.toml *" not in user.text


@with_app(opened(SUM, comment="# mine\n"))
async def test_comments_are_announced_before_they_are_lost(user):
    await user.type("s")
    assert "comments cannot be written back" in user.text and not Path("s.toml.bak").exists()
    await user.type(ENTER)
    assert Path("s.toml.bak").read_text().startswith("# mine")


@with_app()
async def test_a_failed_save_keeps_the_work_and_the_app(user):
    await user.type(f"{HALSTEAD}aqsno/such.toml{ENTER}")
    assert "cannot write" in user.text
    await user.type(ENTER)
    assert names(user) == ["Halstead"] and "untitled *" in user.text


@with_app(opened(SUM))
async def test_reports_and_copying(user):
    await user.type(f"R{ENTER}{ENTER}y")
    assert "Mine</h1>" in Path("s.html").read_text("utf-8")
    assert "not confirmed" in user.text and "Copied" not in user.text
    await user.type(f"f{ENTER}")
    assert "Sum" in Path("result.txt").read_text("utf-8")


@with_app()
async def test_the_palette_opens_a_published_example(user):
    await user.type(f"pandreev{ENTER}")
    assert "0.8917" in user.text


@with_app()
async def test_the_palette_finds_the_marker_and_the_theme(user):
    await user.type(f"/musa{ENTER}pbraille{ENTER}braille{ENTER}ptheme{ENTER}light{ENTER}")
    assert Settings.load() == Settings("braille", "light")
    assert any("⠁" <= character <= "⣿" for character in user.text)


@with_app(opened(SUM))
async def test_a_file_that_is_open_in_another_copy_says_so(user):
    assert "another copy" not in user.text
    other = Workspace()
    other.open(load("s.toml"))
    assert other.is_open_elsewhere
    await user.type(DOWN)
    assert "open in another copy" in user.text
    other.begin(Session())
    await user.type(UP)
    assert "another copy" not in user.text


def test_every_command_is_real_and_none_depends_on_a_key_that_tmux_or_screen_takes():
    taken = {"ctrl+a", "ctrl+b", "ctrl+h", "ctrl+j", "ctrl+m", "ctrl+q", "ctrl+s", "f10"}
    commands = [command for group in COMMANDS.values() for command in group]
    keys = [key for command in commands for key in command.keys.split(",") if key]
    assert len(keys) == len(set(keys))
    for command in commands:
        assert not set(command.keys.split(",")) <= taken


@with_app()
async def test_the_effort_model_opens_on_its_example_where_the_log_has_no_effort(user):
    Path("log.csv").write_text("Week,Defects\n1,9\n2,5\n3,4\n4,1\n")
    await user.type(f"olog.csv{ENTER}")
    await user.type(f"{ESC}/effort{ENTER}")
    assert user.session.data_sets and "NO RESULT" not in user.text and "% sure" in user.text
