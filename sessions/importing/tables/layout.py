"""Find the table in a grid: its column names, and its rows of data."""

import re
from collections import Counter
from dataclasses import replace
from itertools import islice

from sessions.importing import limits
from sessions.importing.cells.headings import understand, unit_of
from sessions.importing.cells.values import is_value, result_of
from sessions.importing.formats.grid import Grid, Row, cell_of, filled
from sessions.importing.job import Job, quoted
from sessions.importing.reading import ReadError
from sessions.importing.tables.data_rows import only_data
from sessions.importing.tables.header_row import TableHead, find_head, fit_spaced_names
from sessions.importing.tables.row_kinds import is_remark, is_units, known_names
from sessions.importing.tables.series_across import turned
from sessions.importing.tables.table import FileColumn, FileTable

_TOP = 100  # filled rows among which the header is looked for
_COUNT_UNIT = re.compile(r"[(\[].*[)\]]|counts?|units?|pcs|number|шт\.?|-|#|%", re.IGNORECASE)


def find_table(grid: Grid, job: Job) -> FileTable:
    if grid.names is not None:
        if not grid.rows:
            raise ReadError("there are no records in it")
        return FileTable(_columns(grid.names, (), len(grid.names)), grid.rows, grid.numbers, grid)
    top = _top_rows(grid)
    if len(top) < _TOP and (across := turned(grid, top, job)):
        return find_table(across, job)
    limits.check_columns(max(len(grid.rows[i]) for i in top))
    head = find_head(grid, top)
    _account_for_top(grid, top, head, job)
    units = _units_row(grid, head, job)
    start, names = head.start + bool(units), head.names
    body = [grid.rows[i] for i in top if i >= start and not is_remark(grid.rows[i])]
    if grid.delimiter == " " and names and body:
        names = fit_spaced_names(names, body)
    widest = [] if grid.delimiter and names else body if grid.delimiter else grid.rows[start:]
    limits.check_columns(width := max(map(len, [names, *widest])))
    table = FileTable(_columns(names, units, width), grid.rows[start:], grid.numbers[start:], grid)
    return only_data(table, names, body, job)


def _top_rows(grid: Grid) -> list[int]:
    rows = (i for i, row in enumerate(grid.rows) if "".join(row).strip())
    top = list(islice(rows, _TOP))
    if not top:
        raise ReadError("it is empty")
    while len(top) < 100 * _TOP and all(is_remark(grid.rows[i]) for i in top[-3:]):
        if not (more := list(islice(rows, _TOP))):
            break
        top += more  # a long preamble of comments
    return top


def _account_for_top(grid: Grid, top: list[int], head: TableHead, job: Job) -> None:
    above = [i for i in top if i < head.start and i != head.at]
    enough = max(2, len(filled(head.names)))
    doubtful = [
        i for i in above if i in head.like_data or sum(map(is_value, grid.rows[i])) >= enough
    ]
    job.leave_out([grid.numbers[i] for i in doubtful], "values above the column names", job.warn)
    job.leave_out([grid.numbers[i] for i in above if i not in doubtful], "above the table")
    if head.at is None:
        return
    number = grid.numbers[head.at]
    job.explain(f"The column names are in {job.row_word} {number}.")
    if not known_names(head.names) and all(any(map(str.isdigit, n)) for n in filled(head.names)):
        why = f"{quoted(' '.join(head.names))} was taken as a name, not as data"
        job.leave_out([number], why, job.warn)


def _units_row(grid: Grid, head: TableHead, job: Job) -> Row:
    if head.at is None or head.start == len(grid.rows):
        return ()
    row, below = grid.rows[head.start], grid.rows[head.start + 1 : head.start + 10]
    cells = filled(row)
    words_below = not any(is_value(cell) for other in below for cell in other)
    recurs = any(a == b and a.strip() for other in below for a, b in zip(row, other, strict=False))
    if not is_units(row, head.names) or words_below or recurs or any(map(result_of, cells)):
        return ()
    known = all(unit_of(cell) or _COUNT_UNIT.fullmatch(cell) for cell in cells)
    why = f"taken as units or more column names, {quoted(' '.join(cells))}"
    job.leave_out([grid.numbers[head.start]], why, None if known else job.warn)
    return row


def _columns(names: Row, units: Row, width: int) -> tuple[FileColumn, ...]:
    columns = []
    seen: Counter[str] = Counter()
    for index in range(width):
        title = " ".join(cell_of(names, index).split())
        seen[title.casefold()] += 1
        repeat = seen[title.casefold()]
        name = f"column {index + 1}" if not title else title + f" ({repeat})" * (repeat > 1)
        heading = understand(title)
        if unit := unit_of(cell_of(units, index)):
            heading = replace(heading, unit=heading.unit or unit)
        columns.append(FileColumn(index, name, title, heading))
    return tuple(columns)
