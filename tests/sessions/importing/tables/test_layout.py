"""From a grid to a table."""

import pytest

from sessions.importing import ReadOptions
from sessions.importing.formats.delimited import read_delimited
from sessions.importing.read_job import Job
from sessions.importing.tables.layout import find_table


def table_of(text):
    job = Job(ReadOptions())
    return find_table(read_delimited(text.replace(" / ", "\n"), job), job), job


@pytest.mark.parametrize(
    ("text", "names", "first"),
    [
        ("Art,Lage,Wann / Bug,Closed,2024-03-01 / Bug,Open,2024-03-04", "Art|Lage|Wann", 2),
        (
            "Art,Lage,Wann / Bug,Open, / Bug,Open,2024-03-04 / Bug,New,2024-03-05",
            "Art|Lage|Wann",
            2,
        ),
        ("Defect,Closed,2024-03-01 / Defect,Open,2024-03-04", "||", 1),
        ("Week,Defects,2023 / 1,5,4 / 2,3,1", "Week|Defects|2023", 2),
        ("Weekly faults / 1\t6 / 2\t4", "|", 2),
        ("Data set 7 / Number of weeks: 4 /  / 1 6 / 2 4 / 3 5", "|", 4),
        ("Column 1: Day / Column 2: Faults / -- / 1 6 / 2 4 / 3 5", "Day|Faults", 4),
        ("Test,Result / login,Passed / pay,Failed", "Test|Result", 2),
    ],
)
def test_a_row_like_the_data_is_never_the_header(text, names, first):
    table, job = table_of(text)
    assert "|".join(column.title for column in table.columns) == names
    assert (table.numbers[0], job.warnings) == (first, [])


@pytest.mark.parametrize(
    "text",
    [
        "A-1,2024-03-01 / Bug ID,Created / A-2,2024-03-02 / A-3,2024-03-04",
        "ID,Created / 1,2024-03-01 / #2,2024-03-02 / 3,2024-03-04",
    ],
)
def test_dropping_a_row_like_the_data_raises_doubt(text):
    table, job = table_of(text)
    assert len(table.rows) == 2
    assert job.warnings[0].startswith("Left out row") and not job.harmless
