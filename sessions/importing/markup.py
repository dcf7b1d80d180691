"""Tables in HTML or in Excel 2003 XML, which trackers often save under the name .xls."""

import re
from html.parser import HTMLParser

from sessions.importing import limits
from sessions.importing.job import Job
from sessions.importing.reading import ReadError
from sessions.importing.table import Grid, Row, Sheet

_START = re.compile(r"\s*<(?:!doctype|!--|\?xml|html|head|meta|body|table|div)\b", re.IGNORECASE)
_BLOCK = 250_000


def is_markup(text: str) -> bool:
    return bool(_START.match(text))


def read_markup(text: str, job: Job) -> list[Sheet]:
    """Each table, under a name that `--sheet` accepts."""
    parser = _Tables()
    try:
        for start in range(0, len(text), _BLOCK):
            job.report(0.05 + 0.35 * start / len(text), "Reading rows")
            parser.feed(text[start : start + _BLOCK])
    except AssertionError:  # html.parser's way to refuse a broken declaration
        raise ReadError("the HTML or XML is damaged") from None
    if parser.depth:
        raise ReadError("a table is not closed: the file is cut short")
    if not parser.tables:
        raise ReadError("this HTML or XML holds no table; export the failures as CSV")
    return [
        Sheet(name, Grid(rows, range(1, len(rows) + 1))) for name, rows in parser.tables.items()
    ]


class _Tables(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.tables: dict[str, list[Row]] = {}
        self.depth = 0  # a table inside a cell is only text of that cell
        self._name = ""
        self._rows: list[Row] = []
        self._cells: list[list[str]] | None = None
        self._skipped = 0  # columns that the last cell spans, beside its own
        self._cell_count = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {name: value or "" for name, value in attrs}
        if tag == "worksheet":
            self._name = given.get("ss:name", "")
        elif tag == "table":
            self.depth += 1
        elif self.depth == 1 and tag in ("tr", "row"):
            self._end_row()
            self._cells, self._skipped = [], 0
        elif self.depth == 1 and tag in ("td", "th", "cell") and self._cells is not None:
            empty = max(self._skipped, _whole(given.get("ss:index", "")) - 1 - len(self._cells))
            self._cell_count += empty + 1
            limits.check_cells(self._cell_count)
            self._cells += [[] for _ in range(empty + 1)]
            limits.check_columns(len(self._cells))
            spanned = _whole(given.get("colspan", "")) - 1
            self._skipped = max(spanned, _whole(given.get("ss:mergeacross", "")))
        elif tag in ("br", "p"):
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag == "table" and self.depth:
            self.depth -= 1
            if not self.depth:
                self._end_row()
                fresh = self._name and self._name not in self.tables
                self.tables[self._name if fresh else f"Table {len(self.tables) + 1}"] = self._rows
                self._rows = []

    def handle_data(self, data: str) -> None:
        if self._cells:
            self._cells[-1].append(data)

    def _end_row(self) -> None:
        if self._cells is not None:
            self._rows.append(tuple(" ".join("".join(cell).split()) for cell in self._cells))
            limits.check_rows(len(self._rows) - 1)
        self._cells = None


def _whole(text: str) -> int:
    return int(text) if text.isdecimal() and len(text) < 6 else 0
