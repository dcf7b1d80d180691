"""Text with delimiters: CSV, TSV, columns parted by spaces, Markdown tables."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice, pairwise

from sessions.importing import limits
from sessions.importing.headers import Role, understand, unit_of
from sessions.importing.job import CHUNK, Job
from sessions.importing.options import DELIMITERS
from sessions.importing.reading import Ambiguous, ReadError
from sessions.importing.spelling import is_date, is_value
from sessions.importing.table import Grid, Row

WIDE = "  "  # columns lined up with spaces, whose cells may hold single spaces
_CANDIDATES = ("\t", ";", "|", ",", WIDE, " ")  # on a tie the earlier wins
_NAMES = {sign: f"{name}s" for name, sign in DELIMITERS.items()} | {WIDE: "spaces"}
_SEP_LINE = re.compile(r'"?sep=(.)"?[,;\t ]*(?:\n|$)', re.IGNORECASE)
_WIDE_GAP = re.compile(r"[ \t]{2,}|\t")
_SPACED_CELL = re.compile(r'"([^"]*)"|([^ \t]+)')
_REMARK = re.compile(r"[ \t]# .*")
_COMMENT = re.compile(r" *(?:#[ #]|//|#[^\W\d])")
_QUOTED = re.compile(r'(?<![^,;\t|\n])"(?:[^"]++|"")*+"(?![^,;\t|\n])')
_PAIR = re.compile(r"\d+,\d+")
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
    if declared := _SEP_LINE.match(text):
        delimiter, text, first = delimiter or declared[1], text[declared.end() :], 2
        job.leave_out([1], "it names the delimiter")
    if delimiter is None:
        delimiter = _find_delimiter(text[:_SAMPLE_CHARS], job)
    if delimiter == '"':
        raise ReadError("a quotation mark cannot be the delimiter", 1)
    if delimiter:
        job.explain(f"Cells are parted by {_NAMES.get(delimiter, repr(delimiter))}.")
    if delimiter in ("", " ", WIDE):
        rows: list[Row] = []
        lines = _lines(text, job)
        while chunk := [_split(line, delimiter) for line in islice(lines, CHUNK)]:
            rows += chunk
            limits.check_rows(len(rows) - 1)
        return Grid(rows, range(first, first + len(rows)), delimiter[:1])
    return _read_csv(text, delimiter, first, job)


def _lines(text: str, job: Job) -> Iterator[str]:
    """Lines with their ends, a block at a time. `splitlines` would also break at form feeds."""
    start = 0
    while start < len(text):
        job.report(0.05 + 0.35 * start / len(text), "Reading rows")
        stop = text.find("\n", start + 250_000)
        stop = len(text) - text.endswith("\n") if stop < 0 else stop
        yield from [line + "\n" for line in text[start:stop].split("\n")]
        start = stop + 1


def _split(line: str, delimiter: str) -> Row:
    line = line.strip()
    if "#" in line and not line.startswith("#") and line[0].isdigit():
        line = _REMARK.sub("", line).rstrip()
    if not delimiter:
        return (line[1:-1] if len(line) > 1 and line[0] == line[-1] == '"' else line,)
    if delimiter == WIDE:
        return tuple(cell.strip('"') for cell in _WIDE_GAP.split(line))
    if line.isascii() and '"' not in line:
        return tuple(line.split())
    return tuple(inside or bare for inside, bare in _SPACED_CELL.findall(line))


def _read_csv(text: str, delimiter: str, first: int, job: Job) -> Grid:
    if '"' not in text:
        reader = csv.reader(_lines(text, job), delimiter=delimiter)
        rows = list(map(tuple, reader))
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
    numbers: list[int] = []
    taken = 0  # lines in the rows so far

    def guarded() -> Iterator[str]:
        # A quotation mark in a comment opens no cell.
        for count, line in enumerate(_lines(text, job)):
            odd_comment = count == taken and _COMMENT.match(line) and line.count('"') % 2
            yield line.replace('"', "'") if odd_comment else line

    lines = guarded() if "#" in text or "//" in text else _lines(text, job)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)
    try:
        for row in reader:
            rows.append(tuple(row))
            numbers.append(first + taken)
            taken = reader.line_num
            if taken > limits.MAX_ROWS:
                limits.check_rows(len(rows) - 1)
    except csv.Error:
        job.row_word = "row" if taken == len(rows) else "line"
        raise _BadQuotes(
            "a quotation mark opens a cell and is not closed where the cell ends", first + taken
        ) from None
    # With cells of several lines, a spreadsheet's row numbers are no longer an editor's.
    job.row_word = "row" if taken == len(rows) else "line"
    return Grid(rows, numbers, delimiter)


def _find_delimiter(sample: str, job: Job) -> str:
    """The delimiter that cuts most rows into the same number of cells, with a value among them."""
    # A stack trace in a description is full of tabs and semicolons that part nothing.
    sample += '"' * (len(sample) == _SAMPLE_CHARS and sample.count('"') % 2)  # cut inside a cell
    sample = _QUOTED.sub(lambda cell: '"text"' if "\n" in cell[0] else cell[0], sample)
    lines = [line for line in sample.split("\n") if line.strip() and not _COMMENT.match(line)]
    scores = {d: _score(lines, d) for d in _CANDIDATES if d.strip(" ") in sample}
    # A space is in any sentence, so it must do much better than a real delimiter to win.
    best = max(scores, key=lambda d: scores[d][0] * (1 if d.strip(" ") else 0.45))
    count, width = scores[best]
    top = [line.strip().strip('"') for line in lines[:_SAMPLE_ROWS]]
    whole = [line for line in top if is_value(line)]
    if not count:
        return "" if whole else next((d for d in _CANDIDATES[:4] if d in sample), "")
    if len(whole) < count:
        return best
    # Each line could be one value: 1,5 or 1 234 or Mar 12, 2024. The line above them decides.
    above = top[: top.index(whole[0])]
    if above:
        return best if _names_columns(above[-1], best, width, whole) else ""
    if best != "," or len(whole) > count or not all(map(_PAIR.fullmatch, whole)):
        return best if best == " " and len(whole) == count and not is_date(whole[0]) else ""
    return _comma_between_numbers(whole, job)


def _score(lines: list[str], delimiter: str) -> tuple[int, int]:
    rows: list[Row]
    if delimiter in (" ", WIDE):
        rows = [_split(line, delimiter) for line in lines[:_SAMPLE_ROWS]]
    else:
        reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
        rows = list(map(tuple, islice(reader, _SAMPLE_ROWS)))
    if delimiter == "," and len(rows) == 1 and _SPACED_NUMBERS.fullmatch(lines[0].strip()):
        return 0, 0  # 1,5 2,5 4 is a row of three
    widths = Counter(len(row) for row in rows if len(row) > 1 and any(map(is_value, row[:300])))
    if not widths:
        return 0, 0
    width, count = widths.most_common(1)[0]
    # Rows that drop their empty last cells still speak for a delimiter that sentences lack.
    return count if delimiter in (" ", WIDE) else widths.total(), width


def _names_columns(line: str, delimiter: str, width: int, values: list[str]) -> bool:
    names = _split(line, delimiter) if delimiter in (" ", WIDE) else line.split(delimiter)
    if delimiter == " " and (is_date(values[0]) or not all(" " in value for value in values)):
        return False
    if len(names) < width:
        return False
    # "Time, h" above 1,5 is one column and its unit.
    timed = understand(names[0]).role in (Role.TIME, Role.FAILURE_TIME, Role.GAP)
    return not (timed and len(names) == 2 and unit_of(names[1]))


def _comma_between_numbers(lines: list[str], job: Job) -> str:
    if job.options.decimal:
        return "" if job.options.decimal == "comma" else ","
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
