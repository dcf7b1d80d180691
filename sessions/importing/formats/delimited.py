"""Text with delimiters: CSV, TSV, columns between spaces, Markdown tables."""

import csv
import re
import sys
from collections.abc import Iterable, Iterator
from io import StringIO
from itertools import chain, islice

from sessions.importing import limits
from sessions.importing.formats.delimiters import COMMENT, WIDE, find_delimiter, split_at_spaces
from sessions.importing.formats.grid import Grid, Row
from sessions.importing.options import DELIMITERS
from sessions.importing.outcomes import ReadError
from sessions.importing.read_job import CHUNK, Job

_NAMES = {sign: f"{name}s" for name, sign in DELIMITERS.items()} | {WIDE: "spaces"}
_SHARED_ROWS = 500  # in a chunk whose repeated cells are interned
_SHARED_SAMPLE = 100  # of those rows, which show whether a column repeats its cells
_BLOCK_CHARS = 250_000
_SEP_LINE = re.compile(r'"?sep=(.)"?[,;\t ]*(?:\n|$)', re.IGNORECASE)


def read_delimited(text: str, job: Job) -> Grid:
    # The limit is global to the csv module, and one description in an export can pass its default.
    csv.field_size_limit(max(csv.field_size_limit(), limits.MAX_BYTES))
    if '"' not in text:
        limits.check_rows(text.count("\n") - 1)
    first = 1
    delimiter = DELIMITERS.get(job.options.delimiter)
    declared = _SEP_LINE.match(text)
    if declared:
        delimiter = delimiter or declared[1]
        text = text[declared.end() :]
        first = 2
        job.leave_out([1], "it names the delimiter")
    if delimiter is None:
        delimiter = find_delimiter(text, job.options.decimal)
    if delimiter == '"':
        raise ReadError("a quotation mark cannot be the delimiter", 1)
    if delimiter:
        job.explain(f"Cells are separated by {_NAMES.get(delimiter, repr(delimiter))}.")
    if delimiter in ("", " ", WIDE):
        rows: list[Row] = []
        lines = _lines(text, job)
        while chunk := [split_at_spaces(line, delimiter) for line in islice(lines, CHUNK)]:
            rows += chunk
            limits.check_rows(len(rows) - 1)
        return Grid(rows, range(first, first + len(rows)), delimiter[:1])
    return _read_csv(text, delimiter, first, job)


def _lines(text: str, job: Job) -> Iterator[str]:
    """Lines with their ends, a block at a time. `splitlines` would also break at form feeds."""
    return chain.from_iterable(_blocks_of_lines(text, job))


def _blocks_of_lines(text: str, job: Job) -> Iterator[StringIO]:
    last_line_end = len(text)
    if text.endswith("\n"):
        last_line_end -= 1
    start = 0
    while start < len(text):
        job.report(0.05 + 0.35 * start / len(text), "Reading rows")
        stop = text.find("\n", start + _BLOCK_CHARS)
        if stop < 0:
            stop = last_line_end
        yield StringIO(text[start:stop] + "\n", newline="\n")
        start = stop + 1


def _read_csv(text: str, delimiter: str, first: int, job: Job) -> Grid:
    if '"' not in text:
        reader = csv.reader(_lines(text, job), delimiter=delimiter)
        rows: list[Row] = []
        while chunk := list(islice(reader, _SHARED_ROWS)):
            rows += _sharing_cells(chunk)
        return Grid(rows, range(first, first + len(rows)), delimiter)
    try:
        return _read_quoted(text, delimiter, first, job, strict=True)
    except _BadQuotes as error:
        # Loose quotes, as in `"Save" fails`, are harmless as long as they swallow no line.
        grid = _read_quoted(text, delimiter, first, job, strict=False)
        if any("\n" in cell for row in grid.rows for cell in row):
            raise error from None
        return grid


class _BadQuotes(ReadError):
    pass


def _read_quoted(text: str, delimiter: str, first: int, job: Job, strict: bool) -> Grid:
    rows: list[Row] = []
    chunk: list[list[str]] = []
    numbers: list[int] = []
    taken = 0  # lines in the rows so far

    def guarded() -> Iterator[str]:
        # A quotation mark in a comment opens no cell.
        for count, line in enumerate(_lines(text, job)):
            odd_comment = count == taken and COMMENT.match(line) and line.count('"') % 2
            if odd_comment:
                line = line.replace('"', "'")
            yield line

    lines = _lines(text, job)
    if "#" in text or "//" in text:
        lines = guarded()
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)
    try:
        for row in reader:
            chunk.append(row)
            numbers.append(first + taken)
            taken = reader.line_num
            if len(chunk) == _SHARED_ROWS:
                rows += _sharing_cells(chunk)
                chunk.clear()
                limits.check_rows(len(rows) - 1)
        rows += _sharing_cells(chunk)
        limits.check_rows(len(rows) - 1)
    except csv.Error:
        reason = "a quotation mark opens a cell and is not closed where the cell ends"
        raise _BadQuotes(reason, first + taken) from None
    finally:  # with cells of several lines, a spreadsheet's row numbers are no longer an editor's
        job.row_word = "row" if taken == len(numbers) else "line"
    if taken == len(rows):
        return Grid(rows, range(first, first + taken), delimiter)
    return Grid(rows, numbers, delimiter)


def _sharing_cells(rows: list[list[str]]) -> Iterator[Row]:
    """A label that is in many rows is kept once, which halves the memory of a large export."""
    if len(rows) < _SHARED_ROWS or len(set(map(len, rows))) > 1 or not rows[0]:
        return map(tuple, rows)
    columns: list[Iterable[str]] = []
    for column in zip(*rows, strict=True):
        if len(set(column[:_SHARED_SAMPLE])) < 0.8 * _SHARED_SAMPLE:
            columns.append(map(sys.intern, column))
        else:
            columns.append(column)
    return zip(*columns, strict=True)
