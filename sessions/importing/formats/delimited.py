"""Text with delimiters: CSV, TSV, columns between spaces, Markdown tables."""

import csv
import re
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from io import StringIO
from itertools import chain, islice, pairwise

from sessions.importing import limits
from sessions.importing.cells.cell_kinds import is_date, is_value
from sessions.importing.cells.headings import Role, parse_heading, unit_of
from sessions.importing.formats.grid import Grid, Row
from sessions.importing.options import DELIMITERS
from sessions.importing.outcomes import Ambiguous, ReadError
from sessions.importing.read_job import CHUNK, Job

_WIDE = "  "  # columns lined up with spaces, whose cells may hold single spaces
_NAMES = {sign: f"{name}s" for name, sign in DELIMITERS.items()} | {_WIDE: "spaces"}
_SHARED_ROWS = 500  # in a chunk whose repeated cells are interned
_SHARED_SAMPLE = 100  # of those rows, which show whether a column repeats its cells
_BLOCK_CHARS = 250_000
_SEP_LINE = re.compile(r'"?sep=(.)"?[,;\t ]*(?:\n|$)', re.IGNORECASE)

_COMMENT = re.compile(r" *(?:#[ #]|//|#[^\W\d])")
_SIGNS = ("\t", ";", "|", ",")  # on a tie the earlier wins
_SPACES = (_WIDE, " ")
# A space is in any sentence, so it must do much better than a real delimiter to win.
_WEIGHTS = dict.fromkeys(_SPACES, 0.45)
_WIDE_GAP = re.compile(r"[ \t]{2,}|\t")
_SPACED_CELL = re.compile(r'"([^"]*)"|([^ \t]+)')
_REMARK = re.compile(r"[ \t]# .*")
_QUOTED = re.compile(r'(?<![^,;\t|\n])"(?:[^"]++|"")*+"(?![^,;\t|\n])')
_PAIR = re.compile(r"\d+,\d+")
_CLOCK_AND_COUNT = re.compile(r":\d\d,\d\d?$")  # parts of a second have three digits or more
_SPACED_NUMBERS = re.compile(r"\d+(?:,\d+)?(?: +\d+(?:,\d+)?)+")
_SAMPLE_CHARS = 200_000
_SAMPLE_ROWS = 150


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
        delimiter = _find_delimiter(text, job.options.decimal)
    if delimiter == '"':
        raise ReadError("a quotation mark cannot be the delimiter", 1)
    if delimiter:
        job.explain(f"Cells are separated by {_NAMES.get(delimiter, repr(delimiter))}.")
    if delimiter in ("", " ", _WIDE):
        rows: list[Row] = []
        lines = _lines(text, job)
        while chunk := [_split_at_spaces(line, delimiter) for line in islice(lines, CHUNK)]:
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
            odd_comment = count == taken and _COMMENT.match(line) and line.count('"') % 2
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


def _find_delimiter(text: str, decimal: str = "") -> str:
    """The delimiter that cuts most rows alike, or nothing for a single column."""
    lines = _sample(text)
    present = [sign for sign in _SIGNS if any(sign in line for line in lines)]
    cut = {delimiter: _rows(lines, delimiter) for delimiter in (*present, *_SPACES)}
    scores = {delimiter: _score(rows, delimiter) for delimiter, rows in cut.items()}
    if len(lines) == 1 and _SPACED_NUMBERS.fullmatch(lines[0].strip()):
        scores.pop(",", None)  # 1,5 2,5 4 is a row of three
    best = max(scores, key=lambda delimiter: scores[delimiter][0] * _WEIGHTS.get(delimiter, 1))
    count, width = scores[best]
    top = [line.strip().strip('"') for line in lines]
    whole = [line for line in top if is_value(line)]
    even = [sign for sign in present if _is_even(cut[sign])]
    if not count:
        if whole or not present:
            return ""
        return (even or present)[0]
    if len(whole) < count:
        if even and best in _SPACES and not _all_values(cut[best]):
            return even[0]
        return best
    return _between_values(best, (count, width), top, whole, decimal)


def _split_at_spaces(line: str, delimiter: str) -> Row:
    line = line.strip()
    if "#" in line and line[0].isdigit():
        line = _REMARK.sub("", line).rstrip()
    if not delimiter:
        if len(line) > 1 and line[0] == line[-1] == '"':
            return (line[1:-1],)
        return (line,)
    if delimiter == _WIDE:
        return tuple(cell.strip('"') for cell in _WIDE_GAP.split(line))
    if line.isascii() and '"' not in line:
        return tuple(line.split())
    return tuple(inside or bare for inside, bare in _SPACED_CELL.findall(line))


