"""A table whose series run along its rows, turned so that they run down."""

from dataclasses import replace
from itertools import zip_longest

from sessions.importing import limits
from sessions.importing.cells.values import is_bad_value, is_date, is_value, parse_label
from sessions.importing.formats.grid import Grid, Row, cell_of, filled
from sessions.importing.job import Job
from sessions.importing.tables.row_kinds import is_remark, known_names

_MOST_SERIES = 6


def turned(grid: Grid, top: list[int], job: Job) -> Grid | None:
    """The grid with rows and columns swapped, if its series run across."""
    series = _series(grid, top)
    if not series:
        return None
    rows = [grid.rows[i] for i in series]
    first = min(next(k for k, cell in enumerate(row) if cell.strip()) for row in rows)
    names = tuple(cell_of(row, first) for row in rows)
    nameless = len(rows) == 1 and (is_value(names[0]) or is_bad_value(names[0]))
    if not _run_across(names, [filled(row[first + 1 : first + 50]) for row in rows], nameless):
        return None
    job.leave_out([grid.numbers[i] for i in top if i not in series], "not data")
    job.explain("The values run across, so each column of the file is taken as a row.")
    job.row_word = "column"
    down = list(zip_longest(*(row[first + (not nameless) :] for row in rows), fillvalue=""))
    limits.check_rows(len(down))
    while not "".join(down[-1]).strip():
        down.pop()
    start = first + 1 + (not nameless)
    numbers = range(start, start + len(down))
    return replace(grid, rows=down, numbers=numbers, names=("",) if nameless else names)


def _series(grid: Grid, top: list[int]) -> list[int]:
    """The few long rows at the end, if only titles come before them."""
    kept = [i for i in top if not is_remark(grid.rows[i])]
    series = [i for i in kept if len(filled(grid.rows[i])) > 1]
    if not series or len(series) > _MOST_SERIES or series != kept[-len(series) :]:
        return []
    return [] if any(is_value(c) for i in kept[: -len(series)] for c in grid.rows[i]) else series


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
