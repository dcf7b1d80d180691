"""The same log as different programs save it, and files that are no log at all."""

import io
import subprocess
import sys
import zipfile
from dataclasses import fields
from datetime import datetime
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from domain.core.data import FailureCounts, FailureTimes
from domain.core.errors import Cancelled
from domain.core.timescale import Calendar
from sessions.importing import (
    OPTIONS,
    Ambiguous,
    ReadError,
    ReadOptions,
    limits,
    read_file,
    read_stream,
    read_text,
    to_csv,
)

BOOKS = Path(__file__).with_name("workbooks")
LOG = FailureCounts((1.5, 1200, 2400.25), (5, 1003, 2))
CLEAN = "Hours,Failures\n1.5,5\n1200,1003\n2400.25,2\n"
RUSSIAN = "Время;Число отказов\n1,5;5\n1 200;1 003\n2 400,25;2\n"


def read(content, **options):
    content = content.encode() if isinstance(content, str) else content
    return read_stream(io.BytesIO(content), "log.csv", ReadOptions(**options))


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.upper().replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r").rstrip(),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " "),
        CLEAN.replace(",", " , "),
        CLEAN.replace("\n", ",\n") + ",,\n,,\n",
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        CLEAN.encode("utf-32"),
        RUSSIAN.replace(" 2", "\xa02").encode("cp1251"),
        RUSSIAN.encode("utf-16-le"),
        "Hours;Failures;Note\n1,5;5;café\n1.200;1.003;für\n2.400,25;2;\n".encode("cp1252"),
        'Hours,Failures\n1.5,5\n"1,200","1,003"\n"2,400.25",2\n',
        'Hours,Failures\n"1,5",5\n1200,1003\n"2400,25",2\n',
        "sep=|\n" + CLEAN.replace(",", "|"),
        f"Failure log, release 4\nExported,2024-03-01\n\n{CLEAN}\nTotal,1010\n",
        f'# a comment, "open\n{CLEAN}// another, 3\n',
        CLEAN + "Hours,Failures\n",
        "# licence\n" * 300 + CLEAN,
        'Hours,Failures,Trace\n1.5,5,"' + "at\t1;2\n" * 200 + '"\n1200,1003,\n2400.25,2,\n',
        "<html><table><tr><td>Severity<td>Count<tr><td>a<td>1<tr><td>b<td>7<tr><td>c<td>2</table>"
        "<table><tr><td>T<td>FC<tr><td>1.5<td>5<tr><td>1200<td>1003<tr><td>2400.25<td>2</table>",
        "# Hours Failures\n1.5 5\n1200 1003  # a bad week\n2400.25 2\n",
        "Test hours   Failures found\n1.5          5\n1200         1003\n2400.25      2\n",
        "Hours Failures found\n1.5 5\n1200 1003\n2400.25 2\n",
        '"Hours" "Failures"\n"1" 1.5 5\n"2" 1200 1003\n"3" 2400.25 2\n',
        f"```csv\n{CLEAN}```\n",
        "| Hours | Failures |\n|---|--:|\n| 1.5 | 5 |\n| 1200 | 1003 |\n| 2400.25 | 2 |\n",
        'Hours\tFailures\tNote\n1.5\t5\t"Save" fails\n1200\t1003\n2400.25\t2\t\n',
        '[{"hours": 1.5, "failures": 5}, {"failures": "1003", "hours": 1.2e3},'
        ' {"hours": 2400.25, "failures": 2.0}]',
        "<html><table><tr><td colspan=2>Report</table><table><tr><th>Hours<th>Failures"
        "<tr><td>1.5<td>5<tr><td><b>1200</b><td>1003<tr><td>2400.25<td>2</table></html>",
    ],
    ids=lambda content: repr(content[:24]),
)
def test_every_way_of_saving_gives_the_same_data(content):
    reading = read(content)
    assert (reading.data, reading.warnings) == (LOG, ())


def test_every_row_left_out_is_named():
    text = "Title\nT,FC\n1,5\n\n# note\n#2,9\n2,3\nTotal,8\nMade by the test team\n"
    reading = read(text)
    said = " ".join(reading.explanation + reading.warnings)
    assert reading.data.counts == (5, 3)
    assert all(f"Left out row {row}:" in said for row in (1, 4, 5, 6, 8, 9))


