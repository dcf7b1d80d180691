"""A session as TOML text, in a stable order."""

import os
import re
from collections.abc import Mapping
from typing import Any

import tomli_w

from sessions.document.data_set import DataSet, table_of
from sessions.document.rows.typed_table import TypedTable
from sessions.document.session import Calculation, SavedValue, Session
from sessions.storage.format_versions import (
    NEW_CALCULATION_KEYS,
    NEW_DATA_KEYS,
    format_for,
    is_known,
    migrated,
)
from sessions.storage.source_paths import saved_source

_NEEDS_ESCAPES = re.compile("[\x00-\x08\x0b-\x1f\x7f]|'''")
_MARK_BYTES = 60  # long enough that tomli-w never puts its table on one line


def dumps(session: Session, folder: str = "") -> str:
    """`folder` is where the file will be: the sources of its data are written relative to it."""
    version, literals = format_for(session), _Literals()
    document = {
        "format": version,
        **_filled(title=session.title, notes=session.notes, time_unit=session.time_unit),
        **session.extra,
        **_filled(
            variables=dict(session.variables),
            calculations=[_calculation(c, version) for c in session.calculations],
            # Last, as it can run to many pages.
            data=[_data_set(d, version, folder, literals) for d in session.data_sets],
        ),
    }
    # Multi-line strings read and diff well, but tomli-w would turn their CRLF into LF.
    text = literals.put_in(tomli_w.dumps(document, multiline_strings=not _holds_crlf(document)))
    # The name of a file can hold bytes that are not text, and UTF-8 cannot.
    return text.encode("utf-8", "replace").decode("utf-8")


class _Literals:
    """tomli-w and tomllib go through a basic string a character at a time: seconds for a long log.

    Rows seldom need escapes, so a mark stands in for them, and they go in as literal strings.
    """

    def __init__(self) -> None:
        self._rows: dict[str, str] = {}

    def mark(self, rows: str) -> str:
        if not rows or rows.endswith("'") or _NEEDS_ESCAPES.search(rows):
            return rows
        self._rows[mark := os.urandom(_MARK_BYTES).hex()] = rows
        return mark

    def put_in(self, text: str) -> str:
        for mark, rows in self._rows.items():
            text = text.replace(f'"{mark}"', f"'''\n{rows}'''")
        return text


def _calculation(calculation: Calculation, version: int) -> dict[str, Any]:
    known = {
        "name": calculation.name,
        "model": calculation.model,
        **_filled(
            data=calculation.data,
            notes=calculation.notes,
            requirement=calculation.requirement,
            basis=calculation.basis,
            doubts=calculation.doubts,
            time_unit=calculation.time_unit,
            revision=calculation.revision if calculation.results else None,
            linked_revisions=dict(calculation.linked_revisions) if calculation.results else None,
            inputs=dict(calculation.inputs),
            results={name: _saved(value) for name, value in calculation.results.items()},
        ),
    }
    # The keys of an unknown model are all in `extra`, and stay as they are.
    taken = NEW_CALCULATION_KEYS if version > 1 and is_known(calculation) else known
    return known | migrated(calculation.extra, taken)


def _saved(saved: SavedValue) -> dict[str, Any]:
    return {
        **_filled(value=saved.value, low=saved.low, high=saved.high, text=saved.text),
        **saved.extra,
    }


def _data_set(data_set: DataSet, version: int, folder: str, literals: _Literals) -> dict[str, Any]:
    known = {
        "name": data_set.name,
        "kind": data_set.kind,
        **_filled(notes=data_set.notes, warnings=data_set.warnings),
        **({} if data_set.doubts is None else {"doubts": data_set.doubts}),
        **_filled(
            accepted=data_set.accepted,
            type_warning=data_set.type_warning,
            source=saved_source(data_set, folder),
            time_unit=data_set.time_unit,
        ),
        **_rows(table_of(data_set), literals),
        **_filled(options=dict(data_set.options), only=dict(data_set.only)),
    }
    return known | migrated(data_set.extra, ("doubts", *NEW_DATA_KEYS) if version > 1 else known)


def _rows(table: TypedTable, literals: _Literals) -> dict[str, Any]:
    return _filled(
        start=table.start,
        end=table.end,
        period=table.period,
        columns=list(table.columns),
        efforts=list(table.efforts),
        rows=literals.mark(table.rows),
        release_dates=dict(table.release_dates),
        bugs=table.bugs and {"kind": table.bugs.kind, **_rows(table.bugs, literals)},
    )


def _filled(**entries: Any) -> dict[str, Any]:
    return {key: value for key, value in entries.items() if value not in (None, "", {}, [])}


def _holds_crlf(value: object) -> bool:
    if isinstance(value, Mapping):
        return any(map(_holds_crlf, value.values()))
    if isinstance(value, list | tuple):
        return any(map(_holds_crlf, value))
    return isinstance(value, str) and "\r\n" in value
