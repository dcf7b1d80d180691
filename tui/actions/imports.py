"""Bring failure data into the session, from a file, a folder or a paste."""

from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path
from typing import Literal

from domain.catalogue import find_model, get_model
from domain.core.contract import Progress
from sessions import importing  # the reader itself loads on first use
from sessions.document import data_sources, edits
from sessions.document.data_set import DataSet
from sessions.document.session import Calculation, Session
from sessions.importing import ReadError, Reading, ReadOptions
from sessions.storage.session_marks import holds_session
from tui.actions.context import ActionContext
from tui.state.import_choices import ImportChoices, Read
from tui.state.workspace import Place

Asking = Literal["always", "if unsure", "if refused"]  # when the import screen is shown


async def open_data(
    context: ActionContext,
    path: Path,
    options: ReadOptions | None = None,
    accept_warnings: bool = False,
) -> None:
    """Straight to an answer, unless the file needs a question."""
    reading, options = await read_from(context, path, options or ReadOptions(), "if unsure")
    await add_data(context, reading, path, options, accept_warnings=accept_warnings)


async def import_file(context: ActionContext, replacing: bool = False) -> None:
    from tui.dialogs.path_prompt import PathPrompt

    text = "A table, a tracker's export, test reports, or a git repository (. for this folder)."
    path: Path = await context.ask(PathPrompt("Import data", text, must_exist=True, folders=True))
    if holds_session(path):
        raise context.refusal(f"{path.name} is a session, not a data file: o opens it.")
    reading, options = await read_from(context, path, ReadOptions(), "always")
    await add_data(context, reading, path, options, keep_model=True, replacing=replacing)


async def import_text(context: ActionContext, text: str) -> None:
    reading, options = await read_pasted(context, text)
    await add_data(context, reading, None, options, keep_model=True)


async def use_piped(
    context: ActionContext, reading: Reading, accept_warnings: bool = False
) -> None:
    await add_data(context, reading, None, ReadOptions(), accept_warnings=accept_warnings)


async def read_from(
    context: ActionContext, path: Path, options: ReadOptions, ask: Asking, unit: str = ""
) -> tuple[Reading, ReadOptions]:
    def read(options: ReadOptions, progress: Progress) -> Reading:
        return importing.read_file(path, options, progress)

    from sessions.importing.sources import options_for

    choices = ImportChoices(options, unit, applicable=options_for(path))
    return await _read(context, path.name or path.absolute().name, read, choices, ask)


async def read_pasted(context: ActionContext, text: str) -> tuple[Reading, ReadOptions]:
    def read(options: ReadOptions, progress: Progress) -> Reading:
        return importing.read_text(text, options, progress)

    return await _read(context, "pasted text", read, ImportChoices(ReadOptions()), "always")


async def _read(
    context: ActionContext, name: str, read: Read, choices: ImportChoices, ask: Asking
) -> tuple[Reading, ReadOptions]:
    def first_look(progress: Progress) -> tuple[ImportChoices, Reading | ReadError, bool]:
        """Gives the choices, their outcome, and whether to ask.

        Where bugs and other work are mixed, the question comes with the bugs ticked.
        """
        outcome = choices.read(read, progress)
        if isinstance(outcome, ReadError):
            return choices, outcome, True
        if ask == "if refused" or not data_sources.type_warning(outcome):
            return choices, outcome, ask == "always"
        if not outcome.preview.defect_types:
            return choices, outcome, True
        likely = choices.with_types(outcome.preview, outcome.preview.defect_types)
        return likely, likely.read(read, progress), True

    chosen, first, must_ask = await context.in_background(f"Reading {name}", first_look)
    if isinstance(first, Reading) and not must_ask:
        return first, chosen.options
    from tui.dialogs.importer import ImportScreen

    if isinstance(first, ReadError) or ask != "always":
        context.drop_typed_keys()  # they were not typed in answer to this
    return await context.ask(ImportScreen(name, read, chosen, first))


async def add_data(
    context: ActionContext,
    reading: Reading,
    path: Path | None,
    options: ReadOptions,
    *,
    keep_model: bool = False,
    replacing: bool = False,
    accept_warnings: bool = False,
) -> None:
    """Give the data to a new calculation. One that has data keeps them, unless `replacing`."""
    workspace, on_view = context.workspace, context.on_view

    def store(_: Progress) -> tuple[Session, DataSet, str]:
        session, data_set = data_sources.add_reading(
            workspace.session, reading, path, options, accept_warnings
        )
        return session, data_set, data_set.describe()

    session, data_set, contents = await context.in_background("Storing", store)
    fits = keep_model and on_view is not None and takes(on_view, data_set)
    is_free = workspace.selected is None or not workspace.selected.data
    users = [
        calculation for calculation in session.calculations if calculation.data == data_set.name
    ]
    if on_view and fits and (replacing or is_free):
        workspace.put(session, with_data(context, on_view, data_set), "import")
    elif users:
        workspace.go(Place("calculation", users[0].name))
    else:
        model = on_view.model if on_view and fits else data_sources.model_for(data_set)
        name = edits.free_name(data_set.name, session.calculations)
        inputs = data_sources.opening_inputs(model, data_set)
        # A file is still there afterwards. What was pasted or piped is not.
        with workspace.only_looking() if path else nullcontext():
            workspace.put(session, Calculation(name, model, inputs, data=data_set.name), "import")
    context.changed()
    if reading.doubts:
        context.show_message(f"Read {contents}, with a warning. D shows how.", "warning")
    elif reading.data.kind != "stages" and not reading.time_unit:
        context.show_message(f"Read {contents}. D sets the time unit.")
    else:
        context.show_message(f"Read {contents}. D shows how.")


def takes(calculation: Calculation, data_set: DataSet) -> bool:
    model = find_model(calculation.model)
    return bool(model and model.data and data_sources.suits(model.data, data_set))


def with_data(context: ActionContext, calculation: Calculation, data_set: DataSet) -> Calculation:
    """Lists that the data replace are cleared; so are an example's inputs, and the old unit."""
    replaced = get_model(calculation.model).table_inputs
    inputs = data_sources.opening_inputs(calculation.model, data_set)
    if context.workspace.place.kind != "model":
        inputs = {name: text for name, text in calculation.inputs.items() if name not in replaced}
    return replace(calculation, data=data_set.name, inputs=inputs, time_unit="")
