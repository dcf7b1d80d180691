"""What the app does as soon as its first screen is up."""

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
        context.show_message(f"{start.path} is new: it will be made when you save.", "warning")


async def _open_log(context: ActionContext, path: Path, start: Start) -> None:
    from tui.actions.imports import add_data, open_data

    reading = None
    if start.prefetch:
        reading = await context.in_background(f"Reading {path.name}", start.prefetch.reading)
    if reading and start.options:
        await add_data(context, reading, path, start.options, accept_warnings=start.accept_warnings)
    else:
        await open_data(context, path, start.options, start.accept_warnings)
