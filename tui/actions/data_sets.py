"""Choose a calculation's data, and look after the session's data sets."""

from collections.abc import Awaitable, Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

from domain.core.errors import DataError
from sessions import importing
from sessions.document import data_sources, data_warnings, edits
from sessions.document.data_filter import FILTERED, label_counts
from sessions.document.data_set import DataSet, located, option_items, table_of, unfiltered
from sessions.document.data_summary import kept_details
from sessions.document.rows.typed_table import TIMELESS
from sessions.importing.options import ON
from tui.actions import data_settings, imports, release_dates, tables
from tui.actions.context import ActionContext
from tui.actions.data_settings import put
from tui.actions.review import export
from tui.dialogs.questions import PageDialog, Picker, Prompt
from tui.views.reader_words import EXCLUDE, READ_AGAIN, SKIP_NON_BUGS, with_fields
from tui.views.text import BLANK, Line, wrapped
from tui.widgets.menu import Item

Step = Callable[[], Awaitable[None]]
Task = tuple[Callable[[ActionContext, DataSet], Awaitable[None]], str, str]
"""What a line of a data set's menu does, its text, and the note at its right."""


async def choose(context: ActionContext) -> None:
    calculation, session = context.on_view, context.session_on_view
    assert calculation is not None
    current = session.data_set(calculation.data)
    items = []
    if current:
        items.append(
            Item(partial(tables.edit_table, context), "Edit the table", current.describe())
        )
    items += [
        Item(
            partial(imports.import_file, context, replacing=True), "Use a file or a git repository"
        ),
        Item(partial(tables.new_table, context), "Type or paste a new table"),
    ]
    items += [
        Item(partial(_use, context, other), f"Use {other.name}", other.describe())
        for other in session.data_sets
        if other is not current and imports.takes(calculation, other)
    ]
    if current and context.workspace.selected:
        items.append(
            Item(partial(_manage_one, context, current), "Refresh, filter, export, rename")
        )
    if calculation.data:
        items.append(Item(partial(_use, context, None), "Use no data"))
    await _pick_and_run(context, "Data", items)


async def manage(context: ActionContext) -> None:
    on_view = context.on_view.data if context.on_view else ""
    data_sets = sorted(context.workspace.session.data_sets, key=lambda d: d.name != on_view)
    if not data_sets:
        raise context.refusal("This session has no data sets yet: i imports one.")
    items = [Item(data_set, data_set.name, data_set.describe()) for data_set in data_sets]
    chosen = data_sets[0]
    if len(data_sets) > 1:
        chosen = await context.ask(Picker("Data sets", items))
    await _manage_one(context, chosen)


async def _manage_one(context: ActionContext, data_set: DataSet) -> None:
    tasks = (*_reading_tasks(data_set), *_counting_tasks(data_set), *_storage_tasks(data_set))
    items = [Item(partial(task, context, data_set), text, aside) for task, text, aside in tasks]
    await _pick_and_run(context, f"{data_set.name}: {data_set.describe()}", items)


def _reading_tasks(data_set: DataSet) -> Iterator[Task]:
    if data_set.notes or data_set.warnings:
        yield _explain, "Show how it was read", ""
    if doubts := data_warnings.open_doubts(data_set):
        yield data_settings.accept_warnings, "Accept a warning", f"{len(doubts)} to check"
    if data_set.accepted:
        yield data_settings.take_back_warnings, "Take back the accepted warnings", ""
    if non_bugs := _non_bugs(data_set):
        yield _skip_non_bugs, SKIP_NON_BUGS, f"{non_bugs:,} count now"
    yield tables.edit_data_set, "Edit the table", ""
    if not data_set.source:
        return
    if data_set.kind == "code":
        yield _measure_again, "Refresh from its file", ""
        yield _exclude, EXCLUDE, "; ".join(option_items(data_set, "exclude"))
    else:
        yield _refresh, "Refresh from its file", ""
        yield partial(_refresh, ask="always"), READ_AGAIN, ""


def _non_bugs(data_set: DataSet) -> int:
    """That its file could be read again without."""
    from sessions.importing.cells.issue_states import is_non_bug

    if not data_set.source:
        return 0
    with suppress(DataError):
        return sum(n for name, n in label_counts(data_set.data, "resolution") if is_non_bug(name))
    return 0


def _counting_tasks(data_set: DataSet) -> Iterator[Task]:
    if data_set.kind in TIMELESS:
        return
    for column in FILTERED:
        with suppress(DataError):
            if counts := label_counts(unfiltered(data_set), column):
                on = [x for x, _ in counts if x in data_set.only.get(column, [x])]
                task = partial(data_settings.choose_labels, column=column)
                yield task, f"Filter by {column}", f"{len(on)} of {len(counts)} count"
    yield data_settings.set_unit, "Set the time unit", data_set.time_unit
    yield data_settings.set_start, "Set the date of the start", data_set.start
    if table_of(data_set).has_single_failures:
        yield data_settings.set_end, "Set the end of observation", data_set.end
        yield release_dates.of_data_set, "Set the dates of releases", ""
        yield data_settings.group, "Group into periods", ""
    if data_settings.free_columns(data_set):
        yield data_settings.add_column, "Add a column", ""


