"""No key that is typed at a dialog acts on the screen behind it."""

import asyncio
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules
from unittest.mock import Mock, patch

import tui.dialogs
from domain.core.errors import Cancelled
from domain.core.result import Column, Table
from sessions import Calculation, Session, load, save
from sessions.importing import ReadOptions, read_text
from sessions.storage.recovery import RecoveryFile, Unsaved
from sessions.storage.settings import Settings
from tests.terminal import DOWN, ENTER, ESC, F1
from tests.tui.driving import opened, with_app
from tui.dialogs.check_list import CheckList
from tui.dialogs.dialog import Dialog
from tui.dialogs.importer import ImportScreen
from tui.dialogs.notes import NotesEditor
from tui.dialogs.path_prompt import PathPrompt
from tui.dialogs.questions import MenuDialog, PageDialog, Picker, Prompt, Question
from tui.dialogs.requirement_prompt import Offer, RequirementPrompt
from tui.dialogs.row_list import RowList
from tui.dialogs.table_editor import EditedTable, TableEditor
from tui.state.import_choices import ImportChoices
from tui.widgets.menu import Item

MINE = Session("Mine", calculations=(Calculation("Sum", "calculator", {"expression": "1+1"}),))
LETTERS = "acdnoqrsx"
F2 = "\x1bOQ"


def every_dialog():
    """Each with the keys that end it. All but the last of them are typed into it."""
    reading = read_text("T,FC\n1,4\n2,1")
    table = EditedTable("T", lambda: "A", list, lambda *_: None, lambda: ("", ""), Mock())
    for end in (ENTER, ESC):
        yield Picker("T", [Item(1, LETTERS)]), LETTERS + end
        yield CheckList("T", [("Bug", 1)], ["Bug"]), "nod" + end
        yield Prompt("T", ""), LETTERS + end
        yield PathPrompt("T", ""), LETTERS + end
        yield RequirementPrompt("T", [Offer("{}", "x <= {}")], "x"), LETTERS + end
    for end in (*LETTERS, ENTER, ESC):
        yield Question("T", "", {letter: letter for letter in LETTERS}), end
    for end in ("q", ENTER, ESC, F1):
        yield PageDialog("T", lambda *_: []), "nod" + end
    for end in (ENTER, ESC, F2):
        yield ImportScreen("T", lambda *_: reading, ImportChoices(ReadOptions()), reading), end
    for end in ("f", "q", ENTER, ESC):
        yield RowList(Table("bugs", "T", (Column("key", "Key"),), (("A-1",),))), "nod" + end
    yield NotesEditor("T", "", lambda _: None), LETTERS + ESC
    yield TableEditor(table), LETTERS + ESC


def kinds_of(base):
    return {kind for sub in base.__subclasses__() for kind in (sub, *kinds_of(sub))}


@with_app(opened(MINE))
async def test_every_dialog_keeps_its_keys_to_itself(user):
    await user.type(DOWN)
    bench, tried, fired = user.bench, set(), []

    async def show(dialog):
        with suppress(Cancelled):
            await bench.ask(dialog)

    with patch.object(bench, "perform", fired.append):
        for dialog, keys in every_dialog():
            bench.runner.start(lambda dialog=dialog: show(dialog))
            await user.type(keys)
            await asyncio.sleep(0.01)
            assert user.app.screen is bench and not fired, (dialog, keys)
            assert bench.panes.is_at("sidebar") and bench.on_view.name == "Sum"
            tried.add(type(dialog))
        await user.type("c")
        assert fired  # a key does get here, when it is meant to
    for module in iter_modules(tui.dialogs.__path__):
        import_module(f"tui.dialogs.{module.name}")
    assert tried == kinds_of(Dialog) - {MenuDialog}


@with_app(opened(MINE))
async def test_cancel_leaves_the_notation_and_overwrite_opens_nothing(user):
    await user.type(f"{DOWN}dnc")
    assert Settings.load() == Settings() and not user.bench.appearance.as_centre
    save(Session("Theirs"), "s.toml")
    await user.type("so")
    assert user.app.screen is user.bench and len(load("s.toml").session.calculations) == 2


def with_lost_work():
    file = RecoveryFile()
    file.write(Unsaved(Session("Lost"), None, ""))
    file.release()
    return opened(MINE)()


@with_app(with_lost_work)
async def test_not_now_on_recovery_keeps_the_file_just_opened(user):
    assert "Recover unsaved work?" in user.text
    await user.type("n")
    assert user.session == MINE and user.bench.workspace.path == Path("s.toml")
