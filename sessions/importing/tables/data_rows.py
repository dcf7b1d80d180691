"""The rows under the names that hold no data: blanks, comments, totals and notes."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from operator import itemgetter
from string import ascii_letters, digits

from sessions.importing.cells.cell_kinds import is_date, is_value, parse_label, result_of
from sessions.importing.cells.headings import Role
from sessions.importing.formats.grid import Row, cell_of, filled
from sessions.importing.outcomes import ReadError
from sessions.importing.read_job import Job, quoted
from sessions.importing.tables.row_kinds import first_filled, is_comment, is_rule, uncommented
from sessions.importing.tables.table import FileTable

_BOTTOM = 10  # rows at the end that are always examined
_SUMS = r"(?:grand |sub)?totals?|sum|итого?|всего|сумма|общий итог|разом|[ув]сього|сума|підсумок"
_TOTAL = re.compile(rf"(?:{_SUMS})(?:[ :(].{{0,30}})?", re.IGNORECASE)
_STATISTIC = re.compile(r"(?:average|mean|median|min|max|среднее|середнє):?", re.IGNORECASE)
_SPECIAL_START = re.compile(rf"\s*(?:$|[#/%`=+:_-]|{_SUMS})", re.IGNORECASE)
_PLAIN_STARTS = set(digits + ascii_letters) - set("GSTgst")  # of no total, rule or comment
_BLANK, _COMMENTED, _SUM = "blank", "commented out", "a total"


def only_data(table: FileTable, names: Row, body: list[Row], job: Job) -> FileTable:
    """The table without the rows that hold no data, each of which is accounted for."""
    width = len(table.columns)
    last = len(table.rows)
    while last and not "".join(table.rows[last - 1]).strip():
        last -= 1
    if last < len(table.rows):
        table = table.part(slice(last))
    suspects = _rows_to_check(table, names, body, job)
    worded = 4 * sum(is_value(cell_of(row, 0)) for row in body) < len(body)
    left_out: dict[str, list[int]] = defaultdict(list)
    wanted = [True] * last
    for chunk in job.chunks(sorted({*suspects, *range(last)[-_BOTTOM:]}), "Checking rows"):
        for i in chunk:
            why = _why_not_data(table.rows[i], names, worded, at_bottom=i >= last - _BOTTOM)
            if why:
                wanted[i] = False
                left_out[why].append(i)
    _drop_footers(table, wanted, job)
    for why, indexes in left_out.items():
        numbers = [table.numbers[i] for i in indexes]
        # In a single column, a blank row may be a value that is missing.
        if why == _COMMENTED or (why == _BLANK and width == 1):
            job.leave_out(numbers, why, job.warn)
        else:
            job.leave_out(numbers, why)
    table.totals.extend((table.numbers[i], table.rows[i]) for i in left_out[_SUM])
    if table.grid.delimiter:
        uneven = [i for i in suspects if wanted[i] and len(table.rows[i]) != width]
        _check_widths(table, uneven, job)
    return table.keep(wanted)


def _rows_to_check(table: FileTable, names: Row, body: list[Row], job: Job) -> list[int]:
    """The few rows that a quick look cannot pass as data."""
    width = len(table.columns)
    # In a Markdown table, or a sheet with a margin, the first cell of every row is empty.
    lead = min(map(first_filled, body), default=0)
    lead = min(lead, width - 1)
    first_name = cell_of(names, lead) or None
    plain = _PLAIN_STARTS - {(first_name or "")[:1]}
    suspects: list[int] = []
    done = 0
    for chunk in job.chunks(table.rows, "Checking rows"):
        if lead or set(map(len, chunk)) != {width} or not plain.issuperset(_initials(chunk)):
            suspects += [
                i
                for i, row in enumerate(chunk, done)
                if len(row) != width
                or (lead and row[0])
                or (
                    row[lead][:1] not in plain
                    and (_SPECIAL_START.match(row[lead]) or row[lead].strip() == first_name)
                )
            ]
        done += len(chunk)
    return suspects


def _initials(rows: Sequence[Row]) -> Iterator[str]:
    return map(itemgetter(slice(1)), map(itemgetter(0), rows))


def _why_not_data(row: Row, names: Row, worded: bool, at_bottom: bool) -> str:
    cells = filled(row)
    if not cells:
        return _BLANK
    if cells[0][0] in "`-=+:_|" and is_rule(row):
        return "a ruled line"
    if is_comment(row):
        # Where the first column holds words, "#12" and "# of users is wrong" are data.
        if not (worded and len(row) >= len(names) > 1 and any(map(_is_datum, row[1:]))):
            bare = filled(uncommented(row))
            data = all(map(is_value, bare)) or (len(row) == len(names) and any(map(is_date, bare)))
            if bare and data:
                return _COMMENTED
            return "a comment"
    elif cells[0] in names and cells == filled(names):
        return "the column names again"
    return _why_summary(cells, at_bottom)


def _is_datum(cell: str) -> bool:
    return is_value(cell) or bool(result_of(cell.strip()))


def _why_summary(cells: list[str], at_bottom: bool) -> str:
    labels = cells if at_bottom else cells[:1]
    total = any(map(_TOTAL.fullmatch, labels))
    if not (total or (at_bottom and _STATISTIC.fullmatch(cells[0]))):
        return ""
    # An issue may be called "Total is wrong"; a row of totals has no date or other words.
    words = [cell for cell in cells if not is_value(cell) and cell not in ("-", "—")]
    in_remark = is_value(cells[0]) and any(" " in word for word in words)
    if len(words) > 2 or in_remark or any(is_date(c) or result_of(c) for c in cells):
        return ""
    if total:
        return _SUM
    return "a statistic of the rows above"


def _drop_footers(table: FileTable, wanted: list[bool], job: Job) -> None:
    for i in range(len(wanted) - 1, max(0, len(wanted) - _BOTTOM), -1):
        if not wanted[i]:
            continue
        if not _is_footer(table.rows[i], table):
            break
        wanted[i] = False
        text = " ".join(filled(table.rows[i]))
        say = job.warn if text[0].isdigit() else job.caution
        job.leave_out([table.numbers[i]], f"a note below the table, {quoted(text)}", say)


def _is_footer(row: Row, table: FileTable) -> bool:
    cells = filled(row)
    if table.grid.delimiter == " ":
        return len(cells) > len(table.columns) and not is_value(cells[0])
    text = cells[0]
    if len(cells) > 1 or is_value(text) or parse_label(text):
        return False
    return " " in text and (len(table.columns) > 1 or len(text.split()) > 3)


def _check_widths(table: FileTable, uneven: list[int], job: Job) -> None:
    """A cell too many, or too few between spaces, may have pushed numbers into the wrong column."""
    width = len(table.columns)
    spaced = table.grid.delimiter == " "
    remarks = []
    for i in uneven:
        row = table.rows[i]
        extra = filled(row[width:])
        if any(map(is_value, extra)) or (spaced and len(row) < width and _needs_all(table, row)):
            reason = f"it has {len(row)} cells, but the table has {width} columns"
            if extra:
                reason += "; put quotes round a cell that holds the delimiter"
            raise ReadError(reason, table.numbers[i])
        if extra:
            remarks.append(table.numbers[i])
    if remarks:
        job.caution(f"Text past the last column was ignored in {job.name_rows(remarks)}.")


def _needs_all(table: FileTable, row: Row) -> bool:
    """Only a closing remark can be missing from a row without the others moving."""
    remarks = (Role.DETAIL, Role.UNKNOWN)
    return any(c.heading.role not in remarks or not c.title for c in table.columns[len(row) :])
