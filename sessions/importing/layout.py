"""Find the table in a grid: its header, and the titles, comments and totals around its rows."""

import re
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import islice, zip_longest

from sessions.importing import limits
from sessions.importing.headers import Role, understand, unit_of
from sessions.importing.job import Job, quoted
from sessions.importing.reading import ReadError
from sessions.importing.spelling import is_date, is_value, parse_label
from sessions.importing.table import Column, Grid, Row, Table, cell_of

_TOP = 100  # filled rows among which the header is looked for
_BOTTOM = 10  # rows at the end that are always examined
_COMMENT = re.compile(r"\s*(?:#|//|%\s)")
_SHEET_ERROR = re.compile(r"#(?:N/A|Н/Д|[A-ZА-Я/0]+[!?]|#+$)")
_RULE = re.compile(r"```\w*|[-=+:_| ]*(?:---|===)[-=+:_| ]*|[-:]+")
_SUMS = r"(?:grand |sub)?totals?|sum|итого?|всего|сумма|общий итог|разом|[ув]сього|сума|підсумок"
_TOTAL = re.compile(rf"(?:{_SUMS})(?:[ :(].{{0,30}})?", re.IGNORECASE)
_STATISTIC = re.compile(r"(?:average|mean|median|min|max|среднее|середнє):?", re.IGNORECASE)
_SPECIAL_START = re.compile(rf"\s*(?:$|[#/%`=+:_-]|{_SUMS})", re.IGNORECASE)
_COUNT_UNIT = re.compile(r"[(\[].*[)\]]|counts?|units?|pcs|number|шт\.?|-|#|%", re.IGNORECASE)
_MISSING = re.compile(r"n/?a|nan|null|none|inf(?:inity)?|tbd|[-?]+|#\S+", re.IGNORECASE)
_NEAR_NUMBER = re.compile(r"(?:(?:about|approx\.?|около|близько|[~<>≈]) ?)?\d[\d.,]* ?\S{0,5}")


def find_table(grid: Grid, job: Job) -> Table:
    if grid.names is not None:
        if not grid.rows:
            raise ReadError("there are no records in it")
        return Table(_columns(grid.names, (), len(grid.names)), grid.rows, grid.numbers, grid)
    filled = (i for i, row in enumerate(grid.rows) if "".join(row).strip())
    top = list(islice(filled, _TOP))
    while len(top) < 100 * _TOP and top and all(_is_remark(grid.rows[i]) for i in top[-3:]):
        if not (more := list(islice(filled, _TOP))):
            break
        top += more  # a long preamble of comments
    if not top:
        raise ReadError("it is empty")
    if len(top) < _TOP and (turned := _turned(grid, top, job)):
        return find_table(turned, job)
    limits.check_columns(max(len(grid.rows[i]) for i in top))
    at, names = _find_header(grid, top)
    start = at + 1 if names else at
    above = [i for i in top if i < at]
    for i in above:
        # A row of values above the header may be data that the user expects to count.
        doubtful = sum(map(is_value, grid.rows[i])) >= max(2, len(_filled(names)))
        if doubtful:
            job.leave_out([grid.numbers[i]], "values above the column names", warn=True)
    job.leave_out([grid.numbers[i] for i in above], "above the table")
    units: Row = ()
    if names:
        job.explain(f"The column names are in {job.row_word} {grid.numbers[at]}.")
        if not _known(names) and all(any(map(str.isdigit, name)) for name in _filled(names)):
            why = f"{quoted(' '.join(names))} was taken as a name, not as data"
            job.leave_out([grid.numbers[at]], why, warn=True)
        if start < len(grid.rows) and _is_units(grid.rows[start], names):
            units = grid.rows[start]
            known = all(unit_of(c) or _COUNT_UNIT.fullmatch(c) for c in _filled(units))
            why = f"taken as units or more column names, {quoted(' '.join(_filled(units)))}"
            job.leave_out([grid.numbers[start]], why, warn=not known)
            start += 1
    body = [grid.rows[i] for i in top if i >= start and not _is_remark(grid.rows[i])]
    if grid.delimiter == " " and names and body:
        names = _fit_spaced_names(names, body)
    if grid.delimiter and names:
        width = len(names)
    else:
        width = max(map(len, [names, *(body if grid.delimiter else grid.rows[start:])]))
        limits.check_columns(width)
    table = Table(_columns(names, units, width), grid.rows[start:], grid.numbers[start:], grid)
    return _data_rows(table, names, body, job)


