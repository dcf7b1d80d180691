"""JSON as a grid: records, columns, plain lists, one record a line, pages one after another."""

import json
import re
from itertools import zip_longest
from typing import Any

from sessions.importing import limits
from sessions.importing.cells.cell_kinds import is_value
from sessions.importing.formats.grid import Grid
from sessions.importing.formats.nested_records import nested_issues
from sessions.importing.formats.records import (
    WRAPPERS,
    Record,
    RecordPage,
    as_list,
    grid_of_pages,
    is_issue,
    page_in,
    text_of,
    unwrapped,
)
from sessions.importing.outcomes import ReadError
from sessions.importing.own_format import DETAILS, columns_of
from sessions.importing.read_job import Job, quoted, quoted_list

_PREAMBLE = re.compile(r"(?:\s*+(?:```|//)[^\n]*+)*+\s*+")
_START = re.compile(r'\{\s*["}]|\[\s*(?:[\[\]{"]|(?:-?\d[\d.eE+-]*|null|NaN|Infinity)\s*[,\]])')
_OWN_PROSE = ("explanation", "warnings", "doubts", "history")


def is_json(text: str) -> bool:
    return bool(_START.match(text, _skip(text, 0)))


def read_json(text: str, job: Job) -> Grid:
    try:
        values = _parse(text, job)
        job.row_word = "record"
        reply = values if len(values) > 1 else values[0]
        pages = nested_issues(reply, job)
        if pages:
            return grid_of_pages(pages, job, _stated_end(pages[0].about))
        if isinstance(reply, list):
            return _from_list(reply, job)
        return _from_object(reply, job)
    except RecursionError:
        raise ReadError("the JSON is nested too deeply to be a failure log") from None


def _stated_end(fields: Record, default: str = "") -> str:
    end = fields.get("end")
    if isinstance(end, str):
        return end
    return default


def _skip(text: str, at: int) -> int:
    match = _PREAMBLE.match(text, at)
    if match:
        return match.end()
    return at


def _parse(text: str, job: Job) -> list[Any]:
    objects = 0

    def report_progress(record: dict[str, Any]) -> dict[str, Any]:
        nonlocal objects
        objects += 1
        if not objects % 20_000:
            job.report(0.1, "Reading JSON")
        return record

    # Numbers stay as written, to be checked with their row like those of any other file.
    decoder = json.JSONDecoder(
        object_hook=report_progress, parse_float=str, parse_int=str, parse_constant=str
    )
    values = []
    at = _skip(text, 0)
    try:
        while at < len(text):
            value, at = decoder.raw_decode(text, at)
            values.append(value)
            limits.check_rows(len(values))
            at = _skip(text, at)
    except json.JSONDecodeError as error:
        job.row_word = "line"
        raise _not_valid(text, error) from None
    return values


def _not_valid(text: str, error: json.JSONDecodeError) -> ReadError:
    comma = text[max(0, error.pos - 200) : error.pos].rstrip().endswith(",")
    cause = error.msg
    if comma and text[error.pos : error.pos + 1] in ("]", "}"):
        cause = "a trailing comma after the last item"
    return ReadError(f"not valid JSON at column {error.colno}: {cause}", error.lineno)


def _from_list(items: list[Any], job: Job, end: str = "") -> Grid:
    limits.check_rows(len(items))
    if items and _is_page(items[0]):
        pages = [page_in(item, alone=False) or RecordPage([item]) for item in items]
        if all(isinstance(record, dict) for page in pages for record in page.records[:1]):
            return grid_of_pages(pages, job, end)
    if set(map(type, items)) == {dict}:
        return grid_of_pages([RecordPage(items)], job, end)
    if any(isinstance(item, list) for item in items):
        names = None
        rows = [tuple(map(text_of, as_list(item))) for item in items]
    else:
        names = ("",)
        rows = [(text_of(item),) for item in items]
    return Grid(rows, range(1, len(rows) + 1), typed=True, names=names, end=end)


def _is_page(item: Any) -> bool:
    page = page_in(item, alone=False)
    if page is None or not page.is_plain:
        return False
    return not (isinstance(item, dict) and is_issue(item))


def _from_object(value: Record, job: Job, end: str = "") -> Grid:
    if "kind" in value and "time_unit" in value:
        if isinstance(value.get("doubts"), list):
            for doubt in value["doubts"]:
                # Its advice was for the file that these data came from.
                without_advice = text_of(doubt).partition(" Try --")[0]
                job.warn(f"When these data were first read: {without_advice}")
        if _has_details(value):
            return _from_own(value)
        value = {key: item for key, item in value.items() if key not in _OWN_PROSE}
    end = _stated_end(value, end)
    lists = {key: item for key, item in value.items() if isinstance(item, list) and item}
    page = page_in(value, alone=True)
    if page and (page.records or not lists):
        return grid_of_pages([page], job, end)
    rows = _rows_among(lists, job)
    if rows:
        return _from_list(rows, job, end)
    columns = _columns_among(lists)
    if columns:
        return _from_columns(columns, end)
    inner = unwrapped(value)
    if inner is not None:
        return _from_object(inner, job, end)
    if value and all(map(is_value, value)):  # {"2024-03-01": 3, ...}
        return _from_list(list(map(list, value.items())), job, end)
    return _from_list([value], job, end)


def _rows_among(lists: dict[str, list[Any]], job: Job) -> list[Any]:
    """A list of rows, under the names in "columns" if there are any."""
    tables = [key for key, item in lists.items() if isinstance(item[0], list)]
    tables = [key for key in tables if key in WRAPPERS] or tables
    if len(tables) > 1:
        raise ReadError(f"the JSON holds several tables, {quoted_list(tables)}; save one by itself")
    if not tables:
        return []
    job.explain(f"The records are those under {quoted(tables[0])}.")
    rows = lists[tables[0]]
    if "columns" in lists:
        return [lists["columns"], *rows]
    return rows


def _columns_among(lists: dict[str, list[Any]]) -> dict[str, list[Any]]:
    """The lists of values, and the lists of text that are as long."""
    valued = {k for k, items in lists.items() if any(is_value(text_of(x)) for x in items[:5])}
    longest = max((len(lists[key]) for key in valued), default=0)
    return {key: items for key, items in lists.items() if key in valued or len(items) == longest}


def _from_columns(columns: dict[str, list[Any]], end: str) -> Grid:
    lengths = {len(column) for column in columns.values()}
    if len(lengths) > 1:
        raise ReadError(f"the lists {quoted_list(list(columns))} are not of one length")
    count = lengths.pop()
    limits.check_rows(count)
    rows = list(zip(*(map(text_of, column) for column in columns.values()), strict=True))
    return Grid(rows, range(1, count + 1), typed=True, names=tuple(columns), end=end)


def _has_details(value: Record) -> bool:
    """Without details the line is only columns, like any other JSON."""
    return value["kind"] in ("times", "counts") and any(value.get(key) for key in DETAILS)


def _from_own(value: Record) -> Grid:
    """With the columns of an exported CSV file, so that it takes the same options."""
    try:
        columns = columns_of(value, value["time_unit"])
    except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError) as error:
        raise ReadError(f"this is Faultcast's own JSON, but it is damaged: {error}") from None
    rows = list(zip_longest(*columns.values(), fillvalue=""))
    limits.check_rows(len(rows))
    return Grid(rows, range(1, len(rows) + 1), typed=True, names=tuple(columns))