@pytest.mark.parametrize(
    ("text", "point", "comma"),
    [
        ("IF\n3\n1,234\n", 1237, 4.234),
        ("FN;IF\n1;3\n2;1.234\n", 4.234, 1237),
        ("FN\tIF\n1\t3\n2\t1.234\n", 4.234, 1237),
    ],
)
def test_a_mark_that_nothing_settles_is_asked_for(text, point, comma):
    with pytest.raises(Ambiguous, match=r"row 3: .*--decimal point"):
        read(text)
    assert read(text, decimal="point").data.end == point
    assert read(text, decimal="comma").data.end == comma


@pytest.mark.parametrize(
    ("text", "times"),
    [
        ("FT\n900\n1,234\n", (900, 1234)),
        ("FT\n3\n900\n1.234\n", (3, 900, 1234)),
        ("FT\n1.125\n2.375\n", (1.125, 2.375)),
        ("FN;FT\n1;1,125\n2;2,375\n", (1.125, 2.375)),
        ("FN;IF\n1;180\n2;82.530\n", (180, 82710)),
        ("IF\n1,5\n2,25\n", (1.5, 3.75)),
        ("IF\n1 234\n2 000\n", (1234, 3234)),
        ("1,5\n0,25\n3\n", (1.5, 1.75, 4.75)),
    ],
)
def test_a_mark_is_settled_by_the_numbers_around_it(text, times):
    assert read(text).data.times == times


def test_an_empty_quoted_line_above_spaced_numbers_names_no_columns():
    assert read('""\n1 234\n2 345\n', shape="times").data.times == (1234, 2345)


@pytest.mark.parametrize("name", ["weekly.xlsx", "weekly.xls", "weekly.ods"])
def test_a_workbook_with_notes_and_date_cells_under_any_name(name, tmp_path):
    disguised = tmp_path / "log.csv"
    disguised.write_bytes((BOOKS / name).read_bytes())
    reading = read_file(disguised)
    assert reading.data == FailureCounts(
        (1, 2, 3), (5, 3, 2), Calendar(datetime(2024, 3, 4), "weeks")
    )
    assert (reading.time_unit, reading.warnings) == ("weeks", ())
    assert reading.preview.sheets == ("Notes", "Log")
    assert reading.preview.rows[0][-2:] == ("2024-03-04", "5")


def test_several_logs_in_a_workbook_are_a_question_even_if_one_is_faulty():
    with pytest.raises(Ambiguous, match="--sheet Times") as caught:
        read_file(BOOKS / "two-logs.xlsx")
    assert [name for name, _ in caught.value.choices] == ["Times"]
    assert '"Faulty", it is refused: in row 6' in str(caught.value)
    for sheet in ("times", "1"):
        data = read_file(BOOKS / "two-logs.xlsx", ReadOptions(sheet=sheet)).data
        assert data == FailureTimes((1.125, 3, 26.5), 26.5)
    with pytest.raises(ReadError, match='sheet "Faulty", row 6: '):
        read_file(BOOKS / "two-logs.xlsx", ReadOptions(sheet="Faulty"))
    with pytest.raises(ReadError, match='Did you mean "Times"'):
        read_file(BOOKS / "two-logs.xlsx", ReadOptions(sheet="Timez"))


def test_a_stray_cell_far_away_does_not_take_the_process_down():
    with pytest.raises(ReadError, match="too large"):
        read_file(BOOKS / "sparse.xlsx")