def _sample(text: str) -> list[str]:
    def on_one_line(cell: re.Match[str]) -> str:
        if "\n" in cell[0]:
            return '"text"'
        return cell[0]

    sample = text[:_SAMPLE_CHARS]
    if len(text) > _SAMPLE_CHARS and sample.count('"') % 2:  # cut inside a cell
        sample += '"'
    # A stack trace in a description is full of tabs and semicolons that separate nothing.
    sample = _QUOTED.sub(on_one_line, sample)
    lines = (line for line in sample.split("\n") if line.strip() and not _COMMENT.match(line))
    return list(islice(lines, _SAMPLE_ROWS))


def _rows(lines: list[str], delimiter: str) -> list[Row]:
    if delimiter in _SPACES:
        return [_split_at_spaces(line, delimiter) for line in lines]
    return list(map(tuple, csv.reader(lines, delimiter=delimiter, skipinitialspace=True)))


def _score(rows: list[Row], delimiter: str) -> tuple[int, int]:
    """How many rows have several cells with a value among them, and their usual width."""
    widths = Counter(len(row) for row in rows if len(row) > 1 and any(map(is_value, row[:300])))
    if not widths:
        return 0, 0
    width, count = widths.most_common(1)[0]
    if delimiter in _SPACES:
        return count, width
    # Rows that drop their empty last cells still speak for a delimiter that sentences lack.
    return widths.total(), width


def _is_even(rows: list[Row]) -> bool:
    """Whether a row of names, and nearly every row under it, has the same number of cells."""
    width, count = Counter(map(len, rows)).most_common(1)[0]
    first = next(row for row in rows if len(row) == width)
    named = not any(cell.strip()[:1].isdigit() for cell in first)
    return width > 1 and named and count > 1 and count >= 0.8 * len(rows)


def _all_values(rows: list[Row]) -> bool:
    return 2 * sum(all(map(is_value, row)) for row in rows) >= len(rows)


def _between_values(
    best: str, score: tuple[int, int], top: list[str], whole: list[str], decimal: str
) -> str:
    """Each line could be one value: 1,5 or 1 234 or Mar 12, 2024. The line above them decides."""
    count, width = score
    above = top[: top.index(whole[0])]
    if above:
        if _names_columns(above[-1], best, width, whole):
            return best
        return ""
    if len(whole) > count:
        return ""
    if best == "," and all(map(_PAIR.fullmatch, whole)):
        return _comma_between_numbers(whole, decimal)
    if best == "," and any(map(_CLOCK_AND_COUNT.search, whole)):
        return best
    if best == " " and not is_date(whole[0]):
        return best
    return ""


def _names_columns(line: str, delimiter: str, width: int, values: list[str]) -> bool:
    names = _split_at_spaces(line, delimiter) if delimiter in _SPACES else line.split(delimiter)
    if len(names) < width:
        return False
    if delimiter == " " and (is_date(values[0]) or not all(" " in value for value in values)):
        return False
    # "Time, h" above 1,5 is one column and its unit.
    is_time = parse_heading(names[0]).role in (Role.TIME, Role.FAILURE_TIME, Role.GAP)
    has_unit = len(names) == 2 and unit_of(names[1]) and " " not in names[1].strip()
    after_commas = [value.partition(",")[2][:15] for value in values]
    ends = [int(text) for text in after_commas if text.isdecimal()]
    ends_rise = len(ends) > 4 and ends == sorted(set(ends))  # no decimals rise so
    is_one_column = is_time and has_unit and not ends_rise
    return not is_one_column


def _comma_between_numbers(lines: list[str], decimal: str) -> str:
    if decimal == "comma":
        return ""
    if decimal:
        return ","
    pairs = [line.split(",") for line in lines]
    if any(len(right) > 1 and right.startswith("0") for _, right in pairs):
        return ""
    steps = {float(b[0]) - float(a[0]) for a, b in pairwise(pairs)}
    if len(steps) == 1 and steps.pop() > 0:
        return ","
    raise Ambiguous(
        f"Is {lines[0][:40]} one number with a decimal comma, or two numbers? It is ambiguous.",
        "decimal",
        [("comma", "one number"), ("point", "two numbers")],
    )
