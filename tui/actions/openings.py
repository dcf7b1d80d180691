"""The first things after the first screen, and opening a file of either kind."""

from contextlib import suppress
from pathlib import Path

from domain.core.errors import Cancelled
from sessions.storage.user_folders import recovery_folder
from tui.actions.context import ActionContext
from tui.state.start import Start


async def begin(context: ActionContext, start: Start) -> None:
    """Offer lost work back, and open the data asked for."""
    if not start.read_only and any(recovery_folder().glob("*.toml")):
        from tui.actions.recovery import offer

        with suppress(Cancelled):
            await offer(context)
    if start.piped:
        from tui.actions.imports import use_piped

        await use_piped(context, start.piped, start.accept_warnings)
    elif start.data_file:
        await _open_log(context, start.data_file, start)
    elif start.path and not context.workspace.is_unsaved:
        context.say(f"{start.path} is new: it will be made when you save.", "warning")


async def _open_log(context: ActionContext, path: Path, start: Start) -> None:
    from tui.actions.imports import land, open_data

    reading = (
        await context.working(f"Reading {path.name}", start.ahead.reading) if start.ahead else None
    )
    if reading and start.options:
        await land(context, reading, path, start.options, accept_warnings=start.accept_warnings)
    else:
        await open_data(context, path, start.options, start.accept_warnings)


async def open_file(context: ActionContext) -> None:
    from sessions.storage import session_file
    from tui.actions.files import open_session
    from tui.dialogs.path_prompt import PathPrompt

    text = "A failure log (CSV, xlsx, JSON), a session, or a git repository (. for this one)."
    path: Path = await context.ask(PathPrompt("Open", text, must_exist=True, folders=True))
    if session_file.is_session(path):
        await open_session(context, path)
    else:
        from tui.actions.imports import open_data

        await open_data(context, path)
