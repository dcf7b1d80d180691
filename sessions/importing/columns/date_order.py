"""Whether 03/04/25 is in March or in April."""

from collections.abc import Callable, Iterator

from sessions.importing.cells.days import ORDERS, Day, day_in, to_date
from sessions.importing.cells.values import is_date
from sessions.importing.formats.grid import cell_of
from sessions.importing.job import Job, quoted
from sessions.importing.reading import Ambiguous
from sessions.importing.tables.table import FileColumn, FileTable


def choose_order(
    days: dict[str, Day],
    index_of: Callable[[str], int],
    table: FileTable,
    column: FileColumn,
    job: Job,
) -> str:
    """The order of day, month and year; nothing where the spelling leaves no choice."""
    open_days = {text: day for text, day in days.items() if not _is_fixed(day)}
    if not open_days:
        return ""
    orders = [job.options.date_order] if job.options.date_order else list(ORDERS)
    for text, day in open_days.items():
        if not (left := [order for order in orders if order in day.by_order]):
            like = "" if job.options.date_order else " of the rows above"
            wanted = f"a date in the {' or '.join(map(_spelled, orders))} order{like}"
            raise table.bad_cell(column, index_of(text), wanted)
        orders = left
    orders = _likely(orders, list(open_days.values()))
    if len(orders) > 1:
        beside = list(_days_beside(table))
        orders = [order for order in orders if all(order in d.by_order for d in beside)] or orders
    for text, day in open_days.items():
        if len({day.by_order[order] for order in orders}) > 1:
            raise _question(day, orders, table, column, index_of(text))
    job.explain(f"Dates are in {_spelled(orders[0])} order.")
    return orders[0]


def _question(
    day: Day, orders: list[str], table: FileTable, column: FileColumn, at: int
) -> Ambiguous:
    cell = quoted(cell_of(table.rows[at], column.index))
    return Ambiguous(
        f"Which date is {cell} in {column}? The order of day and month is ambiguous.",
        "date_order",
        [(order, str(to_date(day.by_order[order]))) for order in orders],
        table.numbers[at],
    )


def _is_fixed(day: Day) -> bool:
    return len(day.by_order) == len(ORDERS) and len(set(day.by_order.values())) == 1


def _likely(orders: list[str], days: list[Day]) -> list[str]:
    """Drop the orders that are possible but that nobody means."""

    def spread(order: str) -> int:
        return max(d.by_order[order] for d in days) - min(d.by_order[order] for d in days)

    if "dmy" in orders and all(day.dotted for day in days):
        orders = [order for order in orders if order != "mdy"]
    # A two-digit year comes first only if that draws the log closer together.
    others = [order for order in orders if order != "ymd"]
    if others and "ymd" in orders and spread("ymd") >= min(map(spread, others)):
        return others
    return orders


def _days_beside(table: FileTable) -> Iterator[Day]:
    """One program wrote every date of an export, so "Updated" can settle "Created"."""
    rows = table.grid.rows  # with those that a filter left out
    for column in table.columns:
        sample = table.sample(column)[:20]
        if 2 * sum(map(is_date, sample)) >= max(1, len(sample)):
            cells = (cell_of(row, column.index) for row in rows[:: len(rows) // 2000 + 1])
            yield from filter(None, map(day_in, cells))


def _spelled(order: str) -> str:
    return "-".join({"d": "day", "m": "month", "y": "year"}[letter] for letter in order)
