"""What a column holds, by its cells."""

import pytest

from sessions.importing import ReadOptions
from sessions.importing.columns.profiles import profiles_of
from sessions.importing.formats.grid import Grid
from sessions.importing.read_job import Job
from sessions.importing.tables.layout import find_table


def profile(name, cells):
    rows = [(cell,) for cell in cells.split("|")]
    grid = Grid(rows, range(len(rows)), names=(name,))
    return profiles_of(find_table(grid, Job(ReadOptions())))[0]


@pytest.mark.parametrize(
    ("name", "cells", "holds"),
    [
        ("Failures", "2024-03-01|2024-03-02", "dates"),
        ("Date", "3|4|NA|NA|NA", "numbers"),
        ("x", "1709380800000000|1709467200000000", "dates"),
        ("x", "45000|45001", "numbers"),
        ("Created", "45000|45001", "dates"),
        ("id", "1709380800|1709467200", "numbers"),
        ("x", "1:30|26:00:00", "durations"),
        ("x", "Sprint 1|Sprint 2", "labels"),
        ("x", "|-", "nothing"),
    ],
)
def test_what_a_column_holds(name, cells, holds):
    assert profile(name, cells).holds == holds


def test_the_order_of_numbers():
    assert profile("x", "4|5|6").numbers_rows
    assert profile("x", "10|20|30").regular and not profile("x", "10|20|30").numbers_rows
    assert profile("x", "1|5|90|12|20").outlier == 2
    assert not profile("x", "8|3|9|2|7").runs_one_way