def _storage_tasks(data_set: DataSet) -> Iterator[Task]:
    if data_set.kind != "code":
        yield _export, "Export as CSV", ""
    yield _rename, "Rename", ""
    yield _delete, "Delete", ""


async def _pick_and_run(context: ActionContext, title: str, items: list[Item]) -> None:
    step: Step = await context.ask(Picker(title, items))
    await step()


async def _use(context: ActionContext, data_set: DataSet | None) -> None:
    calculation = context.on_view
    assert calculation is not None
    if data_set:
        changed = imports.with_data(context, calculation, data_set)
    else:
        changed = replace(calculation, data="")
    context.workspace.put(context.workspace.session, changed, "choose data")
    context.changed()


async def _explain(context: ActionContext, data_set: DataSet) -> None:
    kept: dict[str, str] = {}
    with suppress(DataError):  # the first line says what is wrong
        kept = kept_details(unfiltered(data_set))

    def page(width: int, height: int) -> list[Line]:
        lines = wrapped(data_set.describe(), width, "figure")
        lines += wrapped(located(data_set), width, "muted")
        for warning in data_warnings.shown_warnings(data_set):
            lines += wrapped(with_fields(warning), width, "warning", indent="  ", first="! ")
        for name, text in kept.items():
            lines += wrapped(f"{name}: {text}", width, indent="  ", first="")
        notes = with_fields(data_set.notes)
        if notes != data_set.notes and data_set.source and data_set.kind != "code":
            notes += f'\n\nThe fields in [brackets] are under D, "{READ_AGAIN}".'
        return [*lines, BLANK, *wrapped(notes, width)]

    await context.ask(PageDialog(data_set.name, page))


async def _skip_non_bugs(context: ActionContext, data_set: DataSet) -> None:
    await _refresh(context, replace(data_set, options={**data_set.options, "skip_non_bugs": ON}))


async def _exclude(context: ActionContext, data_set: DataSet) -> None:
    text = "Files or folders, with ; between them: tests; vendor; *_test.go. Blank for none."
    typed = await context.ask(Prompt(EXCLUDE, text, "; ".join(option_items(data_set, "exclude"))))
    globs = tuple(glob.strip() for glob in typed.split(";") if glob.strip())
    await _measure_again(context, replace(data_set, options={**data_set.options, "exclude": globs}))


async def _refresh(
    context: ActionContext, data_set: DataSet, ask: imports.Asking = "if refused"
) -> None:
    path = data_sources.source_path(data_set, context.workspace.path)
    options = data_sources.options_of(data_set)
    # Inputs that are bare numbers are in the unit that was chosen for its dates.
    unit = data_set.time_unit if table_of(data_set).is_dated else ""
    reading, options = await imports.read_from(context, path, options, ask, unit)
    fresh = await context.in_background(
        "Storing", lambda _: data_sources.filled(data_set, reading, path, options)
    )
    if data_set.time_unit:  # a blank one has stood for the session's all along
        fresh = data_sources.with_own_unit(fresh, context.workspace.session)
    _put_fresh(context, data_set, fresh)


async def _measure_again(context: ActionContext, data_set: DataSet) -> None:
    from sessions.measuring.measurement import measured_again

    path = data_sources.source_path(data_set, context.workspace.path)
    fresh = await context.in_background("Measuring", partial(measured_again, data_set, path))
    _put_fresh(context, data_set, fresh)


def _put_fresh(context: ActionContext, old: DataSet, fresh: DataSet) -> None:
    put(context, fresh, "refresh")
    if table_of(fresh) == table_of(old):
        context.show_message("The data are unchanged.")
    else:
        context.show_message(f"Now {fresh.describe()}; u undoes this.")


async def _export(context: ActionContext, data_set: DataSet) -> None:
    data = data_set.data
    assert data.kind != "code"
    name = f"{data_set.name}-export.csv"
    await export(context, "Export as CSV", name, lambda _: importing.to_csv(data))


async def _rename(context: ActionContext, data_set: DataSet) -> None:
    renamed = partial(edits.rename_data_set, context.workspace.session, data_set.name)
    name = await context.ask(
        Prompt("Rename", "Calculations keep using it.", data_set.name, renamed)
    )
    context.workspace.change(renamed(name), f"rename {data_set.name}")
    context.changed()


async def _delete(context: ActionContext, data_set: DataSet) -> None:
    session = edits.delete_data_set(context.workspace.session, data_set.name)
    context.workspace.change(session, f"delete {data_set.name}")
    context.changed()
    context.show_message(f"Deleted {data_set.name}; u brings it back.", "warning")
