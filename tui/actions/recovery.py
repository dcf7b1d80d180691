"""Offer back the unsaved work of a run that did not end properly."""

from contextlib import ExitStack

from sessions.errors import SessionError
from sessions.storage.recovery import RecoveryFile
from tui.actions.context import ActionContext
from tui.actions.files import require_writing, settle_unsaved
from tui.dialogs.questions import Question

_RESTORE = "Restore it"
_DISCARD = "Discard it for good"
_ANSWERS = {_RESTORE: "r", "Not now": "n", _DISCARD: ""}  # no single key discards work


async def offer_again(context: ActionContext) -> None:
    require_writing(context)
    if not await offer(context):
        context.show_message("There is no unsaved work from an earlier run.", role="")


async def offer(context: ActionContext) -> bool:
    """Go through the abandoned files until one is restored. Say whether there were any."""
    found = False
    for file in RecoveryFile.abandoned():
        with ExitStack() as stack:
            stack.callback(file.release)
            try:
                unsaved = file.read()
                when = f"{file.written:%Y-%m-%d %H:%M}"
            except (SessionError, OSError) as error:
                context.show_message(f"A recovery file is damaged: {error}", "alarm")
                continue
            found = True
            session = unsaved.session
            name = unsaved.path or session.title or "an untitled session"
            holds = ", ".join(calculation.name for calculation in session.calculations)[:200]
            text = f"Faultcast ended with unsaved work on {name}, at {when}."
            if holds:
                text += f"\nIt holds: {holds}."
            context.drop_typed_keys()  # they were not typed in answer to this
            answer = await context.ask(Question("Recover unsaved work?", text, _ANSWERS))
            if answer == _DISCARD:
                file.remove()
            elif answer == _RESTORE:
                await settle_unsaved(context)
                context.workspace.begin(session, unsaved.path, unsaved.digest)
                context.workspace.saved = None
                context.session_replaced()
                context.autosaver.flush()
                if context.autosaver.holds_work:
                    file.remove()
                context.show_message("Restored. It is not saved yet.")
                break
    return found
