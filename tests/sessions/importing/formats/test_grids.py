"""From bytes to grids."""

import io
import struct
import zipfile
from pathlib import Path

import pytest

from sessions.importing import ReadError, ReadOptions, read_text
from sessions.importing.formats.detection import sheets_of
from sessions.importing.read_job import Job

BOOKS = Path(__file__).parents[1] / "workbooks"


def rows(content, sheet=-1):
    return sheets_of(content, Job(ReadOptions()))[sheet].grid.rows


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        ("Неделя;Найдено ошибок", "koi8-r"),
        ("Неделя;Найдено ошибок", "cp866"),
        ("Проект;Примечание к запуску", "cp1251"),
        ("Résumé;Création", "cp1252"),
        ("Größe;Überprüfung", "cp1252"),
        ("Rozwiązano;Błędy", "cp1250"),
        ("作成日;障害件数", "cp932"),
        ("创建日期;缺陷数", "gbk"),
    ],
)
def test_legacy_encodings(names, encoding):
    assert rows(f"{names}\n1;2\n".encode(encoding))[0] == tuple(names.split(";"))


def test_a_stray_byte_does_not_garble_the_rest():
    assert rows("Неделя;Ошибки\n1;2;caf".encode() + b"\xe9")[0] == ("Неделя", "Ошибки")


def test_commas_win_over_the_spaces_inside_cells():
    text = "Name,Note\n" + "a,it took 3 tries\n" * 3
    assert rows(text)[1] == ("a", "it took 3 tries")


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ("<td rowspan=2>A<td>1<tr><td>2", [("A", "1"), ("A", "2")]),
        ("<td rowspan=2>1<td rowspan=2>9<td>a<tr><td>b", [("1", "9", "a"), ("1", "", "b")]),
        ("<td colspan=2 rowspan=2>A<td>1<tr><td>2", [("A", "", "1"), ("A", "", "2")]),
        ("<td>9<sup>2</sup><td><span style='display:none'>0</span>5", [("9^2", "5")]),
    ],
)
def test_html_cells_keep_their_places_and_a_count_is_never_repeated(cells, expected):
    assert rows(f"<table><tr>{cells}</table>") == expected


def test_excel_xml_skips_comments_and_follows_indexes():
    book = (
        '<Workbook xmlns="urn:x" xmlns:ss="urn:x"><Worksheet ss:Name="a"><Table>'
        '<Row><Cell ss:MergeDown="1"><Data>A</Data></Cell><Cell><Data>9</Data>'
        "<Comment><Data>2</Data></Comment></Cell></Row>"
        '<Row><Cell ss:Index="3"><Data>5</Data></Cell></Row>'
        '<Row ss:Index="4"><Cell><Data>1</Data></Cell></Row></Table></Worksheet></Workbook>'
    )
    assert rows(book) == [("A", "9"), ("A", "", "5"), (), ("1",)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('<!DOCTYPE a [<!ENTITY x "y">]><a><b>&x;</b></a>', "entities"),
        ("<rss><channel><item><key>A-1</key>", "cut short"),
    ],
)
def test_xml_that_is_refused(text, message):
    with pytest.raises(ReadError, match=message):
        rows(text)


def rewritten(name, change):
    out = io.BytesIO()
    with zipfile.ZipFile(BOOKS / name) as old, zipfile.ZipFile(out, "w") as new:
        for part in old.namelist():
            new.writestr(part, change(part, old.read(part)))
    return out.getvalue()


def test_errors_and_merged_cells_in_xlsx():
    sheet = (
        b'<worksheet><sheetData><row r="1"><c r="A1"><v>1</v></c><c r="B1"><v>5</v></c></row>'
        b'<row r="2"><c r="B2" t="e"><v>#REF!</v></c></row></sheetData>'
        b'<mergeCells><mergeCell ref="A1:A2"/></mergeCells></worksheet>'
    )
    book = rewritten("weekly.xlsx", lambda part, old: sheet if "sheet2.xml" in part else old)
    assert rows(book) == [("1", "5"), ("1", "#REF!")]


def test_an_error_in_ods():
    row = (
        b'<table:table-row><table:table-cell table:number-columns-repeated="2"/>'
        b'<table:table-cell table:formula="of:=1/0" office:value-type="string" '
        b'office:string-value=""><text:p>#DIV/0!</text:p></table:table-cell></table:table-row>'
    )

    def change(part, old):
        head, end, tail = old.rpartition(b"</table:table>")
        return head + row + end + tail if part == "content.xml" else old

    assert rows(rewritten("weekly.ods", change))[-1] == ("", "", "#DIV/0!")


def test_an_error_in_xls():
    book = (BOOKS / "weekly.xls").read_bytes()
    at = book.rindex(struct.pack("<HH", 0xFD, 10))  # a cell of text: row, column, style, string
    row, column = struct.unpack_from("<HH", book, at + 4)
    error = struct.pack("<5H4B", 0x205, 10, row, column, 0, 15, 1, 0, 0)
    assert rows(book[:at] + error + book[at + 14 :])[row][column] == "#VALUE!"


def test_two_numbers_above_each_other_in_a_cell_are_not_one():
    rows = "".join(f"<tr><td>{a}<td>{b}" for a, b in (("Week", "Bugs"), (1, "9<br>200"), (2, 5)))
    with pytest.raises(ReadError, match="9 / 200"):
        read_text(f"<table>{rows}</table>")
