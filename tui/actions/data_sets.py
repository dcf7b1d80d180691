"""Choose a calculation's data, and look after the session's data sets."""

from collections.abc import Awaitable, Callable
from dataclasses import replace
from functools import partial

from domain.errors import DataError
from domain.intervals.expressions.literals import read_range
from sessions.document import data_sources, edits
from sessions.document.data_set import COLUMNS, DataSet
from sessions.importing import to_csv
from tui.actions import imports, tables
from tui.actions.review import export
from tui.dialogs.importer import without_flags
from tui.dialogs.questions import PageDialog, Picker, Prompt
from tui.views.text import wrapped
from tui.widgets.menu import Item
from tui.workbench.screen import Workbench

Step = Callable[[], Awaitable[None]]


async def choose(bench: Workbench) -> None:
    calculation, session = bench.view.calculation, bench.view.session
    assert calculation is not None
    current = session.data_set(calculation.data)
    items = (
        [Item(partial(tables.edit_table, bench), "Edit the table", current.describe())]
        if current
        else []
    )
    items += [
        Item(partial(imports.import_file, bench, True), "Use a file"),
        Item(partial(new_table, bench), "Type or paste a new table"),
    ]
    items += [
        Item(partial(_use, bench, other), f"Use {other.name}", other.describe())
        for other in session.data_sets
        if other is not current and imports.takes(calculation, other)
    ]
    if current and bench.workspace.selected:
        items.append(Item(partial(_look_after, bench, current), "Refresh, export, group, rename"))
    if calculation.data:
        items.append(Item(partial(_use, bench, None), "Use no data"))
    await _do(bench, "Data", items)


async def manage(bench: Workbench) -> None:
    data_sets = bench.workspace.session.data_sets
    if not data_sets:
        raise bench.refusal("This session has no data sets yet: i imports one.")
    items = [Item(data_set, data_set.name, data_set.describe()) for data_set in data_sets]
    await _look_after(
        bench, await bench.runner.ask(Picker("Data sets", items)) if items[1:] else data_sets[0]
    )


async def new_table(bench: Workbench) -> None:
    calculation, session = bench.view.calculation, bench.workspace.session
    assert calculation is not None
    name = edits.free_name("Typed data", session.data_sets)
    blanks = [DataSet(name, kind) for kind in ("cumulative", "counts", "times", "gaps", "stages")]
    items = [
        Item(d, ", ".join(COLUMNS[d.kind]), d.kind) for d in blanks if imports.takes(calculation, d)
    ]
    data_set: DataSet = await bench.runner.ask(Picker("What will each row hold?", items))
    session = edits.put_data_set(session, data_set)
    bench.workspace.put(session, imports.with_data(bench, calculation, data_set), "new table")
    bench.changed()
    await tables.edit_data_set(bench, data_set)


async def _look_after(bench: Workbench, data_set: DataSet) -> None:
    def step(function: Callable[[Workbench, DataSet], Awaitable[None]], text: str) -> Item:
        return Item(partial(function, bench, data_set), text)

    items = [step(_explain, "Show how it was read")] if data_set.notes else []
    items.append(step(tables.edit_data_set, "Edit the table"))
    if data_set.source:
        items += [
            step(_refresh, "Refresh from its file"),
            step(_reread, "Read its file in another way"),
        ]
    if data_set.kind in ("times", "gaps"):
        items += [step(_group, "Group into periods"), step(_set_end, "Set the end of observation")]
    items += [
        step(_set_unit, "Set the time unit"),
        step(_export, "Export as CSV"),
        step(_rename, "Rename"),
        step(_delete, "Delete"),
    ]
    await _do(bench, f"{data_set.name}: {data_set.describe()}", items)


async def _do(bench: Workbench, title: str, items: list[Item]) -> None:
    step: Step = await bench.runner.ask(Picker(title, items))
    await step()


async def _use(bench: Workbench, data_set: DataSet | None) -> None:
    calculation = bench.view.calculation
    assert calculation is not None
    changed = (
        imports.with_data(bench, calculation, data_set)
        if data_set
        else replace(calculation, data="")
    )
    bench.workspace.put(bench.workspace.session, changed, "choose data")
    bench.changed()


async def _explain(bench: Workbench, data_set: DataSet) -> None:
    text = "\n".join(
        filter(None, (data_set.describe(), data_set.source, data_set.notes, data_set.warnings))
    )
    await bench.runner.ask(
        PageDialog(data_set.name, lambda width, _: wrapped(without_flags(text), width))
    )


async def _refresh(bench: Workbench, data_set: DataSet, always_ask: bool = False) -> None:
    path = data_sources.source_path(data_set, bench.workspace.path)
    reading, options = await imports.read_from(
        bench, path, data_sources.options_of(data_set), always_ask
    )
    fresh = data_sources.filled(data_set, reading, path, options)
    _put(bench, fresh, "refresh")
    same = (fresh.rows, fresh.end) == (data_set.rows, data_set.end)
    bench.say("The data are unchanged." if same else f"Now {fresh.describe()}; u undoes this.")


async def _reread(bench: Workbench, data_set: DataSet) -> None:
    await _refresh(bench, data_set, always_ask=True)


async def _group(bench: Workbench, data_set: DataSet) -> None:
    log = data_set.data
    assert log.kind == "times"

    def grouped(text: str) -> DataSet:
        period = read_range(text)
        if period is None or not period.is_thin:
            raise DataError("type the length of a period, as one number")
        name = edits.free_name(f"{data_set.name} per {text}", bench.workspace.session.data_sets)
        counts = DataSet.of(name, log.grouped(float(period.lo)))
        return replace(counts, time_unit=data_set.time_unit, notes=f"Grouped from {data_set.name}.")

    question = f"The length of a period. The log holds {data_set.describe()}."
    counts = grouped(await bench.runner.ask(Prompt("Group into periods", question, "", grouped)))
    _put(bench, counts, "group into periods")
    bench.say(f"Added {counts.name}. Choose it in a calculation's Data field.")


async def _set_end(bench: Workbench, data_set: DataSet) -> None:
    text = "When observation ended; blank for the last failure."
    prompt = Prompt(
        "End of observation", text, data_set.end, lambda end: replace(data_set, end=end).data
    )
    _put(bench, replace(data_set, end=await bench.runner.ask(prompt)), "set the end")


async def _set_unit(bench: Workbench, data_set: DataSet) -> None:
    prompt = Prompt(
        "Time unit", "A label, such as hours. Nothing is converted.", data_set.time_unit
    )
    _put(bench, replace(data_set, time_unit=await bench.runner.ask(prompt)), "set the time unit")


async def _export(bench: Workbench, data_set: DataSet) -> None:
    data = data_set.data
    await export(bench, "Export as CSV", f"{data_set.name}-export.csv", lambda _: to_csv(data))


async def _rename(bench: Workbench, data_set: DataSet) -> None:
    renamed = partial(edits.rename_data_set, bench.workspace.session, data_set.name)
    name = await bench.runner.ask(
        Prompt("Rename", "Calculations keep using it.", data_set.name, renamed)
    )
    bench.workspace.change(renamed(name), f"rename {data_set.name}")
    bench.changed()


async def _delete(bench: Workbench, data_set: DataSet) -> None:
    session = edits.delete_data_set(bench.workspace.session, data_set.name)
    bench.workspace.change(session, f"delete {data_set.name}")
    bench.changed()
    bench.say(f"Deleted {data_set.name}; u brings it back.", "warning")


def _put(bench: Workbench, data_set: DataSet, action: str) -> None:
    bench.workspace.change(edits.put_data_set(bench.workspace.session, data_set), action)
    bench.changed()
