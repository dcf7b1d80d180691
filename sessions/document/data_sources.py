"""Data sets and the files that they come from."""

from dataclasses import asdict, fields, replace
from pathlib import Path
from typing import Any

from domain.errors import DataError
from sessions.document.data_set import DataSet
from sessions.document.edits import free_name, put_data_set
from sessions.document.session import Session
from sessions.importing import Reading, ReadOptions


def filled(data_set: DataSet, reading: Reading, path: Path | None, options: ReadOptions) -> DataSet:
    """The data set with what was read, and where from. Its notes say how it was read."""
    return replace(
        data_set.holding(reading.data),
        time_unit=reading.time_unit or data_set.time_unit,
        source=str(path.absolute()) if path else "",
        options={name: value for name, value in asdict(options).items() if value},
        notes="\n".join(reading.explanation),
        warnings="\n".join(reading.warnings),
    )


def add_reading(
    session: Session, reading: Reading, path: Path | None, options: ReadOptions
) -> tuple[Session, DataSet]:
    """Add what was read as a data set, unless the session already holds just that."""
    new = filled(
        DataSet(free_name(path.stem if path else "data", session.data_sets)), reading, path, options
    )
    for old in session.data_sets:
        if replace(new, name=old.name) == old:
            return session, old
    return put_data_set(session, new), new


def options_of(data_set: DataSet) -> ReadOptions:
    known: dict[str, Any] = {}
    for option in fields(ReadOptions):
        if value := data_set.options.get(option.name):
            many = (value,) if isinstance(value, str) else value
            known[option.name] = many if option.name == "where" else many[0]
    return ReadOptions(**known)


def source_path(data_set: DataSet, session_path: Path | None) -> Path:
    """Where it was read from; or, as sessions travel, the file of that name beside the session."""
    if not data_set.source:
        raise DataError(f'"{data_set.name}" was not read from a file')
    folder = session_path.parent if session_path else Path()
    path = folder / data_set.source
    beside = folder / path.name
    return beside if not path.exists() and beside.exists() else path


def model_for(data_set: DataSet) -> str:
    """The model that newly opened data land on."""
    return "staged" if data_set.kind == "stages" else "growth"
