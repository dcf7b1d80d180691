"""Data sets and the files that they come from."""

import os
from collections.abc import Iterable
from dataclasses import asdict, fields, replace
from pathlib import Path
from typing import Any

from domain.catalogue import get_model
from domain.core.contract import DataInput
from domain.core.errors import DataError
from sessions.document.data_filter import FILTERED, label_counts
from sessions.document.data_set import DataSet, located, option_items
from sessions.document.data_warnings import accepting, doubts_of
from sessions.document.edits import free_name, put_data_set
from sessions.document.rows.typed_table import TIMELESS
from sessions.document.session import Session
from sessions.importing import Reading, ReadOptions

UNKNOWN_UNIT = "time units"


def filled(data_set: DataSet, reading: Reading, path: Path | None, options: ReadOptions) -> DataSet:
    """The data set with what was read, and where from. Its notes say how it was read.

    What the user has set on it lasts only if the same file is read again.
    """
    source = str(path.absolute()) if path else ""
    new = replace(
        data_set,
        source=source,
        folder="",
        options={name: value for name, value in asdict(options).items() if value},
        notes=_as_lines(reading.explanation),
        warnings=_as_lines(reading.warnings),
        doubts=_as_lines(reading.doubts),
        type_warning=_as_lines([type_warning(reading)]),
    )
    if path is None or not _is_same_file(data_set, path):
        return replace(new, accepted="", time_unit=reading.time_unit).holding(reading.data)
    # It is a refresh. A unit that was set for one column says nothing of another.
    same_axis = all(
        new.options.get(name) == data_set.options.get(name)
        for name in ("sheet", "time_column", "per")
    )
    own_unit = data_set.time_unit if same_axis and not data_set.start else ""
    new = accepting(new, data_set.accepted.splitlines())
    new = replace(new, time_unit=reading.time_unit or own_unit).holding(reading.data)
    return _with_choices_of(data_set, new)


def _with_choices_of(old: DataSet, new: DataSet) -> DataSet:
    only = {
        column: labels
        for column, labels in old.only.items()
        if column in FILTERED and label_counts(new.data, column)
    }
    dates = new.release_dates
    if old.start and new.start and new.kind == "times":
        # Those that were typed stay. A tag that has gone has no bugs marked with it any more.
        marked = {label for label, _ in label_counts(new.data, "release")} if dates else None
        typed = {x: day for x, day in old.release_dates.items() if marked is None or x in marked}
        dates = {**dates, **{x: day for x, day in typed.items() if x not in dates}}
    return replace(new, only=only, release_dates=dates)


def type_warning(reading: Reading) -> str:
    """The warning that other work is mixed in with the bugs, known by the advice that it offers."""
    of_types = f"{reading.preview.type_column}="
    for warning in reading.warnings:
        if any(one.option == "where" and one.value.startswith(of_types) for one in warning.advice):
            return warning
    return ""


def suits(wanted: DataInput, data_set: DataSet) -> bool:
    """Whether a model that takes such data can be given it. Times and counts are one family."""
    if wanted.needs_efforts and not data_set.efforts:
        return False
    if data_set.kind in TIMELESS:
        return data_set.kind in wanted.kinds
    return any(kind not in TIMELESS for kind in wanted.kinds)


def with_own_unit(data_set: DataSet, session: Session) -> DataSet:
    """Data that name no unit must not take the session's, which was set for other data."""
    if data_set.time_unit or data_set.kind in TIMELESS or not session.time_unit:
        return data_set
    return replace(data_set, time_unit=UNKNOWN_UNIT)


def add_reading(
    session: Session,
    reading: Reading,
    path: Path | None,
    options: ReadOptions,
    accept_warnings: bool = False,
) -> tuple[Session, DataSet]:
    """Add what was read as a data set, unless the session already holds just that."""
    blank = DataSet(free_name(_name_of(path), session.data_sets))
    new = with_own_unit(filled(blank, reading, path, options), session)
    if accept_warnings:
        new = accepting(new, doubts_of(new))
    for old in session.data_sets:
        if replace(new, name=old.name) == old:
            return session, old
    return put_data_set(session, new), new


def options_of(data_set: DataSet) -> ReadOptions:
    known: dict[str, Any] = {}
    for option in fields(ReadOptions):
        items = option_items(data_set, option.name)
        if items:
            known[option.name] = items if option.name == "where" else items[0]
    return ReadOptions(**known)


def source_path(data_set: DataSet, session_path: Path | None) -> Path:
    """Where it was read from; or, as sessions travel, the file of that name beside the session."""
    if not data_set.source:
        raise DataError(f'"{data_set.name}" was not read from a file')
    folder = session_path.parent if session_path else Path()
    path = Path(located(data_set)) if data_set.folder else folder / data_set.source
    beside = folder / path.name
    if not os.path.exists(path) and os.path.exists(beside):  # noqa: PTH110
        return beside
    return path


def model_for(data_set: DataSet) -> str:
    """The model that newly opened data land on."""
    if data_set.kind == "stages":
        return "staged"
    if data_set.kind == "code":
        return "source-size"
    return "outlook"


def opening_inputs(model_id: str, data_set: DataSet) -> dict[str, str]:
    """What the app fills in for a new calculation on these data."""
    fill = get_model(model_id).opening_inputs
    try:
        return fill(data_set.data) if fill else {}
    except DataError:  # the calculation will say so
        return {}


def _name_of(path: Path | None) -> str:
    if path is None:
        return "data"
    if path.is_dir():
        return path.resolve().name.removesuffix(".git") or "data"
    return path.stem or "data"


def _is_same_file(data_set: DataSet, path: Path) -> bool:
    """By name, since `source_path` may have found it in a new place."""
    return bool(data_set.source) and Path(located(data_set)).resolve().name == path.resolve().name


def _as_lines(sentences: Iterable[str]) -> str:
    return "\n".join(" ".join(sentence.splitlines()) for sentence in sentences)
