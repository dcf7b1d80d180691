"""Dates that are stored as numbers."""

from datetime import datetime

from sessions.importing.cells.date_spelling import DAY
from sessions.importing.cells.headings import NameHint, Role
from sessions.importing.cells.number_spelling import any_number
from sessions.importing.columns.number_columns import read_numbers
from sessions.importing.read_job import Job
from sessions.importing.tables.table import FileColumn, FileTable

_SERIAL = "spreadsheet serial numbers"
_SPREADSHEET_EPOCH = 25_569  # the serial number of 1970-01-01
# The range of 1980 to 2100 or so, and for Unix time how many make a second.
_FORMS = {
    _SERIAL: (29_000, 74_000, 0),
    "YYYYMMDD": (19_700_101, 21_001_231, 0),
    "YYYYMMDDhhmmss": (19_700_101e6, 21_001_232e6, 0),
    "Unix seconds": (9e8, 4.2e9, 1),
    "Unix milliseconds": (9e11, 4.2e12, 10**3),
    "Unix microseconds": (9e14, 4.2e15, 10**6),
    "Unix nanoseconds": (9e17, 4.2e18, 10**9),
}


def stored_form(sample: list[str], heading: NameHint) -> str:
    """How a column stores dates, if it does. Only a name can make a date of a smaller number."""
    named = heading.role in (Role.DATE, Role.FOUND) or heading.has("closed", "resolved", "changed")
    timed = heading.role in (Role.TIME, Role.FAILURE_TIME)
    if not (named or timed or heading.role is Role.UNKNOWN) or heading.has("t", "ft"):
        return ""
    if heading.has("closed", "resolved"):
        sample = [cell for cell in sample if cell != "0"]  # still open
    values = [value for value in map(any_number, sample) if value is not None]
    for form, (low, high, per_second) in _FORMS.items():
        inside = sum(low <= value <= high for value in values)
        # Unix seconds may as well be a machine's own clock, or the ids of a large tracker.
        plain = per_second > 1 or (per_second and heading.role is Role.TIME and not heading.unit)
        if 2 * inside > len(sample) and (named or (plain and inside == len(values))):
            return form
    return ""


def read_stored(form: str, table: FileTable, column: FileColumn, job: Job) -> list[float]:
    """Seconds since 1970."""
    job.explain(f"The dates in {column} are {form}.")
    seconds: list[float] = []
    for chunk in job.chunks(read_numbers(table, column, job), "Reading dates"):
        for value in chunk:
            second = _seconds(value, form)
            if second is None:
                raise table.bad_cell(column, len(seconds), "a date")
            seconds.append(second)
    return seconds


def _seconds(value: float, form: str) -> float | None:
    low, high, per_second = _FORMS[form]
    if not low <= value <= high:
        return None
    if per_second:
        return value / per_second
    if form == _SERIAL:
        return round((value - _SPREADSHEET_EPOCH) * DAY)
    try:
        digits = f"{value:.0f}".ljust(14, "0")
        return datetime.fromisoformat(f"{digits[:8]}T{digits[8:]}Z").timestamp()
    except ValueError:
        return None
