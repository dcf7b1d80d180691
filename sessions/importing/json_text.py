"""JSON as a table: records, columns, plain lists, one record a line, pages one after another."""

import json
import re
from typing import Any

from sessions.importing import limits
from sessions.importing.job import Job, listed, quoted
from sessions.importing.reading import ReadError
from sessions.importing.spelling import is_value
from sessions.importing.table import Grid

_PREAMBLE = re.compile(r"(?:\s*+(?:```|//)[^\n]*+)*+\s*+")
_START = re.compile(r'\{\s*["}]|\[\s*(?:[\[\]{"]|(?:-?\d[\d.eE+-]*|null|NaN|Infinity)\s*[,\]])')
_WRAPPERS = ("issues", "items", "data", "records", "results", "rows", "values", "nodes")
_NAME_KEYS = ("name", "title", "login", "displayName", "username", "value", "key")
_DEPTH = 4


def is_json(text: str) -> bool:
    return bool(_START.match(text, _skip(text, 0)))


def read_json(text: str, job: Job) -> Grid:
    values = _parse(text, job)
    job.row_word = "record"
    end = ""
    if len(values) > 1:
        items = [item for value in values for item in _page(value)]
    elif isinstance(values[0], list):
        items = values[0]
    else:
        found = _unwrap(values[0], job)
        stated = values[0].get("end")
        end = stated if isinstance(stated, str) else ""
        if isinstance(found, dict):
            return _from_columns(found, end)
        items = found
    limits.check_rows(len(items))
    numbers = range(1, len(items) + 1)
    if items and all(isinstance(item, dict) for item in items):
        return _from_records(items, end, job)
    rows = [tuple(map(_text, item)) if isinstance(item, list) else (_text(item),) for item in items]
    names = None if any(isinstance(item, list) for item in items) else ("",)
    return Grid(rows, numbers, typed=True, names=names, end=end)


def _skip(text: str, at: int) -> int:
    match = _PREAMBLE.match(text, at)
    return match.end() if match else at


def _parse(text: str, job: Job) -> list[Any]:
    objects = 0

    def counted(record: dict[str, Any]) -> dict[str, Any]:
        nonlocal objects
        objects += 1
        if not objects % 20_000:
            job.report(0.1, "Reading JSON")
        return record

    # Numbers stay as written, to be checked with their row like those of any other file.
    decoder = json.JSONDecoder(
        object_hook=counted, parse_float=str, parse_int=str, parse_constant=str
    )
    values, at = [], _skip(text, 0)
    try:
        while at < len(text):
            value, at = decoder.raw_decode(text, at)
            values.append(value)
            limits.check_rows(len(values))
            at = _skip(text, at)
    except json.JSONDecodeError as error:
        job.row_word = "line"
        comma = text[max(0, error.pos - 200) : error.pos].rstrip().endswith(",")
        cause = error.msg
        if comma and text[error.pos : error.pos + 1] in ("]", "}"):
            cause = "a trailing comma after the last item"
        raise ReadError(f"not valid JSON at column {error.colno}: {cause}", error.lineno) from None
    except RecursionError:
        raise ReadError("the JSON is nested too deeply to be a failure log") from None
    return values


def _page(value: Any) -> list[Any]:
    if isinstance(value, list) and all(isinstance(item, dict) for item in value):
        return value
    if isinstance(value, dict) and isinstance(value.get("issues"), list):
        return list(value["issues"])
    return [value]


def _unwrap(value: dict[str, Any], job: Job) -> list[Any] | dict[str, list[Any]]:
    """The records, or the columns, that an object holds."""
    lists = {key: item for key, item in value.items() if isinstance(item, list) and item}
    tables = [key for key, item in lists.items() if isinstance(item[0], dict | list)]
    named = [key for key in tables if key in _WRAPPERS] or tables
    if len(named) > 1:
        raise ReadError(f"the JSON holds several tables, {listed(named)}; save one by itself")
    if named and (named[0] in _WRAPPERS or not any(k.startswith("created") for k in value)):
        job.explain(f"The records are those under {quoted(named[0])}.")
        rows = lists[named[0]]
        if value.get("total", "0") not in ("0", str(len(rows))) and named[0] == "issues":
            job.warn(f"The export holds {len(rows)} of {_text(value['total'])[:20]} issues.")
        return (
            [lists["columns"], *rows] if "columns" in lists and isinstance(rows[0], list) else rows
        )
    columns = {k: item for k, item in lists.items() if any(is_value(_text(x)) for x in item[:5])}
    if columns:
        longest = max(map(len, columns.values()))
        return {k: item for k, item in lists.items() if k in columns or len(item) == longest}
    inner = [item for item in value.values() if isinstance(item, dict)]
    if len(inner) == 1 and (len(value) == 1 or any(key in _WRAPPERS for key in value)):
        return _unwrap(inner[0], job)
    if value and all(map(is_value, value)):
        return [[key, item] for key, item in value.items()]  # {"2024-03-01": 3, ...}
    return [value]


def _from_columns(columns: dict[str, list[Any]], end: str) -> Grid:
    lengths = {len(column) for column in columns.values()}
    if len(lengths) > 1:
        raise ReadError(f"the lists {listed(list(columns))} are not of one length")
    count = lengths.pop()
    limits.check_rows(count)
    rows = list(zip(*(map(_text, column) for column in columns.values()), strict=True))
    return Grid(rows, range(1, count + 1), typed=True, names=tuple(columns), end=end)


def _from_records(records: list[dict[str, Any]], end: str, job: Job) -> Grid:
    names: dict[str, str] = {}
    rows = []
    for chunk in job.chunks(records, "Reading records"):
        for record in chunk:
            flat = dict(names)  # every column so far, empty, in order
            _flatten(record, "", flat)
            if len(flat) > len(names):
                names = dict.fromkeys(flat, "")
                limits.check_columns(len(names))
                limits.check_cells(len(names) * len(records))
            rows.append(tuple(flat.values()))
    return Grid(rows, range(1, len(rows) + 1), typed=True, names=tuple(names), end=end)


def _flatten(record: dict[str, Any], prefix: str, flat: dict[str, str]) -> None:
    for key, value in record.items():
        if type(value) is str:
            flat[prefix + key] = value
        elif isinstance(value, dict) and not _name_of(value) and prefix.count(".") < _DEPTH:
            _flatten(value, f"{prefix}{key[:100]}.", flat)
        else:
            flat[prefix + key] = _text(value)


def _name_of(record: dict[str, Any]) -> str:
    """A label, user or milestone stands for its name. An issue inside a wrapper does not."""
    if "created" in record or "createdAt" in record:
        return ""
    return next((record[k] for k in _NAME_KEYS if isinstance(record.get(k), str) and record[k]), "")


def _text(value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, list):
        return ", ".join("[...]" if isinstance(item, list) else _text(item) for item in value)
    if isinstance(value, dict):
        return _name_of(value) or "{...}"
    return "" if value is None else str(value).lower()
