"""A named data set inside a session. Its rows are kept as typed, so a half-made edit survives."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any

from domain.core.data import ModelData
from domain.core.errors import DataError, WrongType, expect
from sessions.document.data_filter import filtered, in_words
from sessions.document.data_summary import describe
from sessions.document.file_keys import DATA_KEYS, KeyForm, names
from sessions.document.rows.row_parser import parse
from sessions.document.rows.row_printer import as_table
from sessions.document.rows.typed_table import TypedTable


@dataclass(frozen=True, eq=False, repr=False)
class DataSet:
    name: str
    kind: str = "counts"
    rows: str = ""  # a line each, with ";" between its cells
    end: str = ""  # of observation, for times and gaps; blank for the last failure
    time_unit: str = ""
    source: str = ""  # the file that it was read from
    options: Mapping[str, str | tuple[str, ...]] = field(default_factory=dict)  # how it was read
    notes: str = ""
    warnings: str = ""  # the reader's, a line each; every result from these data repeats them
    extra: Mapping[str, Any] = field(default_factory=dict)  # unknown keys, kept on save
    # The warnings that keep a requirement from being met. `None` where nobody sorted them out.
    doubts: str | None = None
    accepted: str = ""  # the warnings that the user has checked: they hold nothing back
    type_warning: str = ""  # the one about mixed issue types, which a filter by type settles
    start: str = ""  # the date of time 0
    period: str = ""  # single failures are counted in periods of this length
    columns: tuple[str, ...] = ()  # after the kind's own: closed, release and so on; fixed
    efforts: tuple[str, ...] = ()  # the names of the columns of numbers that come last
    release_dates: Mapping[str, str] = field(default_factory=dict)
    bugs: TypedTable | None = None  # behind counts that do not follow from them
    only: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # the labels that count
    folder: str = ""  # that a relative `source` starts from: the session file's. It is not saved
    runs: str = ""  # the name and the start of each stage, where it is a run of a suite
    outcomes: str = ""  # each test of that suite, and a letter for each run

    def __post_init__(self) -> None:
        if isinstance(self.source, os.PathLike):
            vars(self)["source"] = os.fspath(self.source)
        for name in (*names(DATA_KEYS, KeyForm.TEXT, KeyForm.ROWS), "folder"):
            expect(getattr(self, name), str, name, "text")
        tables = names(DATA_KEYS, KeyForm.TEXT_TABLE, KeyForm.LIST_TABLE, KeyForm.OPTIONS)
        for name in (*tables, "extra"):
            expect(getattr(self, name), Mapping, name, "a mapping")
        expect(self.doubts, str | None, "doubts", "text")
        expect(self.bugs, TypedTable | None, "bugs", "a table that `holding` made")
        _texts([*self.release_dates, *self.release_dates.values()], "release_dates")
        for name in names(DATA_KEYS, KeyForm.TEXT_LIST):
            vars(self)[name] = _texts(getattr(self, name), name)
        vars(self)["only"] = {column: _texts(x, "only") for column, x in self.only.items()}
        if not self.warnings and not self.doubts:
            vars(self)["doubts"] = None

    @classmethod
    def of(cls, name: str, data: ModelData) -> DataSet:
        return cls(name).holding(data)

    def holding(self, data: ModelData) -> DataSet:
        """This data set with other contents, and no filter. A dated log brings its own unit."""
        expect(data, ModelData, "data", "FailureTimes, FailureCounts or Stages")
        table = as_table(data)
        table = replace(table, time_unit=table.time_unit or self.time_unit)
        held = with_table(replace(self, only={}), table)
        vars(held)["_unfiltered"] = data  # spares reading a long log back
        return held

    @property
    def lines(self) -> list[str]:
        return table_of(self).lines

    @property
    def data(self) -> ModelData:
        """The checked data, less what the filter leaves out. Raises `DataError`, naming the row."""
        return _checked(self._filtered)

    def describe(self) -> str:
        """What it holds, or what is wrong with it."""
        data = self._filtered
        if isinstance(data, str):
            return data
        text = describe(data, self.time_unit)
        if self.only:
            text += f"; only {in_words(self.only)}"
        return text

    def __repr__(self) -> str:
        return f"<DataSet {self.name[:60]!r}: {self.describe()[:120]}>"

    def __eq__(self, other: object) -> bool:
        """A source is the same file, whether its path is absolute or starts at the session."""
        if not isinstance(other, DataSet):
            return NotImplemented
        compared = (f.name for f in fields(self) if f.name not in ("source", "folder"))
        if not all(getattr(self, name) == getattr(other, name) for name in compared):
            return False
        return self.source == other.source or _real_path(self) == _real_path(other)

    @cached_property
    def _unfiltered(self) -> ModelData | str:
        try:
            return parse(table_of(self))
        except DataError as error:
            return str(error)

    @cached_property
    def _filtered(self) -> ModelData | str:
        try:
            return filtered(unfiltered(self), self.only)
        except DataError as error:
            return str(error)


def unfiltered(data_set: DataSet) -> ModelData:
    return _checked(data_set._unfiltered)


def table_of(data_set: DataSet) -> TypedTable:
    typed = {f.name: getattr(data_set, f.name) for f in fields(TypedTable)}
    typed["release_dates"] = tuple(data_set.release_dates.items())
    return TypedTable(**typed)


def with_table(data_set: DataSet, table: TypedTable) -> DataSet:
    typed: dict[str, Any] = {**vars(table), "release_dates": dict(table.release_dates)}
    return replace(data_set, **typed)


def option_items(data_set: DataSet, name: str) -> tuple[str, ...]:
    """An option may be written as one text, or as a list."""
    value = data_set.options.get(name) or ()
    if isinstance(value, str):
        return (value,)
    return value


def located(data_set: DataSet) -> str:
    """The path of its source, as seen from the working folder."""
    if not data_set.source:
        return ""
    return os.path.join(data_set.folder, data_set.source)  # noqa: PTH118


def _real_path(data_set: DataSet) -> str:
    path = located(data_set)
    if not path or "\0" in path:
        return path
    return os.path.realpath(path)


def _checked(data: ModelData | str) -> ModelData:
    if isinstance(data, str):
        raise DataError(data)
    return data


def _texts(items: object, name: str) -> tuple[str, ...]:
    if not isinstance(items, list | tuple) or not all(isinstance(item, str) for item in items):
        raise WrongType(f"{name} must hold only text, as a list or a tuple of it")
    return tuple(items)
