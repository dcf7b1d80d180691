"""Calculate a session: resolve variables, links and data sets, and run each model."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date

from domain.catalogue import get_model
from domain.core.contract import (
    TIMESCALE,
    Condition,
    Context,
    Input,
    Kind,
    Model,
    Progress,
    Timing,
    no_progress,
)
from domain.core.errors import Cancelled, DataError, InputError, suggestion
from domain.core.memo import same
from domain.core.timescale import Measure, Timescale
from domain.inputs.field_reader import FieldReader
from domain.intervals.expressions.parser import split_link
from domain.intervals.interval import Interval
from domain.runner import in_unit_of
from sessions.document.data_warnings import shown_warnings
from sessions.document.links import names_in
from sessions.document.session import Calculation, Session
from sessions.evaluation.cache import Cache
from sessions.evaluation.comparisons import parts_named
from sessions.evaluation.job import Job, declared_lineage
from sessions.evaluation.linked_values import Lineage, LinkedScope, Ranged, as_input
from sessions.evaluation.outcome import HEADLINES, LISTS, PLOTS, VALUES, Outcome
from sessions.evaluation.remedies import remedy
from sessions.evaluation.requirements import judge
from sessions.evaluation.verdict import Verdict
from sessions.storage.fault_log import logged_fault

MAX_CHAIN = 100


class _Cycle(InputError):
    """Passes up the chain unchanged, so that every member names the whole cycle."""


@dataclass
class Evaluator:
    """Results for one state of a session. Pass the same `cache` on to the next state."""

    session: Session
    cache: Cache = field(default_factory=Cache)
    progress: Progress = no_progress
    _done: dict[str, Outcome] = field(default_factory=dict)
    _variables: dict[str, Ranged] = field(default_factory=dict)
    _chain: list[str] = field(default_factory=list)

    def outcome(self, calculation: Calculation, detail: int = VALUES) -> Outcome:
        known = self._done.get(calculation.name)
        if known is None or known.detail < detail:
            with self._visiting(f'"{calculation.name}"'):
                known = self._calculate_safely(calculation, detail)
                self._done[calculation.name] = known
        return known

    def verdict(
        self, calculation: Calculation, outcome: Outcome, advise: bool = True
    ) -> Verdict | None:
        def read(text: str, measure: Measure) -> Ranged:
            return self.ranged(text, measure, outcome.arguments[TIMESCALE])

        def settle(condition: Condition) -> str:
            assert outcome.result is not None
            model = get_model(calculation.model)
            value = outcome.result[condition.name]
            labels = {spec.name: spec.label for spec in model.inputs_for(calculation.inputs)}
            return self.cache.memo.get(
                ("remedy", model.id, condition, context.asked, outcome.arguments),
                lambda: remedy(model, outcome.arguments, labels, context, condition, value),
            )

        def find_timing(conditions: tuple[Condition, ...]) -> Timing | None:
            timing = get_model(calculation.model).timing
            if timing is None:
                return None
            return timing(outcome.arguments, in_unit_of(outcome.arguments, context), conditions)

        if not advise:
            return judge(calculation.requirement, outcome.result, read, lambda _: "")
        context = self._context("", VALUES, parts_named(calculation.requirement))
        return judge(calculation.requirement, outcome.result, read, settle, find_timing)

    def ranged(
        self, text: str, measure: Measure = Measure.NONE, timescale: Timescale | None = None
    ) -> Ranged:
        """The range of typed text, which may name variables and links."""
        scope = self._scope(names_in(text))
        spec = Input(name="", label="", meaning="", kind=Kind.RANGE, measure=measure)

        def over(intervals: Mapping[str, Interval]) -> Interval:
            interval = FieldReader(spec, intervals, [], timescale or Timescale()).read(text)
            assert isinstance(interval, Interval)
            return interval

        return scope.through(over)

    def variable(self, name: str) -> Ranged:
        if name not in self._variables:
            with self._visiting(name):
                self._variables[name] = self.ranged(self.session.variables[name])
        return self._variables[name]

    def _calculate_safely(self, calculation: Calculation, detail: int) -> Outcome:
        try:
            return self._calculate(calculation, detail)
        except Cancelled:
            raise
        except InputError as error:
            return Outcome(None, (error,))
        except Exception as error:  # a fault in one model must not take the session with it
            return Outcome(None, (InputError(logged_fault(error, calculation.model)),))

    def _calculate(self, calculation: Calculation, detail: int) -> Outcome:
        job, errors = self._job(calculation)
        outcome = None if errors else self._cached(job, detail)
        if outcome is None:
            arguments, warnings, faults = job.arguments()
            errors = {fault.field: fault for fault in faults} | errors
            if errors:
                return Outcome(None, tuple(errors.values()))
            context = self._context(job.unit, detail, job.asked)
            outcome = job.run(arguments, warnings, context, detail)
        self.cache.outcomes[calculation.name] = job, outcome
        return outcome

    def _cached(self, job: Job, detail: int) -> Outcome | None:
        for earlier_job, outcome in list(self.cache.outcomes.values()):
            if outcome.detail >= detail and same(vars(earlier_job), vars(job)):
                return outcome
        return None

    def _job(self, calculation: Calculation) -> tuple[Job, dict[str, InputError]]:
        model = get_model(calculation.model)
        typed = model.named(calculation.inputs)
        scope, errors = self._scope_of(model, typed)
        data_set = self.session.data_set(calculation.data)
        data = None
        warnings: tuple[str, ...] = ()
        if data_set:
            warnings = tuple(shown_warnings(data_set))
            try:
                data = data_set.data
            except DataError as error:
                errors["data"] = InputError(str(error), "data")
        elif calculation.data:
            hint = suggestion(calculation.data, (d.name for d in self.session.data_sets))
            errors["data"] = InputError(f'there is no data set "{calculation.data}".{hint}', "data")
        lineage = Lineage.joined([declared_lineage(calculation, data_set), scope.lineage])
        unit = self.session.time_unit_of(calculation)
        asked = parts_named(calculation.requirement)
        return Job(model, typed, scope, data, warnings, unit, lineage, asked), errors

    def _context(self, unit: str, detail: int, asked: tuple[str, ...]) -> Context:
        return Context(
            time_unit=unit,
            plots=detail >= PLOTS,
            progress=self.progress,
            tables=detail >= LISTS,
            headlines_only=detail == HEADLINES,
            today=date.today(),
            memo=self.cache.memo,
            asked=asked,
            lists_only=detail == LISTS,
        )

    def _scope_of(
        self, model: Model, typed: Mapping[str, str]
    ) -> tuple[LinkedScope, dict[str, InputError]]:
        specs = model.inputs_for(typed)
        own = {spec.name for spec in specs if typed.get(spec.name, "").strip()}
        scope = LinkedScope()
        errors: dict[str, InputError] = {}
        for spec in specs:
            if spec.kind is Kind.TEXT:
                continue
            names = names_in(typed.get(spec.name, ""))
            if spec.kind is Kind.EXPRESSION:
                # In a formula, a variable with a field of its own hides the session's.
                names = [name for name in names if name not in own]
            try:
                scope |= self._scope(names)
            except InputError as error:
                errors[spec.name] = type(error)(error.reason, spec.name)
        return scope, errors

    def _scope(self, names: Iterable[str]) -> LinkedScope:
        """A word that is no variable is left to the model: it may be a choice or a function."""
        scope = LinkedScope()
        for name in names:
            parts = split_link(name)
            if parts:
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
        result = outcome.result
        if result is None:
            for error in outcome.errors:
                if isinstance(error, _Cycle):
                    raise error
            raise InputError(f'"{source}" has no result: mend it first')
        if value not in result:
            hint = suggestion(value, result) or f" It has {', '.join(result)}."
            raise InputError(f'"{source}" has no value "{value}".{hint}')
        return as_input(result[value], name, outcome.revisions)

    @contextmanager
    def _visiting(self, name: str) -> Iterator[None]:
        if name in self._chain:
            cycle = [*self._chain[self._chain.index(name) :], name]
            raise _Cycle(f"the links form a cycle: {' -> '.join(cycle)}")
        if len(self._chain) >= MAX_CHAIN:
            raise _Cycle(f"a chain of links may have at most {MAX_CHAIN} steps")
        self._chain.append(name)
        try:
            yield
        finally:
            self._chain.pop()
