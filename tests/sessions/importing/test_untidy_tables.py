"""Stacked logs, slips, legends, merged cells and error cells, as people's own tables have them."""

import io
import zipfile
from pathlib import Path

import pytest

from sessions.importing import Ambiguous, ReadError, read_stream
from tests.sessions.importing.logs import read

TOTALS = {"A": (8, 14, 19, 22, 24, 25), "B": (5, 9, 12, 14, 15, 16)}


def stacked(names, row):
    cells = ((log, n, total) for log in TOTALS for n, total in enumerate(TOTALS[log], 1))
    return " / ".join([names, *(row(*one) for one in cells)])


def html(*rows):
    def cell(text):
        return text if text.startswith("<") else f"<td>{text}"

    return f"<table>{''.join('<tr>' + ''.join(map(cell, r.split(','))) for r in rows)}</table>"


@pytest.mark.parametrize(
    ("text", "failures"),
    [
        (stacked("Release,Week,Bugs", lambda log, n, x: f"{log * (n == 1)},{n},{x}"), [25, 16]),
        (stacked("Release,Date,Bugs", lambda log, n, x: f"{log},2024-03-0{n},{x}"), [25, 16]),
        (stacked("Log,Week,Bugs", lambda log, n, x: f"{log},{n + 6 * (log > 'A')},{x}"), [25, 16]),
        ("Log,Week,Bugs / A,3,1 / A,2,4 / A,1,5 / B,3,1 / B,2,3 / B,1,7", [10, 11]),
        ("id,time,status / 1,5,1 / 1,18,1 / 1,60,0 / 2,9,1 / 2,55,0", [2, 1]),
        ("Sys,t,delta / 1,5,1 / 1,18,1 / 1,60,0 / 2,9,1 / 2,55,0", [2, 1]),
    ],
)
def test_stacked_logs_are_offered_one_by_one(text, failures):
    with pytest.raises(Ambiguous, match="2 logs") as caught:
        read(text)
    assert [int(advice.outcome.split()[0]) for advice in caught.value.advice] == failures


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("Server,TBF / a,5 / a,18 / b,9 / b,4", "read as one log"),
        ("System,FT / a,5 / a,18 / b,29 / b,44", "read as one log"),
        ("Release,Date,FC / A,2024-03-01,5 / A,2024-03-02,3 / B,2024-03-01,7", "read as one log"),
        ("Date,Total / 2024-03-01,2 / 2024-03-01,5 / 2024-03-02,6 / 2024-03-02,7", "several logs"),
        ("Time to failure / 12 / 30 / 75", "3 failures until 117"),
        ("x,Duration,Failures / 1,8,5 / 2,6,4 / 3,9,1", "10 failures in 3 periods"),
    ],
)
def test_a_reading_that_chance_may_have_allowed_is_in_doubt(text, doubt):
    assert doubt in " ".join(read(text).doubts)


@pytest.mark.parametrize(
    ("names", "totals", "row"),
    [
        ("a,b", (4, 9, 15, 19, 2, 26, 27, 29, 30, 31), 6),
        ("Day,Cum", (4, 9, 1, 19, 24, 26, 2, 29, 30, 31), 4),
    ],
)
def test_no_shape_is_offered_that_would_hide_a_slip(names, totals, row):
    with pytest.raises(ReadError, match="a slip") as caught:
        read(" / ".join([names, *(f"{n},{total}" for n, total in enumerate(totals, 1))]))
    assert (caught.value.row, caught.value.advice) == (row, ())


@pytest.mark.parametrize(
    "top",
    [
        "Source: report 12, 1994 / Column 1 = week / Column 2 = number of failures",
        "1st column: week / 2nd column: faults found",
        "First column: week / Second column: faults",
        "1. Week / 2. Failures",
        "Week    Number of / index   faults",
    ],
)
def test_names_from_the_lines_above(top):
    assert read(f"{top} / 1 6 / 2 4 / 3 5 / 4 0 / 5 1 / 6 2").data.counts == (6, 4, 5, 0, 1, 2)


def test_a_name_over_two_columns_belongs_to_both():
    with pytest.raises(Ambiguous) as caught:
        read(html("<th rowspan=2>Week,<th colspan=2>Failures", "UI,API", "1,9,1", "2,3,7"))
    assert [name for name, _ in caught.value.choices] == ["Failures UI", "Failures API"]


@pytest.mark.parametrize(
    ("text", "row"),
    [
        (html("Failures,Week", "<td rowspan=2>9,1", "2", "2,3"), 3),
        (html("Week,Failures", "1,<td><del>7</del>9", "2,3"), 2),
        ("Gap / 5 / #NV / 20", 3),
        ("Gap / 5 / #¡VALOR! / 20", 3),
        ("Week,Failures,Fixed / 1,#REF!,2 / 2,#REF!,3", 2),
        ("Key,Created,Start date / A-1,#REF!,2024-03-01 / A-2,#REF!,2024-03-02", 2),
    ],
)
def test_a_cell_that_holds_no_one_value_is_refused(text, row):
    with pytest.raises(ReadError) as caught:
        read(text)
    assert caught.value.row == row


def test_an_error_cell_of_an_ods_workbook_is_a_bad_cell():
    def row(marks, text):
        cell = f"<table:table-cell {marks}><text:p>{text}</text:p></table:table-cell>"
        return f"<table:table-row>{cell}</table:table-row>"

    number = row('office:value-type="float" office:value="5"', 5)
    error = row(
        'table:formula="of:=1/0" office:value-type="string" office:string-value=""', "#DIV/0!"
    )
    rows = row('office:value-type="string"', "Gap") + number + error + number
    made = io.BytesIO()
    with (
        zipfile.ZipFile(Path(__file__).parent / "workbooks" / "weekly.ods") as book,
        zipfile.ZipFile(made, "w") as copy,
    ):
        for name in book.namelist():
            start, found, rest = book.read(name).partition(b"<table:table-row")
            end = rest.rpartition(b"</table:table-row>")[2]
            copy.writestr(name, start + rows.encode() + end if found else start)
    with pytest.raises(ReadError, match=r"row 3: .*#DIV/0!"):
        read_stream(io.BytesIO(made.getvalue()), "")


def test_a_translated_word_counts_only_in_a_name_that_is_wholly_known():
    assert not read("Semana,Errores / 1,5 / 2,3 / 3,4").warnings
    with pytest.raises(Ambiguous):
        read("Semana,Errores abiertos,Nuevos / 1,5,5 / 2,7,3 / 3,4,1")


def test_a_count_after_a_clock_time_is_no_part_of_a_second():
    text = "2024-03-01 10:00:00,9 / 2024-03-01 11:00:00,4 / 2024-03-01 12:00:00,6"
    assert read(text).data.counts == (9, 4, 6)


def test_a_few_efforts_that_nearly_rise_are_not_times():
    log = read("Errors,Effort / 18,0.65 / 10,4.45 / 10,8.15 / 11,8.26 / 5,2.7").data
    assert (log.ends, [name for name, _ in log.efforts]) == ((1, 2, 3, 4, 5), ["Effort"])
