"""The cells of a row, and what one holds: a number, or a time that may be written as a date.

Cells are separated by `;`, and one that could be misread is quoted.
"""

import json
import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from domain.core.digits import in_full
from domain.core.errors import DataError, InputError
from domain.core.timescale import Calendar
from domain.inputs.typed_dates import read_date
from domain.intervals.expressions.literals import read_range

# The moment of its day that a date stands for, when it has no time of day.
DAY_START, NOON, DAY_END = timedelta(0), timedelta(hours=12), timedelta(days=1)

_HAS_YEAR = re.compile(r"\d{4}")
_QUOTED = re.compile(r'\s*("(?:[^"\\]|\\.)*+")\s*(?=;|$)')


def split_row(line: str, width: int) -> list[str]:
    """Any surplus stays in the last cell, where it shows as a mistake."""
    if '"' in line:
        cells = _split_quoted(line, width)
    else:
        cells = [cell.strip() for cell in line.split(";", width - 1)]
    return cells + [""] * (width - len(cells))


def join_row(cells: Iterable[str]) -> str:
    return "; ".join(map(quoted_cell, cells)).rstrip("; ")


def quoted_cell(cell: str) -> str:
    """The cell as it stands in a row: bare, or as a JSON string."""
    # Three apostrophes would end the literal string that holds the rows in a session file.
    if (
        cell.isprintable()
        and cell == cell.strip()
        and not any(x in cell for x in (";", '"', "'''"))
    ):
        return cell
    escaped = json.dumps(cell, ensure_ascii=False).replace("'''", r"''\u0027")
    return "".join(c if c.isprintable() else json.dumps(c)[1:-1] for c in escaped)


def _split_quoted(line: str, width: int) -> list[str]:
    cells: list[str] = []
    while True:
        is_last = len(cells) == width - 1
        match = _QUOTED.fullmatch(line) if is_last else _QUOTED.match(line)
        if match:
            cells.append(_unquoted(match[1]))
            end = match.end()
        else:
            end = line.find(";")
            if is_last or end < 0:
                end = len(line)
            cells.append(line[:end].strip())
        if end == len(line):
            return cells
        line = line[end + 1 :]


def _unquoted(text: str) -> str:
    try:
        return str(json.loads(text, strict=False))
    except ValueError:  # typed by hand, with a backslash that escapes nothing
        return text[1:-1]


def read_number(text: str, signed: bool = False) -> float:
    if text.isascii() and text.replace(".", "", 1).isdigit() and len(text) < 300:
        return float(text)
    if not text:
        raise DataError("is empty")
    try:
        value = read_range(text)
    except InputError as error:
        raise DataError(error.reason) from None
    if value is None or value.lo != value.hi:
        raise DataError(f'"{text[:30]}" is not a number')
    if value.lo < 0 and not signed:
        raise DataError(f"{text[:30]} is negative")
    return float(value.lo)


def read_moment(text: str, time_of_day: timedelta) -> datetime | None:
    """`None` if the text is no date. `time_of_day` is for a date that has none."""
    if text[4:5] == "-" == text[7:8]:  # the usual ISO form, read quickly
        with suppress(ValueError, OverflowError):
            moment = datetime.fromisoformat(text)
            if not moment.tzinfo:
                if len(text) == 10:  # 2027-03-31
                    return moment + time_of_day
                return moment
    if text.replace(".", "", 1).isdigit():
        return None
    try:
        when = read_date(text)
        if when is None or isinstance(when, datetime):
            return when
        if not _HAS_YEAR.search(text):
            raise DataError(f'"{text[:30]}" needs its year, as in 2027-03-31')
        return datetime(when.year, when.month, when.day) + time_of_day
    except InputError as error:
        raise DataError(error.reason) from None
    except OverflowError:
        raise DataError(f"{text[:30]} is too late a date") from None


def moment_text(moment: datetime, time_of_day: timedelta) -> str:
    """As short as it can be written and still be read back."""
    if moment.microsecond:
        return moment.isoformat(" ").removesuffix("000")
    if moment.second or moment.minute or moment.hour != time_of_day.seconds // 3600:
        return moment.isoformat(" ").removesuffix(":00")
    if moment.date() == date.min:
        return moment.isoformat(" ")
    return (moment - time_of_day).date().isoformat()


@dataclass(frozen=True)
class TimeCells:
    """The times of one column."""

    calendar: Calendar | None
    time_of_day: timedelta  # of a date that has none
    signed: bool = False  # a time before the start of the log is allowed

    def read(self, text: str) -> float:
        if self.calendar is None:
            try:
                return read_number(text, self.signed)
            except DataError:
                if read_moment(text, self.time_of_day):
                    raise DataError(f"{text[:30]} is a date, but this log has no dates") from None
                raise
        moment = read_moment(text, self.time_of_day)
        if moment is None:
            return self._number(text)
        if moment < self.calendar.start and not self.signed:
            start = moment_text(self.calendar.start, DAY_START)
            raise DataError(f"{text[:30]} is before the start of observation, {start}")
        return self.calendar.time(moment)

    def text(self, time: float) -> str:
        """A time that no date gives back exactly stays a number."""
        if self.calendar:
            moment = self.calendar.moment(time)
            if self.calendar.time(moment) == time:
                return moment_text(moment, self.time_of_day)
        return in_full(time)

    def _number(self, text: str) -> float:
        try:
            return read_number(text, self.signed)
        except DataError:
            if not text:
                raise
            raise DataError(f'"{text[:30]}" is not a date, such as 2027-03-31') from None
