"""Find the table in a grid: its column names, and its rows of data."""

import re
from collections import Counter
from dataclasses import replace
from itertools import accumulate, islice, zip_longest

from sessions.importing import limits
from sessions.importing.cells.cell_kinds import (
    is_bad_value,
    is_date,
    is_value,
    parse_label,
    result_of,
)
from sessions.importing.cells.headings import parse_heading, unit_of
from sessions.importing.formats.grid import Grid, Row, cell_of, filled
from sessions.importing.outcomes import ReadError
from sessions.importing.read_job import Job, quoted
from sessions.importing.tables.data_rows import only_data
from sessions.importing.tables.header_row import Header, find_header, fit_spaced_names
from sessions.importing.tables.row_kinds import (
    first_filled,
    is_comment_or_rule,
    is_units,
    known_names,
)
from sessions.importing.tables.table import FileColumn, FileTable

_TOP = 100  # filled rows among which the header is looked for
_COUNT_UNIT = re.compile(r"[(\[].*[)\]]|counts?|units?|pcs|number|шт\.?|-|#|%", re.IGNORECASE)
_MOST_SERIES = 6


def find_table(grid: Grid, job: Job) -> FileTable:
    if grid.names is not None:
        if not grid.rows:
            raise ReadError("there are no records in it")
        return FileTable(_columns(grid.names, (), len(grid.names)), grid.rows, grid.numbers, grid)
    top = _top_rows(grid)
    if len(top) < _TOP:
        across = transposed(grid, top, job)
        if across:
            return find_table(across, job)
    limits.check_columns(max(len(grid.rows[i]) for i in top))
    head = find_header(grid, top)
    _account_for_top(grid, top, head, job)
    units = _units_row(grid, head, job)
    start = head.start
    if units:
        start += 1
    names = _with_second_row(head.names, units)
    body = [grid.rows[i] for i in top if i >= start and not is_comment_or_rule(grid.rows[i])]
    if grid.delimiter == " " and names and body:
        names = fit_spaced_names(names, body)
    if not grid.delimiter:
        width = max(map(len, [names, *grid.rows[start:]]))
    elif names:
        width = len(names)
    else:
        width = max(map(len, body), default=0)
    limits.check_columns(width)
    table = FileTable(_columns(names, units, width), grid.rows[start:], grid.numbers[start:], grid)
    first_header_row = head.names if units else names
    return _with_labels_repeated(only_data(table, first_header_row, body, job), job)


def _top_rows(grid: Grid) -> list[int]:
    rows = (i for i, row in enumerate(grid.rows) if "".join(row).strip())
    top = list(islice(rows, _TOP))
    if not top:
        raise ReadError("it is empty")
    while len(top) < 100 * _TOP and all(is_comment_or_rule(grid.rows[i]) for i in top[-3:]):
        more = list(islice(rows, _TOP))
        if not more:
            break
        top += more  # a long preamble of comments
    return top


def _account_for_top(grid: Grid, top: list[int], head: Header, job: Job) -> None:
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


def _units_row(grid: Grid, head: Header, job: Job) -> Row:
    if head.at is None or head.start == len(grid.rows):
        return ()
    row = grid.rows[head.start]
    below = grid.rows[head.start + 1 : head.start + 10]
    cells = filled(row)
    words_below = not any(is_value(cell) for other in below for cell in other)
    recurs = any(a == b and a.strip() for other in below for a, b in zip(row, other, strict=False))
    if not is_units(row, head.names) or words_below or recurs or any(map(result_of, cells)):
        return ()
    known = all(unit_of(cell) or _COUNT_UNIT.fullmatch(cell) for cell in cells)
    why = f"taken as units or more column names, {quoted(' '.join(cells))}"
    say = job.explain if known else job.warn
    job.leave_out([grid.numbers[head.start]], why, say)
    return row


