"""Save, open, start anew and quit. Nothing is discarded or overwritten without a question."""

import re
from contextlib import suppress
from pathlib import Path

from domain.core.contract import Progress
from domain.core.errors import Cancelled
from sessions.document.session import Session
from sessions.errors import SessionError
from sessions.evaluation.assessment import with_results
from sessions.examples.library import examples
from sessions.safe_text import one_line
from sessions.storage import session_file
from sessions.storage.safe_writes import folder_lock
from tui.actions.context import ActionContext
from tui.dialogs.path_prompt import PathPrompt
from tui.dialogs.questions import PageDialog, Picker, Question
from tui.views.text import Line, wrapped
from tui.widgets.menu import Item

_OTHER_NAME = "Save under another name"
_DIFFERENCES = "Show the differences"


async def save(context: ActionContext) -> None:
    require_writing(context)
    if context.workspace.path is None:
        await save_as(context)
    else:
        await _save_to(context, context.workspace.path)


async def save_as(context: ActionContext) -> None:
    require_writing(context)
    text = "A name for the session; .toml is added if it has no ending."
    path: Path = await context.ask(PathPrompt("Save as", text, suggested_name(context, ".toml")))
    if not path.suffix:
        path = path.with_name(f"{path.name}.toml")
    await _save_to(context, path)


async def open_file(context: ActionContext) -> None:
    text = "A failure log (CSV, xlsx, JSON), a session, or a git repository (. for this one)."
    path: Path = await context.ask(PathPrompt("Open", text, must_exist=True, folders=True))
    if session_file.is_session(path):
        await _open_session(context, path)
    else:
        from tui.actions.imports import open_data

        await open_data(context, path)


async def _open_session(context: ActionContext, path: Path) -> None:
    await settle_unsaved(context)
    # Read only now: the question may have led to saving this very file.
    context.workspace.open(
        await context.in_background("Opening", lambda _: session_file.load(path))
    )
    context.session_replaced()


async def open_example(context: ActionContext) -> None:
    await begin_example(context, await context.ask(Picker("Open an example", example_items())))


def example_items(prefix: str = "") -> list[Item]:
    return [Item(session, prefix + session.title) for session in examples().values()]


async def begin_example(context: ActionContext, session: Session) -> None:
    await settle_unsaved(context)
    context.workspace.begin(session)
    context.session_replaced()


async def new(context: ActionContext) -> None:
    await begin_example(context, Session())


async def leave(context: ActionContext) -> None:
    await settle_unsaved(context)
    context.autosaver.keep(None)
    context.drop_typed_keys()
    context.close()


def require_writing(context: ActionContext) -> None:
    if context.workspace.read_only:
        raise SessionError("Faultcast was started with --read-only, so it writes nothing.")


def suggested_name(context: ActionContext, suffix: str) -> str:
    if path := context.workspace.path:
        return str(path.with_suffix(suffix))
    words = re.findall(r"\w+", context.workspace.session.title.lower())
    return ("-".join(words)[:40] or "session") + suffix


async def settle_unsaved(context: ActionContext) -> None:
    """Return once the session may be left; raise `Cancelled` if the user stays."""
    if not context.workspace.is_unsaved:
        return
    answers = {"Save": "s", "Discard the changes": "d", "Cancel": "c"}
    if context.workspace.read_only:
        del answers["Save"]
    answer = await context.ask(
        Question("Unsaved changes", "This session has unsaved changes.", answers)
    )
    if answer == "Cancel":
        raise Cancelled
    if answer == "Save":
        await save(context)


async def _save_to(context: ActionContext, path: Path) -> None:
    workspace = context.workspace
    session = workspace.session
    # In case the app ends in the middle of the save.
    await context.in_background("Saving", lambda _: context.autosaver.flush())
    session = await context.in_background(
        "Calculating", lambda p: with_results(session, context.evaluator(session, p))
    )
    old = await context.in_background("Saving", lambda _: session_file.existing(path))
    if old and not await _may_replace(context, old):
        await save_as(context)
        return

    def write(_: Progress) -> session_file.SessionFile:
        with folder_lock(path):
            now = session_file.existing(path)
            if now and (old is None or now.digest != old.digest):
                raise SessionError(f"{path} changed on disk just now, and was not overwritten.")
            return session_file.save(session, path)

    workspace.mark_saved(await context.in_background("Saving", write))
    context.changed()
    context.autosaver.flush()
    context.show_message(f"Saved {path}")


async def _may_replace(context: ActionContext, old: session_file.SessionFile) -> bool:
    """False: save under another name instead."""
    workspace = context.workspace
    reasons = []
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
    answers = {_OTHER_NAME: "a", _DIFFERENCES: "d", "Overwrite it": "o", "Cancel": "c"}
    if old.digest == workspace.digest:
        answers = {"Save, and keep a backup": "s", _OTHER_NAME: "a", "Cancel": "c"}
    title = f"Save over {old.path.name}?"
    while True:
        answer = await context.ask(Question(title, "\n".join(reasons), answers))
        if answer != _DIFFERENCES:
            break
        with suppress(Cancelled):  # closing the page leads back to the question
            await show_differences(context, old.session, f"From {old.path.name} on disk to yours")
    if answer == "Cancel":
        raise Cancelled
    return bool(answer != _OTHER_NAME)


async def show_differences(context: ActionContext, old: Session, title: str) -> None:
    """From that session to the one on screen, in inputs and in results."""
    from sessions.evaluation.changes import as_text, changes

    session = context.workspace.session
    found = await context.in_background(
        "Comparing", lambda p: changes(context.evaluator(old, p), context.evaluator(session, p))
    )
    by_place: dict[str, list[str]] = {}
    for change in found:
        by_place.setdefault(change.place, []).append(one_line(str(change)).strip())

    def page(width: int, height: int) -> list[Line]:
        if not found:
            return wrapped(as_text(found), width, "figure")
        lines: list[Line] = []
        for place, texts in by_place.items():
            lines += wrapped(one_line(place), width, "figure")
            for text in texts:
                lines += wrapped(text, width, indent="    ", first="  ")
        return lines

    await context.ask(PageDialog(title, page))