def _zipped(name):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr(zipfile.ZipInfo(name), CLEAN)
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ((BOOKS / "weekly.xlsx").read_bytes()[:900], "damaged"),
        ((BOOKS / "weekly.xls").read_bytes()[:900], "damaged"),
        (_zipped("xl/workbook.xml"), "damaged"),
        (_zipped("log.csv"), "zip archive"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "encrypted"),
        (b"\x1f\x8b\x08", "gzip"),
        (CLEAN.encode("utf-16")[:-1], "cut short"),
        (CLEAN + "3000,\0\n", "row 5: a NUL"),
        ('T,FC,Note\n1,5,"open\n2,3,\n3,1,\n', "line 2: a quotation mark"),
        ("[" * 100_000, "nested too deeply"),
        ('[{"FT": 1},\n]', "line [12]: .* trailing comma"),
        ('[{"FT": 1}, {"FT": NaN}]', "record 2"),
        ('{"T": [1, 2], "FC": [5]}', "one length"),
        ("[]", "no records"),
        ("<html><table><tr><td>FT<tr><td>3", "cut short"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 20 else "",
)
def test_a_broken_file_is_refused_by_name(content, message):
    with pytest.raises(ReadError, match=f"^log.csv.*{message}"):
        read(content)


def test_paths_that_are_no_file(tmp_path):
    for path, message in [(tmp_path, "folder"), (tmp_path / "x", "no such"), ("a\0", "name")]:
        with pytest.raises(ReadError, match=message):
            read_file(Path(path))


def test_an_endless_stream_is_refused_at_the_limit(monkeypatch):
    class Endless:
        def read(self, size):
            return b"1" * size

    monkeypatch.setattr(limits, "MAX_BYTES", 3 * limits.MEGABYTE)
    with pytest.raises(ReadError, match="limit is 3 MB"):
        read_stream(Endless(), "standard input")


def test_limits_on_rows_and_unpacked_size(monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROWS", 3)
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 1000)
    assert read(CLEAN).data == LOG
    for content in (CLEAN + "3000,1\n", CLEAN + '"3000",1\n', "[1, 5, 2, 4]"):
        with pytest.raises(ReadError, match="too many rows"):
            read(content)
    with pytest.raises(ReadError, match="unpacked"):
        read_file(BOOKS / "weekly.xlsx")


def test_a_long_read_reports_progress_and_can_be_cancelled():
    shares = []
    text = "IF\n" + "2\n" * 50_000
    assert read_text(text, progress=lambda share, _: shares.append(share)).data.end == 100_000
    assert len(set(shares)) > 5
    assert shares == sorted(shares)
    assert shares[-1] == 1

    def cancel(share, doing):
        if "workbook" in doing or "numbers" in doing:
            raise Cancelled

    with pytest.raises(Cancelled):
        read_text(text, progress=cancel)
    with pytest.raises(Cancelled):
        read_file(BOOKS / "weekly.xlsx", progress=cancel)


def test_an_error_carries_a_preview_whose_names_the_options_accept():
    text = "a,a,\n1,9,5\n2,4,3\n3,7,1\n"
    with pytest.raises(ReadError) as caught:
        read(text)
    preview = caught.value.preview
    assert preview.columns == ("a", "a (2)", "column 3")
    assert preview.rows[0] == ("1", "9", "5")
    assert read(text, time_column="a", count_column="a (2)").data.counts == (9, 4, 7)
    assert read(text, time_column="a", count_column="column 3").data.counts == (5, 3, 1)


def test_there_is_one_option_for_each_field():
    assert [option.name for option in OPTIONS] == [field.name for field in fields(ReadOptions)]


def test_importing_the_package_loads_nothing_heavy():
    code = "import sys, sessions.importing; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    )
    assert not {"numpy", "python_calamine", "textual"} & set(loaded.stdout.split())


_NAMES = ["T", "FC", "CFC", "FN", "IF", "FT", "time", "fault", "indicator", "Date", "Week", "tests"]
_CELLS = ["0", "1", "2", "30", "1,5", "1.234", "-1", "1e308", "", "x", '"', "#", "Total", "end"]
_CELLS += ["2024-03-01", "03/04/25 1:00", "2024-W05", "Week 3", "45000", "1:30"]


@settings(max_examples=300)
@given(
    st.lists(st.sampled_from(_NAMES), max_size=3),
    st.lists(st.lists(st.sampled_from(_CELLS), min_size=1, max_size=3), max_size=5),
    st.sampled_from(",;\t "),
)
def test_any_table_gives_usable_data_or_a_message(names, rows, delimiter):
    try:
        data = read("\n".join(map(delimiter.join, [names, *rows]))).data
    except ReadError as error:
        assert str(error).startswith("log.csv")
    else:
        assert read(to_csv(data)).data == data
