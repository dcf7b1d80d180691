"""The cells of a workbook that hold an error such as #VALUE!, which calamine gives as blanks."""

import io
import re
import struct
import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from sessions.importing.formats.xml_parser import local_name

ErrorCell = tuple[str, int, int, str]  # sheet, row, column, text

_XLS_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
_SHEET_NAME, _FORMULA, _BOOL_OR_ERROR, _END = 0x85, 0x06, 0x205, 0x0A  # records of xls
_MOST_REPEATS = 1000


def error_cells(content: bytes) -> list[ErrorCell]:
    """Raises whatever a damaged file causes."""
    if not content.startswith(b"PK"):
        return list(_in_xls(_workbook_stream(content)))
    with zipfile.ZipFile(io.BytesIO(content)) as book:
        if "content.xml" in book.namelist():
            return list(_in_ods(book))
        return list(_in_xlsx(book))


def _holds(book: zipfile.ZipFile, part: str, *marks: bytes) -> bool:
    """A look at the bytes, which spares most workbooks a second parse."""
    with book.open(part) as file:
        tail = b""
        while block := file.read(2**20):
            if any(mark in tail + block for mark in marks):
                return True
            tail = block[-30:]
    return False


def _ended(book: zipfile.ZipFile, part: str, *tags: str) -> Iterator[tuple[str, Element]]:
    from defusedxml.ElementTree import iterparse

    with book.open(part) as file:
        for _, element in iterparse(file):
            tag = local_name(element.tag)
            if tag in tags:
                is_error = "error" in element.attrib.values()
                element.attrib = {local_name(k): v for k, v in element.attrib.items()}
                if is_error:
                    element.set("error", "yes")
                yield tag, element
                element.clear()


def _in_xlsx(book: zipfile.ZipFile) -> Iterator[ErrorCell]:
    parts = [p for p in book.namelist() if re.search(r"worksheets/[^/]+\.xml$", p)]
    for part in parts:
        if not _holds(book, part, b't="e"', b"t='e'"):
            continue
        name = _sheet_name(book, part)
        row, column = 0, -1
        for tag, element in _ended(book, part, "c", "row"):
            if tag == "row":
                row, column = int(element.get("r", row + 1)), -1
                continue
            place = re.fullmatch(r"([A-Z]+)(\d+)", element.get("r", ""))
            if place:
                row, column = int(place[2]) - 1, _column(place[1])
            else:
                column += 1
            if element.get("t") == "e":
                yield name, row, column, element.findtext("{*}v") or "#N/A"


def _sheet_name(book: zipfile.ZipFile, part: str) -> str:
    links = _ended(book, "xl/_rels/workbook.xml.rels", "Relationship")
    ids = {e.get("Id") for _, e in links if part.endswith(e.get("Target", "?").lstrip("/."))}
    names = [
        e.get("name", "") for _, e in _ended(book, "xl/workbook.xml", "sheet") if e.get("id") in ids
    ]
    if not names:
        return ""
    return names[0]


def _column(letters: str) -> int:
    return sum((ord(c) - 64) * 26**power for power, c in enumerate(reversed(letters))) - 1


def _in_ods(book: zipfile.ZipFile) -> Iterator[ErrorCell]:
    if not _holds(book, "content.xml", b'value-type="error"', b">#", b">Err:"):
        return
    tags = ("table", "table-row", "table-cell", "covered-table-cell")
    found: list[tuple[int, int, str]] = []
    in_row: list[tuple[int, str]] = []
    row = column = 0
    for tag, element in _ended(book, "content.xml", *tags):
        if tag == "table":
            yield from ((element.get("name", ""), *cell) for cell in found)
            found = []
            row = 0
        elif tag == "table-row":
            count = int(element.get("number-rows-repeated", 1))
            found += [(row + n, *cell) for n in range(min(count, _MOST_REPEATS)) for cell in in_row]
            row += count
            column = 0
            in_row = []
        else:
            count = int(element.get("number-columns-repeated", 1))
            text = element.findtext("{*}p") or ""
            shows_error = text.startswith("#")
            if element.get("error") or (element.get("formula") and shows_error):
                shown = text if shows_error else "#VALUE!"
                in_row += [(column + n, shown) for n in range(min(count, _MOST_REPEATS))]
            column += count


def _in_xls(stream: bytes) -> Iterator[ErrorCell]:
    for kind, body in _records(stream, 0):
        if kind != _SHEET_NAME:
            continue
        encoding = "utf-16-le" if body[7] & 1 else "latin-1"
        name = body[8:].decode(encoding, "replace")
        for record, cell in _records(stream, int.from_bytes(body[:4], "little")):
            if record == _BOOL_OR_ERROR and cell[7] == 1:
                code = cell[6]
            elif record == _FORMULA and cell[6] == 2 and cell[12:14] == b"\xff\xff":
                code = cell[8]
            else:
                continue
            row, column = struct.unpack_from("<HH", cell)
            yield name, row, column, _XLS_ERRORS.get(code, "#N/A")


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    kind = 0
    while kind != _END and at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        at += 4 + size
        if kind in (_SHEET_NAME, _FORMULA, _BOOL_OR_ERROR):
            yield kind, stream[at - size : at]


def _workbook_stream(content: bytes) -> bytes:
    """An xls file is a small file system. This follows its chains of sectors."""
    size = 1 << content[30]
    sectors = [content[at : at + size] for at in range(size, len(content), size)]

    def numbers(data: bytes) -> tuple[int, ...]:
        return struct.unpack(f"<{len(data) // 4}I", data[: len(data) // 4 * 4])

    def chain(first: int, links: tuple[int, ...], blocks: list[bytes]) -> bytes:
        found: list[bytes] = []
        while first < min(len(links), len(blocks)) and len(found) < len(blocks):
            found.append(blocks[first])
            first = links[first]
        return b"".join(found)

    directory, _, cutoff, small_links, _, more, _, *index = numbers(content[48:512])
    while more < len(sectors) and len(index) < len(sectors):
        *further, more = numbers(sectors[more])
        index += further
    links = numbers(b"".join(sectors[at] for at in index if at < len(sectors)))
    entries = chain(directory, links, sectors)
    at = entries.find("Workbook\0".encode("utf-16-le"))
    if at < 0:
        return b""  # older than Excel 97
    first, length = numbers(entries[at + 116 : at + 124])
    if length >= cutoff:
        return chain(first, links, sectors)
    small = chain(numbers(entries[116:120])[0], links, sectors)
    blocks = [small[at : at + 64] for at in range(0, len(small), 64)]
    return chain(first, numbers(chain(small_links, links, sectors)), blocks)
