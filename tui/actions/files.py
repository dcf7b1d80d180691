"""Save, open, start anew and quit. Nothing is discarded or overwritten without a question."""

import re
from pathlib import Path

from domain.contract import Progress
from domain.errors import Cancelled
from sessions.document.session import Session
from sessions.errors import SessionError
from sessions.evaluation.assessment import with_results
from sessions.evaluation.evaluator import Evaluator
from sessions.examples.library import examples
from sessions.storage import session_file
from sessions.storage.safe_writes import folder_lock
from tui.dialogs.path_prompt import PathPrompt
from tui.dialogs.questions import Picker, Question
from tui.widgets.menu import Item
from tui.workbench.screen import Workbench


async def save(bench: Workbench) -> None:
    require_writing(bench)
    if bench.workspace.path is None:
        await save_as(bench)
    else:
        await _save_to(bench, bench.workspace.path)


async def save_as(bench: Workbench) -> None:
    require_writing(bench)
    text = "A name for the session; .toml is added if it has no ending."
    path: Path = await bench.runner.ask(PathPrompt("Save as", text, suggested_name(bench, ".toml")))
    await _save_to(bench, path if path.suffix else path.with_name(f"{path.name}.toml"))


async def open_file(bench: Workbench) -> None:
    text = "A session (.toml), or a failure log: CSV, a workbook, a tracker's export."
    path: Path = await bench.runner.ask(PathPrompt("Open", text, must_exist=True))
    if not session_file.is_session(path):
        from tui.actions.imports import open_data

        await open_data(bench, path)
        return
    await settle_unsaved(bench)
    # Read only now: the question may have led to saving this very file.
    bench.workspace.open(await bench.runner.working("Opening", lambda _: session_file.load(path)))
    begun(bench)


async def open_example(bench: Workbench) -> None:
    await begin_example(bench, await bench.runner.ask(Picker("Open an example", example_items())))


def example_items(prefix: str = "") -> list[Item]:
    return [Item(session, prefix + session.title) for session in examples().values()]


async def begin_example(bench: Workbench, session: Session) -> None:
    await settle_unsaved(bench)
    bench.workspace.begin(session)
    begun(bench)


async def new(bench: Workbench) -> None:
    await begin_example(bench, Session())


async def leave(bench: Workbench) -> None:
    await settle_unsaved(bench)
    bench.keeper.keep(None)
    bench.runner.keys.clear()
    bench.app.exit()


def begun(bench: Workbench) -> None:
    bench.answers.clear()
    bench.panes.overview.top = 0
    bench.panes.focus_on("sidebar")
    bench.changed()


def require_writing(bench: Workbench) -> None:
    if bench.workspace.read_only:
        raise SessionError("Faultcast was started with --read-only, so it writes nothing.")


def suggested_name(bench: Workbench, suffix: str) -> str:
    if path := bench.workspace.path:
        return str(path.with_suffix(suffix))
    words = re.findall(r"\w+", bench.workspace.session.title.lower())
    return ("-".join(words)[:40] or "session") + suffix


def evaluator_for(bench: Workbench, session: Session, progress: Progress) -> Evaluator:
    """It starts from what the solver has already worked out."""
    return Evaluator(session, bench.solver.cache.copy(), progress)


async def settle_unsaved(bench: Workbench) -> None:
    """Return once the session may be left; raise `Cancelled` if the user stays."""
    if not bench.workspace.is_unsaved:
        return
    answers = {} if bench.workspace.read_only else {"Save": "s"}
    answers |= {"Discard the changes": "d", "Cancel": "c"}
    answer = await bench.runner.ask(
        Question("Unsaved changes", "This session has unsaved changes.", answers)
    )
    if answer == "Cancel":
        raise Cancelled
    if answer == "Save":
        await save(bench)


async def _save_to(bench: Workbench, path: Path) -> None:
    workspace, runner = bench.workspace, bench.runner
    session = workspace.session
    await runner.working("Saving", lambda _: bench.keeper.flush())  # in case it ends mid-save
    session = await runner.working(
        "Calculating", lambda p: with_results(session, evaluator_for(bench, session, p))
    )
    old = await runner.working("Saving", lambda _: session_file.existing(path))
    if old and not await _may_replace(bench, old):
        await save_as(bench)
        return

    def write(_: Progress) -> session_file.SessionFile:
        with folder_lock(path):
            now = session_file.existing(path)
            if now and (old is None or now.digest != old.digest):
                raise SessionError(f"{path} changed on disk just now, and was not overwritten.")
            return session_file.save(session, path)

    workspace.mark_saved(await runner.working("Saving", write))
    bench.changed()
    bench.keeper.flush()
    bench.say(f"Saved {path}")


async def _may_replace(bench: Workbench, old: session_file.SessionFile) -> bool:
    """False: save under another name instead."""
    workspace, reasons = bench.workspace, []
    if old.digest != workspace.digest:
        same = workspace.path is not None and old.path.resolve() == workspace.path.resolve()
        what = "has changed on disk since it was opened" if same else "already exists"
        reasons.append(f"{old.path} {what}. Saving replaces it.")
    if old.has_comments:
        backup = session_file.backup_path(old.path).name
        reasons.append(
            f"Its comments cannot be written back. A backup with them will be kept as {backup}."
        )
    if not reasons:
        return True
    answers = {"Save under another name": "a", "Overwrite it": "o", "Cancel": "c"}
    if old.digest == workspace.digest:
        answers = {"Save, and keep a backup": "s", "Save under another name": "a", "Cancel": "c"}
    answer = await bench.runner.ask(
        Question(f"Save over {old.path.name}?", "\n".join(reasons), answers)
    )
    if answer == "Cancel":
        raise Cancelled
    return bool(answers[answer] != "a")
