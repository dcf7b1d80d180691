"""A session as TOML text, in a stable order."""

import os
import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import tomli_w

from sessions.document.data_set import DataSet
from sessions.document.session import Calculation, SavedValue, Session

FORMAT = 1

_PLAIN_ROWS = re.compile(r"[-+0-9.,;e \n]+")
_MARK_BYTES = 60  # long enough that tomli-w never puts its table on one line


def dumps(session: Session) -> str:
    # tomli-w and tomllib go through a basic string a character at a time: seconds for a long log.
    # Rows of plain numbers need no escapes, so they go in afterwards, as literal strings.
    plain = {
        os.urandom(_MARK_BYTES).hex(): d for d in session.data_sets if _PLAIN_ROWS.fullmatch(d.rows)
    }
    marks = {d.name: mark for mark, d in plain.items()}
    data_sets = [replace(d, rows=marks.get(d.name, d.rows)) for d in session.data_sets]
    document = {
        "format": FORMAT,
        **_filled(title=session.title, notes=session.notes, time_unit=session.time_unit),
        **session.extra,
        **_filled(
            variables=dict(session.variables),
            calculations=[_calculation(c) for c in session.calculations],
            data=[_data_set(d) for d in data_sets],  # last, as it can run to many pages
        ),
    }
    # Multi-line strings read and diff well, but tomli-w would turn their CRLF into LF.
    text = tomli_w.dumps(document, multiline_strings=not _holds_crlf(document))
    for mark, data_set in plain.items():
        text = text.replace(f'"{mark}"', f"'''\n{data_set.rows}'''")
    # The name of a file can hold bytes that are not text, and UTF-8 cannot.
    return text.encode("utf-8", "replace").decode("utf-8")


def _calculation(calculation: Calculation) -> dict[str, Any]:
    return {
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
        **calculation.extra,
    }


def _saved(saved: SavedValue) -> dict[str, Any]:
    return {
        **_filled(value=saved.value, low=saved.low, high=saved.high, text=saved.text),
        **saved.extra,
    }


def _data_set(data_set: DataSet) -> dict[str, Any]:
    return {
        "name": data_set.name,
        "kind": data_set.kind,
        **_filled(
            notes=data_set.notes,
            warnings=data_set.warnings,
            source=data_set.source,
            time_unit=data_set.time_unit,
            end=data_set.end,
            rows=data_set.rows,
            options=dict(data_set.options),
        ),
        **(
            {"doubts": data_set.doubts} if data_set.warnings and data_set.doubts is not None else {}
        ),
        **data_set.extra,
    }


def _filled(**entries: Any) -> dict[str, Any]:
    return {key: value for key, value in entries.items() if value not in (None, "", {}, [])}


def _holds_crlf(value: object) -> bool:
    if isinstance(value, Mapping):
        return any(map(_holds_crlf, value.values()))
    if isinstance(value, list | tuple):
        return any(map(_holds_crlf, value))
    return isinstance(value, str) and "\r\n" in value
