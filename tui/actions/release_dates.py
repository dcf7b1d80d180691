"""Edit the dates of releases, in a list that already names them."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace

from domain.core.data import FailureLog
from domain.core.errors import DataError, InputError
from domain.core.timescale import Timescale
from domain.forecast import releases_of
from domain.inputs.release_dates import as_typed_dates, read_release_dates, release_key, typed_dates
from sessions.document.data_set import DataSet, table_of
from sessions.document.rows.cells import join_row, split_row
from sessions.evaluation.row_verdicts import narrowed
from tui.actions.context import ActionContext
from tui.actions.tables import EditorHistory, data_status, put_data
from tui.dialogs.table_editor import EditedTable, TableEditor
from tui.views.text import Span

_HOW = "Type a date, as 2027-03-31, beside each release. It may be still to come."


async def of_calculation(context: ActionContext) -> None:
    """Dates that were typed into its input stay its own. Others are the data's, for all to use."""
    calculation = context.on_view
    data_set = context.session_on_view.data_set(calculation.data) if calculation else None
    if calculation is None or data_set is None:
        raise context.refusal("Choose a log first.")
    result, row = context.last_result(calculation), context.panes.chosen_row
    release = dict(result.facts).get("Release", "") if result else ""
    first = release
    if row and row[0].name == "board":
        first = str(row[0].rows[row[1]][0])
    typed = narrowed(calculation, {}).inputs.get("released", "")
    if not typed and table_of(data_set).has_single_failures:
        await of_data_set(context, data_set, first)
    else:
        await _of_input(context, data_set, release, first)


async def of_data_set(context: ActionContext, data_set: DataSet, first: str = "") -> None:
    def current() -> DataSet:
        return context.session_on_view.data_set(data_set.name) or data_set

    def write(dates: dict[str, str], cell: object) -> None:
        put_data(context, replace(current(), release_dates=dates), cell)

    def status() -> Span:
        return data_status(current(), _HOW)

    await _edit(context, _names(data_set), first, lambda: current().release_dates, write, status)


async def _of_input(context: ActionContext, data_set: DataSet, release: str, first: str) -> None:
    """A date that was typed with no name is that of the `release` on view."""
    own = dict(data_set.bugs.release_dates if data_set.bugs else data_set.release_dates.items())

    def text() -> str:
        return narrowed(context.on_view, {}).inputs.get("released", "") if context.on_view else ""

    def read() -> dict[str, str]:
        return {**own, **{name or release: when for name, when in typed_dates(text())}}

    def write(dates: dict[str, str], cell: object) -> None:
        assert context.on_view is not None
        typed = as_typed_dates(pair for pair in dates.items() if pair not in own.items())
        inputs = narrowed(context.on_view, {"released": typed}).inputs
        if release and "release" not in inputs:  # a typed date would choose one itself
            inputs = {**inputs, "release": release if release in names else "all"}
        context.workspace.edit("edit the dates", cell, inputs=inputs)
        context.changed()

    def status() -> Span:
        log = data_set.data
        assert isinstance(log, FailureLog)
        try:
            read_release_dates(text(), Timescale(data_set.time_unit, log.calendar, log.end))
        except InputError as error:
            return error.reason, "bad"
        return _HOW, "muted"

    names = _names(data_set)
    await _edit(context, names, first, read, write, status)


async def _edit(
    context: ActionContext,
    names: list[str],
    first: str,
    read: Callable[[], Mapping[str, str]],
    write: Callable[[dict[str, str], object], None],
    status: Callable[[], Span],
) -> None:
    def write_rows(rows: list[str], cell: object) -> None:
        cells = (split_row(row, 2) for row in rows)
        write({name: when for name, when in cells if name and when}, cell)

    table = EditedTable(
        "Ship dates",
        columns=lambda: ("Release", "Ship date"),
        read=lambda: _rows(names, read()),
        write=write_rows,
        status=status,
        history=EditorHistory(context),
        start=(names.index(first) if first in names else 0, 1 if names else 0),
    )
    await context.ask(TableEditor(table))


def _names(data_set: DataSet) -> list[str]:
    """The newest first. Dates that cannot be read must not hide the list that mends them."""
    for readable in (data_set, replace(data_set, release_dates={})):
        with suppress(DataError):
            if isinstance(log := readable.data, FailureLog):
                return [release.name for release in reversed(releases_of(log, ()))]
    return []


def _rows(names: Iterable[str], dates: Mapping[str, str]) -> list[str]:
    rows = {release_key(name): (name, "") for name in names}
    rows |= {release_key(name): (name, when) for name, when in dates.items()}
    return list(map(join_row, rows.values()))
