"""Edit the dates of releases: one on the board, or all in a list that already names them."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import datetime

from domain.core.data import FailureLog
from domain.core.errors import DataError, InputError
from domain.core.timescale import Timescale
from domain.inputs.release_dates import (
    ALL,
    as_typed_dates,
    read_release_dates,
    release_key,
    typed_dates,
)
from domain.inputs.typed_dates import read_date
from domain.methods.outlook.releases import newest_first
from sessions.document.data_set import DataSet, table_of
from sessions.document.edits import with_inputs
from sessions.document.rows.cells import join_row, split_row
from tui.actions.context import ActionContext
from tui.actions.tables import EditorHistory, put_data
from tui.dialogs.table_editor import EditedTable, TableEditor
from tui.views.text import Span

_HOW = "Type a date, as 2027-03-31, beside each release. It may be still to come."


class _DatesOfData:
    """Those that a data set keeps, for every calculation on it."""

    def __init__(self, context: ActionContext, data_set: DataSet) -> None:
        self._context, self._name = context, data_set.name
        self._log = _readable_log(data_set)
        self.names = newest_first(self._log)

    @property
    def _data_set(self) -> DataSet:
        data_set = self._context.session_on_view.data_set(self._name)
        assert data_set is not None
        return data_set

    def read(self) -> Mapping[str, str]:
        return self._data_set.release_dates

    def write(self, dates: Mapping[str, str], run: object) -> None:
        put_data(self._context, replace(self._data_set, release_dates=dates), run)

    def checked(self, name: str, text: str) -> str:
        """As it is stored. Raises `InputError`."""
        calendar = self._log.calendar
        try:
            scale = Timescale(self._data_set.time_unit, calendar, self._log.end)
            ((_, time),) = read_release_dates(text, scale)
        except ValueError:
            wanted = "a date with its year, as 2027-03-31" if calendar else "a time"
            raise InputError(f'{name}: "{text[:40]}" is not {wanted}') from None
        day = read_date(text) if calendar else None
        if isinstance(day, datetime):
            return day.isoformat(" ")
        return day.isoformat() if day else f"{time:.15g}"


class _DatesOfInput(_DatesOfData):
    """Those typed into the calculation on view, which outrank the data's."""

    def __init__(self, context: ActionContext, data_set: DataSet) -> None:
        super().__init__(context, data_set)
        self._of_data = dict(data_set.bugs.release_dates if data_set.bugs else super().read())
        on_view = _release_on_view(context)
        self._release = on_view if on_view in self.names else ""

    def read(self) -> Mapping[str, str]:
        typed = typed_dates(_typed(self._context))
        return self._of_data | {name or self._release: when for name, when in typed}

    def write(self, dates: Mapping[str, str], run: object) -> None:
        calculation = self._context.on_view
        assert calculation is not None
        own = (pair for pair in dates.items() if pair not in self._of_data.items())
        # A typed date would choose a release itself.
        release = calculation.inputs.get("release") or self._release or ALL
        changed = with_inputs(calculation, {"released": as_typed_dates(own), "release": release})
        self._context.workspace.edit("edit the dates", run, inputs=changed.inputs)
        self._context.changed()


async def of_calculation(context: ActionContext) -> None:
    await _edit_all(context, _dates_on_view(context), _release_on_view(context))


async def of_data_set(context: ActionContext, data_set: DataSet) -> None:
    await _edit_all(context, _DatesOfData(context, data_set), first="")


def set_on_board(context: ActionContext, name: str, text: str) -> None:
    """A blank takes the date away."""
    dates = _dates_on_view(context)
    kept = {
        one: when for one, when in dates.read().items() if release_key(one) != release_key(name)
    }
    try:
        dates.write(kept | {name: dates.checked(name, text)} if text else kept, run=None)
    except InputError as error:
        raise context.refusal(f"{error}.") from None


def _dates_on_view(context: ActionContext) -> _DatesOfData:
    calculation = context.on_view
    data_set = context.session_on_view.data_set(calculation.data) if calculation else None
    assert data_set is not None
    if _typed(context) or not table_of(data_set).has_single_failures:
        return _DatesOfInput(context, data_set)
    return _DatesOfData(context, data_set)


async def _edit_all(context: ActionContext, dates: _DatesOfData, first: str) -> None:
    problem, at_first = "", dict(dates.read())

    def write(rows: list[str], cell: object) -> None:
        """A date that cannot be read, as while it is being typed, changes nothing."""
        nonlocal problem
        problem, found = "", {}
        for name, text in (split_row(row, 2) for row in rows):
            try:
                if name and text:
                    found[name] = dates.checked(name, text)
            except InputError as error:
                problem = f"{error}. It stays as it was."
                found |= {name: at_first[name]} if name in at_first else {}
        if found != dates.read():
            dates.write(found, cell)

    def status() -> Span:
        return (problem, "bad") if problem else (_HOW, "muted")

    names = dates.names
    table = EditedTable(
        "Ship dates",
        columns=lambda: ("Release", "Ship date"),
        read=lambda: _rows(names, dates.read()),
        write=write,
        status=status,
        history=EditorHistory(context),
        start=(names.index(first) if first in names else 0, 1 if names else 0),
    )
    await context.ask(TableEditor(table))


def _typed(context: ActionContext) -> str:
    calculation = context.on_view
    return with_inputs(calculation, {}).inputs.get("released", "") if calculation else ""


def _release_on_view(context: ActionContext) -> str:
    result = context.last_result(context.on_view) if context.on_view else None
    return dict(result.facts).get("Release", "") if result else ""


def _readable_log(data_set: DataSet) -> FailureLog:
    """Dates that cannot be read must not hide the list that mends them."""
    with suppress(DataError):
        if isinstance(log := data_set.data, FailureLog):
            return log
    log = replace(data_set, release_dates={}).data
    assert isinstance(log, FailureLog)
    return log


def _rows(names: Iterable[str], dates: Mapping[str, str]) -> list[str]:
    rows = {release_key(name): (name, "") for name in names}
    rows |= {release_key(name): (name, when) for name, when in dates.items()}
    return list(map(join_row, rows.values()))