def _with_second_row(names: Row, below: Row) -> Row:
    """A name over several columns goes with each of the names under it."""
    pairs = list(zip_longest(map(str.strip, names), map(str.strip, below), fillvalue=""))
    words = tuple(
        lower for _, lower in pairs if not (unit_of(lower) or _COUNT_UNIT.fullmatch(lower))
    )
    under_blank = any(lower and lower in words and not upper for upper, lower in pairs)
    if not (known_names(words) or under_blank):
        return names
    spanning = _forward_filled([upper for upper, _ in pairs])
    full_names = []
    for over, (upper, lower) in zip(spanning, pairs, strict=True):
        if lower and lower != upper:
            full_names.append(f"{over} {lower}")
        else:
            full_names.append(upper)
    return tuple(full_names)


def _with_labels_repeated(table: FileTable, job: Job) -> FileTable:
    """Stacked logs may each have a name only in their first row, where the periods start again."""
    if len(table.rows) < 4 or len(table.columns) < 3 or cell_of(table.rows[1], 0):
        return table
    labels, periods = map(table.cells, table.columns[:2])
    starts = [period == periods[0] for period in periods]
    if sum(starts) < 2 or starts != list(map(bool, labels)):
        return table
    job.explain(f"Each name in {table.columns[0]} holds down to the next.")
    repeated = _forward_filled(labels)
    return replace(table, rows=[(a, *row[1:]) for a, row in zip(repeated, table.rows, strict=True)])


def _forward_filled(cells: list[str]) -> list[str]:
    """With each blank filled from the cell before it."""
    return list(accumulate(cells, lambda before, cell: cell or before, initial=""))[1:]


def _columns(names: Row, units: Row, width: int) -> tuple[FileColumn, ...]:
    columns = []
    seen: Counter[str] = Counter()
    for index in range(width):
        title = " ".join(cell_of(names, index).split())
        seen[title.casefold()] += 1
        repeat = seen[title.casefold()]
        if not title:
            name = f"column {index + 1}"
        elif repeat > 1:
            name = f"{title} ({repeat})"
        else:
            name = title
        heading = parse_heading(title)
        unit = unit_of(cell_of(units, index))
        if unit:
            heading = replace(heading, unit=heading.unit or unit)
        columns.append(FileColumn(index, name, title, heading))
    return tuple(columns)


def transposed(grid: Grid, top: list[int], job: Job) -> Grid | None:
    """The grid with rows and columns swapped, if its series run across."""
    series = _series(grid, top)
    if not series:
        return None
    rows = [grid.rows[i] for i in series]
    first = min(map(first_filled, rows))
    names = tuple(cell_of(row, first) for row in rows)
    nameless = len(rows) == 1 and (is_value(names[0]) or is_bad_value(names[0]))
    if not _run_across(names, [filled(row[first + 1 : first + 50]) for row in rows], nameless):
        return None
    job.leave_out([grid.numbers[i] for i in top if i not in series], "not data")
    job.explain("The values run across, so each column of the file is taken as a row.")
    job.row_word = "column"
    if nameless:
        names = ("",)
    else:
        first += 1
    down = list(zip_longest(*(row[first:] for row in rows), fillvalue=""))
    limits.check_rows(len(down))
    while not "".join(down[-1]).strip():
        down.pop()
    numbers = range(first + 1, first + 1 + len(down))
    return replace(grid, rows=down, numbers=numbers, names=names)


def _series(grid: Grid, top: list[int]) -> list[int]:
    """The few long rows at the end, if only titles come before them."""
    kept = [i for i in top if not is_comment_or_rule(grid.rows[i])]
    series = [i for i in kept if len(filled(grid.rows[i])) > 1]
    if not series or len(series) > _MOST_SERIES or series != kept[-len(series) :]:
        return []
    if any(is_value(cell) for i in kept[: -len(series)] for cell in grid.rows[i]):
        return []
    return series


def _run_across(names: Row, tails: list[list[str]], nameless: bool) -> bool:
    if not all(2 * sum(is_value(c) or bool(parse_label(c)) for c in t) > len(t) for t in tails):
        return False
    if nameless:
        return not is_date(names[0]) or is_date(tails[0][0])
    if any(map(is_value, names)) or min(map(len, tails)) < 2:
        return False
    named = len(names) == 1 and len(tails[0]) > 3
    named = named or (bool(known_names(names)) and not any(map(parse_label, names)))
    return named and any(map(is_value, tails[-1]))