def _filled(row: Row) -> list[str]:
    return [text for cell in row if (text := cell.strip())]


def _is_comment(row: Row) -> bool:
    return bool(row and _COMMENT.match(row[0]) and not _SHEET_ERROR.match(row[0].strip()))


def _is_bad_value(cell: str) -> bool:
    """A cell that was meant for a number, and so is no name or title."""
    return bool(_MISSING.fullmatch(cell) or _NEAR_NUMBER.fullmatch(cell))


def _is_rule(row: Row) -> bool:
    text = "".join(row).strip()
    return len(text) > 2 and len(text) < 2000 and bool(_RULE.fullmatch(text))


def _is_remark(row: Row) -> bool:
    return _is_rule(row) or (_is_comment(row) and not re.fullmatch(r"#\d+", row[0].strip()))


def _known(row: Row) -> int:
    """How much a row looks like column names."""
    headers = [understand(cell) for cell in row[:300] if cell and not is_value(cell)]
    return sum(1 + header.sure for header in headers if header.role is not Role.UNKNOWN)


def _turned(grid: Grid, top: list[int], job: Job) -> Grid | None:
    """The grid with rows and columns swapped, if its series run across."""
    kept = [i for i in top if not _is_remark(grid.rows[i])]
    series = [i for i in kept if len(_filled(grid.rows[i])) > 1]
    if not series or len(series) > 6 or series != kept[-len(series) :]:
        return None
    rows = [grid.rows[i] for i in series]
    first = min(next(k for k, cell in enumerate(row) if cell.strip()) for row in rows)
    names = tuple(cell_of(row, first) for row in rows)
    tails = [_filled(row[first + 1 : first + 50]) for row in rows]
    if not all(2 * sum(is_value(c) or bool(parse_label(c)) for c in t) > len(t) for t in tails):
        return None
    titles = kept[: -len(series)]
    if any(is_value(cell) for i in titles for cell in grid.rows[i]):
        return None
    nameless = len(rows) == 1 and (is_value(names[0]) or _is_bad_value(names[0]))
    if nameless:
        if is_date(names[0]) and not is_date(tails[0][0]):
            return None
    elif not _names_series(names, tails):
        return None
    job.leave_out([grid.numbers[i] for i in top if i not in series], "not data")
    job.explain("The values run across, so each column of the file is taken as a row.")
    job.row_word = "column"
    turned = list(zip_longest(*(row[first:] for row in rows), fillvalue=""))
    limits.check_rows(len(turned) - 1)
    while not "".join(turned[-1]).strip():
        turned.pop()
    numbers = range(first + 1, first + 1 + len(turned))
    if nameless:
        return replace(grid, rows=turned, numbers=numbers, names=("",))
    return replace(grid, rows=turned[1:], numbers=numbers[1:], names=names)


def _names_series(names: Row, tails: list[list[str]]) -> bool:
    if any(map(is_value, names)) or min(map(len, tails)) < 2:
        return False
    named = len(names) == 1 and len(tails[0]) > 3
    named = named or (bool(_known(names)) and not any(map(parse_label, names)))
    return named and any(map(is_value, tails[-1]))


