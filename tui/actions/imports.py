"""Bring failure data into the session, from a file or a paste."""

from dataclasses import replace
from pathlib import Path

from domain.contract import Progress
from domain.models.catalogue import find_model, get_model
from sessions.document import data_sources, edits
from sessions.document.data_set import DataSet
from sessions.document.session import Calculation, Session
from sessions.importing import ReadError, Reading, ReadOptions, read_file, read_text
from tui.dialogs.importer import ImportScreen, Read
from tui.dialogs.path_prompt import PathPrompt
from tui.state.workspace import Place
from tui.workbench.screen import Workbench


async def open_data(bench: Workbench, path: Path, options: ReadOptions | None = None) -> None:
    """Straight to an answer, unless the file needs a question."""
    reading, options = await read_from(bench, path, options or ReadOptions(), always_ask=False)
    await _land(bench, reading, path, options, keep_model=False)


async def import_file(bench: Workbench, replacing: bool = False) -> None:
    text = "CSV, TSV, text, JSON, xlsx, xls or ods."
    path: Path = await bench.runner.ask(PathPrompt("Import data", text, must_exist=True))
    reading, options = await read_from(bench, path, ReadOptions(), always_ask=True)
    await _land(bench, reading, path, options, keep_model=True, replacing=replacing)


async def import_text(bench: Workbench, text: str) -> None:
    reading, options = await read_pasted(bench, text)
    await _land(bench, reading, None, options, keep_model=True)


async def use_piped(bench: Workbench, reading: Reading) -> None:
    await _land(bench, reading, None, ReadOptions(), keep_model=False)


async def read_from(
    bench: Workbench, path: Path, options: ReadOptions, always_ask: bool
) -> tuple[Reading, ReadOptions]:
    return await _read(bench, path.name, lambda o, p: read_file(path, o, p), options, always_ask)


async def read_pasted(bench: Workbench, text: str) -> tuple[Reading, ReadOptions]:
    return await _read(
        bench, "pasted text", lambda o, p: read_text(text, o, p), ReadOptions(), True
    )


async def _read(
    bench: Workbench, name: str, read: Read, options: ReadOptions, always_ask: bool
) -> tuple[Reading, ReadOptions]:
    first: Reading | ReadError
    try:
        first = await bench.runner.working(
            f"Reading {name}", lambda progress: read(options, progress)
        )
    except ReadError as error:
        first = error
        bench.runner.keys.clear()  # they were not typed in answer to this
    if isinstance(first, Reading) and not always_ask:
        return first, options
    return await bench.runner.ask(ImportScreen(name, read, options, first))


async def _land(
    bench: Workbench,
    reading: Reading,
    path: Path | None,
    options: ReadOptions,
    keep_model: bool,
    replacing: bool = False,
) -> None:
    """Give the data to a new calculation. One that has data keeps them, unless `replacing`."""
    workspace, on_view = bench.workspace, bench.view.calculation

    def store(_: Progress) -> tuple[Session, DataSet, str]:
        session, data_set = data_sources.add_reading(workspace.session, reading, path, options)
        return session, data_set, data_set.describe()

    session, data_set, contents = await bench.runner.working("Storing", store)
    fits = keep_model and on_view is not None and takes(on_view, data_set)
    is_free = workspace.selected is None or not workspace.selected.data
    if on_view and fits and (replacing or is_free):
        workspace.put(session, with_data(bench, on_view, data_set), "import")
    elif known := next((c for c in session.calculations if c.data == data_set.name), None):
        workspace.go(Place("calculation", known.name))
    else:
        model = on_view.model if on_view and fits else data_sources.model_for(data_set)
        name = edits.free_name(data_set.name, session.calculations)
        workspace.put(session, Calculation(name, model, data=data_set.name), "import")
    bench.changed()
    doubt = ", with a warning" if reading.warnings else ""
    bench.say(f"Read {contents}{doubt}. D shows how.", "warning" if doubt else "good")


def takes(calculation: Calculation, data_set: DataSet) -> bool:
    model = find_model(calculation.model)
    wanted = model.data if model else None
    return wanted is not None and (data_set.kind == "stages") == ("stages" in wanted.kinds)


def with_data(bench: Workbench, calculation: Calculation, data_set: DataSet) -> Calculation:
    """Lists that the data replace are cleared, and so are an example's inputs."""
    replaced = get_model(calculation.model).table_inputs
    kept = {} if bench.workspace.place.kind == "model" else calculation.inputs
    inputs = {name: text for name, text in kept.items() if name not in replaced}
    return replace(calculation, data=data_set.name, inputs=inputs)
