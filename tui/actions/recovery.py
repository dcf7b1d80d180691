"""The first things after the first screen: offer lost work back, and open the data asked for."""

from contextlib import ExitStack, suppress

from domain.errors import Cancelled
from sessions.errors import SessionError
from sessions.storage.user_folders import recovery_folder
from tui.workbench.screen import Workbench


async def begin(bench: Workbench) -> None:
    start = bench.start
    if not start.read_only and any(recovery_folder().glob("*.toml")):
        with suppress(Cancelled):
            await _offer(bench)
    if start.data_file or start.piped:
        from tui.actions.imports import open_data, use_piped

        if start.piped:
            await use_piped(bench, start.piped)
        elif start.data_file:
            await open_data(bench, start.data_file, start.options)
    elif start.path and not bench.workspace.is_unsaved:
        bench.say(f"{start.path} is new: it will be made when you save.", "warning")


async def offer_again(bench: Workbench) -> None:
    from tui.actions.files import require_writing

    require_writing(bench)
    if not await _offer(bench):
        bench.say("There is no unsaved work from an earlier run.", "")


async def _offer(bench: Workbench) -> bool:
    """Go through the abandoned files until one is restored. Say whether there were any."""
    from sessions.storage.recovery import RecoveryFile
    from tui.actions.files import begun, settle_unsaved
    from tui.dialogs.questions import Question

    found = False
    for file in RecoveryFile.abandoned():
        with ExitStack() as stack:
            stack.callback(file.release)
            try:
                unsaved, when = file.read(), f"{file.written:%Y-%m-%d %H:%M}"
            except (SessionError, OSError) as error:
                bench.say(f"A recovery file is damaged: {error}", "alarm")
                continue
            found, session = True, unsaved.session
            name = unsaved.path or session.title or "an untitled session"
            holds = ", ".join(calculation.name for calculation in session.calculations)[:200]
            text = f"Faultcast ended with unsaved work on {name}, at {when}."
            text += f"\nIt holds: {holds}." if holds else ""
            bench.runner.keys.clear()  # they were not typed in answer to this
            answers = {
                "Restore it": "r",
                "Not now": "n",
                "Discard it for good": "",
            }  # no one key does that
            key = answers[await bench.runner.ask(Question("Recover unsaved work?", text, answers))]
            if not key:
                file.remove()
            elif key == "r":
                await settle_unsaved(bench)
                bench.workspace.begin(session, unsaved.path, unsaved.digest)
                bench.workspace.saved = None
                begun(bench)
                bench.keeper.flush()
                if bench.keeper.holds_work:
                    file.remove()
                bench.say("Restored. It is not saved yet.")
                break
    return found
