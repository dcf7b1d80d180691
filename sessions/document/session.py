"""A session: one whole assessment. It is immutable, so undo is a list of earlier sessions."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from domain.core.errors import expect
from domain.core.timescale import known_unit
from sessions.document.data_set import DataSet, table_of
from sessions.document.file_keys import CALCULATION_KEYS, SESSION_KEYS, KeyForm, names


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
    doubts: str = ""  # that came with inputs carried over from a fit, a line each
    # Of the method that gave `results`, and of those behind its links. One not recorded is 1.
    revision: int | None = field(default=None, compare=False)
    linked_revisions: Mapping[str, int] = field(default_factory=dict, compare=False)

    def __post_init__(self) -> None:
        for name in (*names(CALCULATION_KEYS, KeyForm.TEXT), "requirement"):
            expect(getattr(self, name), str, name, "text")
        expect(self.revision, int | None, "revision", "a whole number")
        for name in ("results", "extra", "linked_revisions"):
            expect(getattr(self, name), Mapping, name, "a mapping")
        for name, saved in self.results.items():
            expect(name, str, "the name of a result", "text")
            expect(saved, SavedValue, "each of results", "a saved value")
        if not _is_text(self.inputs):
            from domain.catalogue import find_model
            from domain.inputs.python_values import as_typed

            object.__setattr__(self, "inputs", as_typed(find_model(self.model), self.inputs))


@dataclass(frozen=True)
class Session:
    title: str = ""
    notes: str = ""
    time_unit: str = ""
    variables: Mapping[str, str] = field(default_factory=dict)  # as typed
    data_sets: tuple[DataSet, ...] = ()
    calculations: tuple[Calculation, ...] = ()
    extra: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for name in names(SESSION_KEYS, KeyForm.TEXT):
            expect(getattr(self, name), str, name, "text")
        for name, kind in (("data_sets", DataSet), ("calculations", Calculation)):
            members = getattr(self, name)
            expect(members, Iterable, name, "a sequence")
            object.__setattr__(self, name, tuple(members))
            for member in getattr(self, name):
                expect(member, kind, f"each of {name}", f"a {kind.__name__}")
        if not _is_text(self.variables):
            from domain.inputs.python_values import as_typed

            object.__setattr__(self, "variables", as_typed(None, self.variables))

    def calculation(self, name: str) -> Calculation | None:
        return next((found for found in self.calculations if found.name == name), None)

    def data_set(self, name: str) -> DataSet | None:
        return next((found for found in self.data_sets if found.name == name), None)

    def columns_of(self, calculation: Calculation) -> tuple[str, ...]:
        """The further columns of its data, such as "component"."""
        data_set = self.data_set(calculation.data)
        if data_set is None:
            return ()
        return (data_set.bugs or data_set).columns

    def time_unit_of(self, calculation: Calculation) -> str:
        data_set = self.data_set(calculation.data)
        label = calculation.time_unit
        if data_set is None:
            return label or self.time_unit
        if not table_of(data_set).is_dated:
            return label or data_set.time_unit or self.time_unit
        # Its dates are counted in its own unit. Another label may translate that, no more.
        if label and not known_unit(label):
            return label
        return data_set.time_unit or "days"

    def without_results(self) -> "Session":
        """What the user made, apart from what was calculated from it."""
        return replace(self, calculations=tuple(replace(c, results={}) for c in self.calculations))


def _is_text(typed: object) -> bool:
    return isinstance(typed, dict) and all(isinstance(x, str) for x in (*typed, *typed.values()))
