"""Tables in HTML, which trackers often save under the name .xls."""

import re
from html.parser import HTMLParser

from sessions.importing import limits
from sessions.importing.formats.grid import Grid, Row, Sheet, fill_down
from sessions.importing.outcomes import ReadError
from sessions.importing.read_job import Job

_BREAKS = ("br", "p", "div", "li", "td", "th", "tr")
_THOUSANDS = re.compile(r"\d \d{3}\s*")
_HIDDEN = re.compile(r"display: *none|msocom", re.IGNORECASE)


def read_html(text: str, job: Job) -> list[Sheet]:
    """Each table, as a sheet."""
    parser = _TableParser()
    try:
        for block in job.blocks(text, "Reading rows"):
            parser.feed(block)
    except AssertionError:  # html.parser's way to refuse a broken declaration
        raise ReadError("the HTML is damaged") from None
    if parser.depth:
        raise ReadError("a table is not closed: the file is cut short")
    if not parser.grids:
        raise ReadError("this HTML holds no table; export the failures as CSV")
    return [Sheet(f"Table {number}", grid) for number, grid in enumerate(parser.grids, 1)]


class SpannedRows:
    """Rows that are built cell by cell, where a cell may span rows and columns."""

    def __init__(self) -> None:
        self.rows: list[Row] = []
        self.cells: list[list[str]] | None = None  # of the open row, each as pieces of text
        self._spans: list[tuple[int, int, int]] = []
        self._taken: dict[int, int] = {}  # column -> the last row that a cell above covers
        self._next = self._count = 0

    def open_row(self) -> None:
        self._close_row()
        self.cells = []
        self._next = 0

    def open_cell(self, down: int = 1, across: int = 1, index: int = 0) -> list[str]:
        cells = self.cells = self.cells or []
        at = len(self.rows)
        index = max(index, self._next)
        while self._taken.get(index, -1) >= at:
            index += 1
        self._next = index + max(1, across)
        self._count += self._next - len(cells)
        limits.check_columns(index + 1)
        limits.check_cells(self._count)
        if down > 1:
            self._spans.append((at, index, at + down - 1))
            self._taken |= dict.fromkeys(range(index, self._next), at + down - 1)
        cells += [[] for _ in range(index + 1 - len(cells))]
        return cells[-1]

    def end_spans(self) -> None:
        """No cell reaches from one group of rows into the next."""
        self._close_row()
        last = len(self.rows) - 1
        limits.check_cells(sum((min(end, last) - at) * (k + 1) for at, k, end in self._spans))
        fill_down(self.rows, self._spans)
        self._spans = []
        self._taken = {}

    def grid(self) -> Grid:
        self.end_spans()
        return Grid(self.rows, range(1, len(self.rows) + 1))

    def _close_row(self) -> None:
        if self.cells is not None:
            self.rows.append(tuple(" ".join("".join(cell).split()) for cell in self.cells))
            limits.check_rows(len(self.rows) - 1)
        self.cells = None


def int_attribute(text: str | None, default: int = 1) -> int:
    text = (text or "").strip()
    if text.isdecimal() and len(text) < 8:
        return int(text)
    return default


class _TableParser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.grids: list[Grid] = []
        self.depth = 0  # a table inside a cell is only text of that cell
        self._table = SpannedRows()
        self._unseen = ""  # the open tag whose text no reader of the page sees

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = dict(attrs)
        if tag == "table":
            self.depth += 1
        elif self.depth == 1 and tag in ("tr", "td", "th"):
            self._unseen = ""
            if tag == "tr":
                self._table.open_row()
            else:
                # A rowspan of 0 reaches to the end of the group.
                down = int_attribute(given.get("rowspan")) or limits.MAX_ROWS
                across = min(int_attribute(given.get("colspan")), 1000)
                self._table.open_cell(down, across)
        elif tag in ("script", "style") or _HIDDEN.search(
            f"{given.get('style')}{given.get('class')}"
        ):
            if not self._unseen and tag not in ("img", "input", "br"):
                self._unseen = tag
        elif tag == "sup":
            self.handle_data("^")  # a footnote 2 must not make 9 into 92
        elif tag in _BREAKS:
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag == self._unseen:
            self._unseen = ""
        elif tag in ("del", "s", "strike"):  # nor must a 7 that was struck out make 9 into 79
            self.handle_data(" ")
        elif tag in ("thead", "tbody") and self.depth == 1:
            self._table.end_spans()
        elif tag == "table" and self.depth:
            self.depth -= 1
            if not self.depth:
                self.grids.append(self._table.grid())
                self._table = SpannedRows()

    def handle_data(self, data: str) -> None:
        if self._table.cells and not self._unseen:
            pieces = self._table.cells[-1]
            if pieces[-1:] == [" "] and _THOUSANDS.fullmatch(f"{''.join(pieces[-2:])[-2:]}{data}"):
                pieces.append("/ ")  # nor must 9 above 200 make 9,200
            pieces.append(data)
