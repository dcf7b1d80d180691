"""Calculate a session: resolve variables, links and data sets, and run each model."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

from domain.contract import Context, Input, Kind, Progress, no_progress
from domain.data import FailureData
from domain.errors import Cancelled, DataError, InputError, suggestion
from domain.inputs.field_reader import FieldReader
from domain.intervals.expressions.parser import split_link
from domain.intervals.interval import Interval
from domain.models.catalogue import get_model
from domain.result import Result
from domain.runner import compute, read_arguments
from sessions.document.data_set import DataSet
from sessions.document.links import names_in
from sessions.document.session import Calculation, Session
from sessions.evaluation.linked_values import Ranged, as_input, resting_on

MAX_CHAIN = 100

HEADLINES, VALUES, TABLES, PLOTS = range(4)
"""How much of a result is wanted. Each level holds those before it."""


@dataclass(frozen=True)
class Outcome:
    """A result, or what stands in its way."""

    result: Result | None
    errors: tuple[InputError, ...] = ()
    rests_on: tuple[str, ...] = ()  # statistical intervals among its inputs
    detail: int = PLOTS


Cache = dict[str, tuple[object, Outcome]]
"""The latest outcome under each calculation's name, with all that it was made from."""


class _Cycle(InputError):
    """Passes up the chain unchanged, so that every member names the whole circle."""


@dataclass
class Evaluator:
    """Results for one state of a session. Pass the same `cache` on to the next state."""

    session: Session
    cache: Cache = field(default_factory=dict)
    progress: Progress = no_progress
    _done: dict[str, Outcome] = field(default_factory=dict)
    _variables: dict[str, Ranged] = field(default_factory=dict)
    _chain: list[str] = field(default_factory=list)

    def outcome(self, calculation: Calculation, detail: int = VALUES) -> Outcome:
        known = self._done.get(calculation.name)
        if known is None or known.detail < detail:
            with self._visiting(f'"{calculation.name}"'):
                known = self._done[calculation.name] = self._contained(calculation, detail)
        return known

    def ranged(self, text: str) -> Ranged:
        """The range of typed text, which may name variables and links."""
        scope = self._scope(names_in(text))
        spec = Input("", "", "", Kind.RANGE)
        interval = FieldReader(spec, _intervals(scope), []).read(text)
        assert isinstance(interval, Interval)
        return Ranged(interval, _rests_on(scope))

    def variable(self, name: str) -> Ranged:
        if name not in self._variables:
            with self._visiting(name):
                self._variables[name] = self.ranged(self.session.variables[name])
        return self._variables[name]

    def _contained(self, calculation: Calculation, detail: int) -> Outcome:
        try:
            return self._calculate(calculation, detail)
        except Cancelled:
            raise
        except Exception as error:  # a fault in one model must not take the session with it
            fault = f"unexpected error in {calculation.model}: {type(error).__name__}: {error}"
            return Outcome(None, (InputError(fault),))

    def _calculate(self, calculation: Calculation, detail: int) -> Outcome:
        try:
            model = get_model(calculation.model)
        except InputError as error:
            return Outcome(None, (error,))
        typed = calculation.inputs
        specs = model.inputs_for(typed)
        own = {spec.name for spec in specs if typed.get(spec.name, "").strip()}
        scope: dict[str, Ranged] = {}
        errors: dict[str, InputError] = {}
        for spec in specs:
            names = names_in(typed.get(spec.name, ""))
            try:
                # In a formula, a variable with a field of its own hides the session's.
                scope |= self._scope(
                    name for name in names if spec.kind is not Kind.EXPRESSION or name not in own
                )
            except InputError as error:
                errors[spec.name] = type(error)(error.reason, spec.name)
        data_set = self.session.data_set(calculation.data)
        data = None
        try:
            data = self._data(calculation.data, data_set)
        except DataError as error:
            errors["data"] = InputError(str(error), "data")
        unit = self.session.time_unit_of(calculation)
        doubts = data_set.warnings.splitlines() if data_set else []

        made_from = model.id, typed, scope, data, doubts, unit, calculation.basis
        was_from, earlier = self.cache.get(calculation.name, (None, None))
        if not errors and earlier and earlier.detail >= detail and was_from == made_from:
            return earlier
        arguments, warnings, faults = read_arguments(model, typed, data, _intervals(scope))
        if errors := {fault.field: fault for fault in faults} | errors:
            return Outcome(None, tuple(errors.values()))
        context = Context(
            unit, detail >= PLOTS, self.progress, detail >= TABLES, detail == HEADLINES
        )
        rests_on = (*filter(None, [calculation.basis]), *_rests_on(scope))
        try:
            result = resting_on(compute(model, arguments, doubts + warnings, context), rests_on)
            outcome = Outcome(result, (), rests_on, detail)
        except InputError as error:
            outcome = Outcome(None, (error,))
        self.cache[calculation.name] = made_from, outcome
        return outcome

    def _data(self, name: str, data_set: DataSet | None) -> FailureData | None:
        if name and data_set is None:
            hint = suggestion(name, (d.name for d in self.session.data_sets))
            raise DataError(f'there is no data set "{name}".{hint}')
        return data_set.data if data_set else None

    def _scope(self, names: Iterable[str]) -> dict[str, Ranged]:
        """A word that is no variable is left to the model: it may be a choice or a function."""
        scope = {}
        for name in names:
            if parts := split_link(name):
                scope[name] = self._linked(name, *parts)
            elif name in self.session.variables:
                try:
                    scope[name] = self.variable(name)
                except _Cycle:
                    raise
                except InputError as error:
                    raise InputError(f"variable {name}: {error.reason}"[:300]) from None
        return scope

    def _linked(self, name: str, source: str, value: str) -> Ranged:
        calculation = self.session.calculation(source)
        if calculation is None:
            hint = suggestion(source, (c.name for c in self.session.calculations))
            raise InputError(f'there is no calculation "{source}".{hint}')
        outcome = self.outcome(calculation)
        if outcome.result is None:
            cycles = [error for error in outcome.errors if isinstance(error, _Cycle)]
            raise cycles[0] if cycles else InputError(f'"{source}" has no result: mend it first')
        names = [found.name for found in outcome.result.values]
        if value not in names:
            hint = suggestion(value, names) or f" It has {', '.join(names)}."
            raise InputError(f'"{source}" has no value "{value}".{hint}')
        carried = as_input(outcome.result[value], name)
        return replace(carried, rests_on=(*carried.rests_on, *outcome.rests_on))

    @contextmanager
    def _visiting(self, name: str) -> Iterator[None]:
        if name in self._chain:
            circle = [*self._chain[self._chain.index(name) :], name]
            raise _Cycle(f"the links form a cycle: {' -> '.join(circle)}")
        if len(self._chain) >= MAX_CHAIN:
            raise _Cycle(f"a chain of links may have at most {MAX_CHAIN} steps")
        self._chain.append(name)
        try:
            yield
        finally:
            self._chain.pop()


def _intervals(scope: Mapping[str, Ranged]) -> dict[str, Interval]:
    return {name: ranged.interval for name, ranged in scope.items()}


def _rests_on(scope: Mapping[str, Ranged]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(basis for ranged in scope.values() for basis in ranged.rests_on))