def _find_header(grid: Grid, top: list[int]) -> tuple[int, Row]:
    """Where the table begins, and its column names if it has any."""
    rows = {i: grid.rows[i] for i in top if not _is_rule(grid.rows[i])}
    values = {i: sum(map(is_value, row[:300])) for i, row in rows.items()}
    data = [i for i in rows if values[i] and not _is_remark(rows[i])]
    if not data:
        at = max(rows, key=lambda i: _known(rows[i]), default=top[0])
        return at, grid.rows[at]
    usual = Counter(_pattern(rows[i]) for i in data).most_common(1)[0][0]
    like_data = [i for i in data if _pattern(rows[i]) == usual]
    width = Counter(len(_filled(rows[i])) for i in like_data).most_common(1)[0][0]
    best: tuple[tuple[int, ...], int, Row] | None = None
    for i, row in rows.items():
        passed = [k for k in like_data if k < i]
        if passed and (len(passed) == len(like_data) or values[passed[0]] == width):
            break
        commented = _is_comment(row) and (grid.delimiter == " " or row[0].strip() != "#")
        names = _uncommented(row) if commented else row
        known, count = _known(names), len(_filled(names))
        if (values[i] and known < 4) or (passed and known < 3):
            continue
        if commented and (count != width or not known):
            continue
        if (not known and 2 * count <= width) or all(map(_is_bad_value, _filled(names))):
            continue
        if not known and count == 1 and any(map(str.isdigit, names[0][-1:])) and best:
            continue  # "about 3" under a header is a bad cell
        is_units = best is not None and all(map(unit_of, _filled(names))) and best[1] == i - 1
        # Of equals the first is the header if data come between; otherwise the first is a title.
        rank = (count > 1 or width == 1, not commented, known, count, -len(passed), i)
        if not is_units and (best is None or rank > best[0]):
            best = rank, i, names
    if best:
        return best[1], best[2]
    # With no header only lone titles may be passed over; anything else must answer as data.
    for i, row in rows.items():
        cells = _filled(row)
        title = len(cells) == 1 and not values[i] and not _is_bad_value(cells[0])
        if not (title or _is_remark(row)):
            return i, ()
    return data[0], ()


def _pattern(row: Row) -> tuple[int, ...]:
    return tuple(k for k, cell in enumerate(row[:300]) if is_value(cell))


def _uncommented(row: Row) -> Row:
    first = row[0].strip().lstrip("#/% ")
    return (first, *row[1:]) if first else row[1:]


def _is_units(row: Row, names: Row) -> bool:
    cells = _filled(row)
    if not cells or any(c.isdigit() for c in "".join(cells)) or _is_rule(row):
        return False
    if any(unit_of(cell) or re.fullmatch(r"[(\[].*[)\]]", cell) for cell in cells):
        return True
    if set(cells) == {"-"}:
        return len(names) > 1
    if any(map(_MISSING.fullmatch, cells)) or _is_comment(row):
        return False
    details = any(understand(name).role is Role.DETAIL for name in names[:300])
    return len(cells) > 1 and not details and max(map(len, cells)) < 15


def _fit_spaced_names(names: Row, body: list[Row]) -> Row:
    width = Counter(map(len, body)).most_common(1)[0][0]
    if width == len(names) + 1 and [row[0] for row in body[:3]] == ["1", "2", "3"]:
        return ("#", *names) if all(len(row) == width for row in body) else names  # as R writes
    if width == 2 and 2 < len(names) < 8:  # "Week Defects found"
        cuts = [(" ".join(names[:k]), " ".join(names[k:])) for k in range(1, len(names))]
        return max(cuts, key=lambda cut: (_known(cut), len({understand(n).role for n in cut})))
    return names


def _columns(names: Row, units: Row, width: int) -> tuple[Column, ...]:
    columns = []
    seen: Counter[str] = Counter()
    for index in range(width):
        title = " ".join(cell_of(names, index).split())
        seen[title.casefold()] += 1
        repeat = seen[title.casefold()]
        name = f"column {index + 1}" if not title else title + f" ({repeat})" * (repeat > 1)
        header = understand(title)
        if unit := unit_of(cell_of(units, index)):
            header = replace(header, unit=header.unit or unit)
        columns.append(Column(index, name, title, header))
    return tuple(columns)


