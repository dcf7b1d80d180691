"""A session: one whole assessment. It is immutable, so undo is a list of earlier sessions."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from sessions.document.data_set import DataSet


@dataclass(frozen=True)
class SavedValue:
    """A headline figure as it was when the session was saved."""

    value: float | None = None
    low: float | None = None
    high: float | None = None
    text: str = ""
    extra: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Calculation:
    name: str  # unique in its session: links use it
    model: str
    inputs: Mapping[str, str] = field(default_factory=dict)  # as typed
    data: str = ""  # the name of a data set
    notes: str = ""
    requirement: str = ""
    basis: str = ""  # the statistical intervals that the inputs were taken from
    time_unit: str = ""  # in place of its data's or the session's
    results: Mapping[str, SavedValue] = field(default_factory=dict)
    extra: Mapping[str, Any] = field(default_factory=dict)  # unknown keys, kept on save


@dataclass(frozen=True)
class Session:
    title: str = ""
    notes: str = ""
    time_unit: str = ""
    variables: Mapping[str, str] = field(default_factory=dict)  # as typed
    data_sets: tuple[DataSet, ...] = ()
    calculations: tuple[Calculation, ...] = ()
    extra: Mapping[str, Any] = field(default_factory=dict)

    def calculation(self, name: str) -> Calculation | None:
        return next((found for found in self.calculations if found.name == name), None)

    def data_set(self, name: str) -> DataSet | None:
        return next((found for found in self.data_sets if found.name == name), None)

    def time_unit_of(self, calculation: Calculation) -> str:
        data_set = self.data_set(calculation.data)
        return calculation.time_unit or (data_set.time_unit if data_set else "") or self.time_unit

    def without_results(self) -> "Session":
        """What the user made, apart from what was calculated from it."""
        return replace(self, calculations=tuple(replace(c, results={}) for c in self.calculations))
