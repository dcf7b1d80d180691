"""Records with named fields, from JSON or XML, as a grid with one column a field."""

from typing import Any

from sessions.importing import limits
from sessions.importing.formats.grid import Grid
from sessions.importing.job import Job

Record = dict[str, Any]

_NAME_KEYS = ("name", "title", "login", "displayName", "username", "value", "key")
_CREATED_KEYS = ("created", "createdAt", "created_at", "created_on", "creation_time")
_RELEASE_KEYS = frozenset({"versions", "fixVersions", "milestone"})
_RELEASE_DATE_KEYS = ("releaseDate", "closed_at", "closedAt", "due_on", "dueOn", "due_date")
_DEPTH = 4


def grid_of(records: list[Record], job: Job, end: str = "", pages: tuple[int, ...] = ()) -> Grid:
    limits.check_rows(len(records))
    job.row_word = "record"
    names: dict[str, str] = {}
    dates: dict[str, str] = {}
    rows = []
    for chunk in job.chunks(records, "Reading records"):
        for record in chunk:
            flat = dict(names)  # every column so far, empty, in order
            _flatten(record, "", flat, dates)
            if len(flat) > len(names):
                names = dict.fromkeys(flat, "")
                limits.check_columns(len(names))
                limits.check_cells(len(names) * len(records))
            rows.append(tuple(flat.values()))
    return Grid(rows, range(1, len(rows) + 1), "", True, tuple(names), end, dates, pages)


def is_issue(record: Record) -> bool:
    return any(key in record for key in _CREATED_KEYS)


def text_of(value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, list):
        return ", ".join("[...]" if isinstance(item, list) else text_of(item) for item in value)
    if isinstance(value, dict):
        return _name_of(value) or "{...}"
    return "" if value is None else str(value).lower()


def _flatten(record: Record, prefix: str, flat: dict[str, str], dates: dict[str, str]) -> None:
    for key, value in record.items():
        if type(value) is str:
            flat[prefix + key] = value
            continue
        if key in _RELEASE_KEYS:
            _note_release_dates(value, dates)
        if isinstance(value, dict) and "nodes" in value:  # how GraphQL wraps a list
            value = value["nodes"]
        if isinstance(value, dict) and _is_opened(key, value) and prefix.count(".") < _DEPTH:
            _flatten(value, f"{prefix}{key[:100]}.", flat, dates)
        else:
            flat[prefix + key] = text_of(value)


def _is_opened(key: str, value: Record) -> bool:
    """A label, user or milestone stands for its name. An issue inside a wrapper does not."""
    if key in _RELEASE_KEYS or not (wraps := "created" in value or "createdAt" in value):
        return not _name_of(value)
    return wraps


def _name_of(record: Record) -> str:
    return next((record[k] for k in _NAME_KEYS if isinstance(record.get(k), str) and record[k]), "")


def _note_release_dates(value: Any, dates: dict[str, str]) -> None:
    for release in value if isinstance(value, list) else [value]:
        if isinstance(release, dict):
            stated = (release.get(key) for key in _RELEASE_DATE_KEYS)
            if date := next((one for one in stated if one and isinstance(one, str)), ""):
                dates[_name_of(release)] = date