def _data_rows(table: Table, names: Row, body: list[Row], job: Job) -> Table:
    """The table without the rows that hold no data, each of which is accounted for."""
    rows, width = table.rows, len(table.columns)
    last = len(rows)
    while last and not "".join(rows[last - 1]).strip():
        last -= 1
    table = table.part(slice(last))
    # In a Markdown table, or a sheet with a margin, the first cell of every row is empty.
    lead = min((next(k for k, c in enumerate(row) if c.strip()) for row in body), default=0)
    lead = min(lead, width - 1)
    first_name = cell_of(names, lead) or None
    suspects: list[int] = []
    done = 0
    for chunk in job.chunks(table.rows, "Checking rows"):
        suspects += [
            i
            for i, row in enumerate(chunk, done)
            if len(row) != width
            or (lead and row[0])
            or not (
                (cell := row[lead])[:1].isdigit()
                or not (_SPECIAL_START.match(cell) or cell.strip() == first_name)
            )
        ]
        done += len(chunk)
    worded = 4 * sum(is_value(cell_of(row, 0)) for row in body) < len(body)
    left_out: dict[str, list[int]] = defaultdict(list)
    wanted = [True] * last
    for chunk_of_suspects in job.chunks(
        sorted({*suspects, *range(max(0, last - _BOTTOM), last)}), "Checking rows"
    ):
        for i in chunk_of_suspects:
            if why := _why_not_data(rows[i], names, worded, i >= last - _BOTTOM):
                wanted[i] = False
                left_out[why].append(table.numbers[i])
                if why == "a total":
                    table.totals.append((table.numbers[i], rows[i]))
    for i in range(last - 1, max(0, last - _BOTTOM), -1):
        if wanted[i]:
            if not _is_footer(rows[i], table):
                break
            wanted[i] = False
            why = f"a note below the table, {quoted(' '.join(_filled(rows[i])))}"
            job.leave_out([table.numbers[i]], why, warn=True)
    for why, numbers in left_out.items():
        # In a single column, a blank row may be a value that is missing.
        job.leave_out(numbers, why, warn=why == "commented out" or (why == "blank" and width == 1))
    if table.grid.delimiter:
        _check_widths(table, [i for i in suspects if wanted[i] and len(rows[i]) != width], job)
    return table if all(wanted) else table.keep(wanted)


def _why_not_data(row: Row, names: Row, worded: bool, at_bottom: bool) -> str:
    cells = _filled(row)
    if not cells:
        return "blank"
    if cells[0][0] in "`-=+:_|" and _is_rule(row):
        return "a ruled line"
    if _is_comment(row):
        # Where the first column holds words, "#12" and "# of users is wrong" are data.
        if not (worded and len(row) >= len(names) > 1 and any(map(is_value, row[1:]))):
            bare = _uncommented(row)
            return "commented out" if bare and all(map(is_value, bare)) else "a comment"
    elif cells[0] in names and cells == _filled(names):
        return "the column names again"
    labels = cells if at_bottom else cells[:1]
    total = any(_TOTAL.fullmatch(cell) for cell in labels)
    if total or (at_bottom and _STATISTIC.fullmatch(cells[0])):
        # An issue may be called "Total is wrong"; a row of totals has no date or other words.
        words = [cell for cell in cells if not is_value(cell) and cell not in ("-", "—")]
        in_remark = is_value(cells[0]) and any(" " in word for word in words)
        if len(words) <= 2 and not in_remark and not any(map(is_date, cells)):
            return "a total" if total else "a statistic of the rows above"
    return ""


def _is_footer(row: Row, table: Table) -> bool:
    cells = _filled(row)
    if table.grid.delimiter == " ":
        return len(cells) > len(table.columns) and not is_value(cells[0])
    text = cells[0]
    if len(cells) > 1 or is_value(text) or parse_label(text):
        return False
    return " " in text and (len(table.columns) > 1 or len(text.split()) > 3)


def _check_widths(table: Table, uneven: list[int], job: Job) -> None:
    """A cell too many, or too few between spaces, may have pushed numbers into the wrong column."""
    width, spaced = len(table.columns), table.grid.delimiter == " "
    remarks = []
    for i in uneven:
        row = table.rows[i]
        extra = _filled(row[width:])
        if any(map(is_value, extra)) or (spaced and len(row) < width and _needs_all(table, row)):
            hint = "; put quotes round a cell that holds the delimiter" if extra else ""
            raise ReadError(
                f"it has {len(row)} cells, but the table has {width} columns{hint}",
                table.numbers[i],
            )
        if extra:
            remarks.append(table.numbers[i])
    if remarks:
        job.warn(f"Text past the last column was ignored in {job.name_rows(remarks)}.")


def _needs_all(table: Table, row: Row) -> bool:
    """Only a closing remark can be missing from a row without the others moving."""
    remarks = (Role.DETAIL, Role.UNKNOWN)
    return any(c.header.role not in remarks or not c.title for c in table.columns[len(row) :])
