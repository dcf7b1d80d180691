"""A session recalculated: each result, how it compares with the saved one, and its verdict."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from domain.core.digits import Rounding, as_decimal, number, rounded
from domain.core.errors import expect
from domain.core.result import Result
from domain.core.value import RangeKind, Value
from sessions.document.session import Calculation, SavedValue, Session
from sessions.evaluation.evaluator import Evaluator
from sessions.evaluation.outcome import TABLES, VALUES, Outcome
from sessions.evaluation.row_verdicts import with_rows_judged
from sessions.evaluation.verdict import Status, Verdict

# Relative. A fit stops somewhere on a flat top, so another machine's rounding moves it further.
FORMULA_TOLERANCE = 1e-6
FIT_TOLERANCE = 1e-4
PROFILE_TOLERANCE = 1e-2  # its bounds come from a search, seen to move 0.5% between processors

NEWER_METHOD = "recomputed by a newer method"

_SAVED_DIGITS = 10
_SAVED_ERROR = 2e-9


@dataclass(frozen=True)
class Difference:
    """A figure that no longer comes out as it was saved."""

    name: str
    saved: str
    now: str

    def __str__(self) -> str:
        return f"{self.name} was saved as {self.saved}, and is now {self.now}"


@dataclass(frozen=True)
class Assessment:
    calculation: Calculation
    outcome: Outcome
    verdict: Verdict | None  # on its requirement
    differences: tuple[Difference, ...]
    revised: tuple[Difference, ...] = ()  # recomputed by a newer method: these fail nothing

    @property
    def result(self) -> Result | None:
        return self.outcome.result

    @property
    def passes(self) -> bool:
        met = self.verdict is None or self.verdict.status is Status.MET
        return self.result is not None and met and not self.differences


def assess(session: Session) -> tuple[Assessment, ...]:
    """Recalculate every calculation, in order."""
    expect(session, Session, "session", "a Session")
    evaluator = Evaluator(session)
    return tuple(assess_one(evaluator, c, TABLES) for c in session.calculations)


def assess_one(
    evaluator: Evaluator,
    calculation: Calculation,
    detail: int = VALUES,
    tolerance: float | None = None,
    judge_rows: bool = True,
) -> Assessment:
    outcome = evaluator.outcome(calculation, detail)
    if judge_rows and detail >= TABLES:
        outcome = with_rows_judged(evaluator, calculation, outcome)
    verdict = evaluator.verdict(calculation, outcome)
    differences = tuple(_differences(calculation, outcome, tolerance))
    if _is_outdated(calculation, outcome):
        return Assessment(calculation, outcome, verdict, differences=(), revised=differences)
    return Assessment(calculation, outcome, verdict, differences)


def _is_outdated(calculation: Calculation, outcome: Outcome) -> bool:
    """Were its results saved by an older revision of its method, or of one that it links to?"""
    saved = {**calculation.linked_revisions, calculation.model: calculation.revision or 1}
    return any(saved.get(model, 1) < now for model, now in outcome.revisions.items())


def with_results(session: Session, evaluator: Evaluator | None = None) -> Session:
    """The session with today's headline results in it, ready to save."""
    expect(session, Session, "session", "a Session")
    expect(evaluator, Evaluator | None, "evaluator", "an Evaluator")
    evaluator = evaluator or Evaluator(session)
    calculations = (with_result(c, evaluator.outcome(c)) for c in session.calculations)
    return replace(session, calculations=tuple(calculations))


def with_result(calculation: Calculation, outcome: Outcome) -> Calculation:
    if outcome.result is None:
        return calculation
    results = {}
    for value in outcome.result.headlines:
        old = calculation.results.get(value.name)
        if old is None:
            results[value.name] = as_saved(value)
        elif agrees(old, value):  # it stays, so that saving on another machine changes no line
            results[value.name] = old
        else:
            results[value.name] = replace(as_saved(value), extra=old.extra)
    linked = {model: n for model, n in sorted(outcome.revisions.items()) if n > 1}
    linked.pop(calculation.model, None)
    revision = outcome.revisions[calculation.model]
    return replace(calculation, results=results, revision=revision, linked_revisions=linked)


def as_saved(value: Value) -> SavedValue:
    def short(x: float | None, rounding: Rounding) -> float | None:
        if x is None or math.isnan(x):
            return None
        return float(rounded(as_decimal(x), _SAVED_DIGITS, rounding))

    low = short(value.low, "down")
    high = short(value.high, "up")
    if value.interval:
        low = float(rounded(value.interval.lo, _SAVED_DIGITS, "down"))
        high = float(rounded(value.interval.hi, _SAVED_DIGITS, "up"))
    return SavedValue(short(value.value, value.rounding), low, high, value.text)


def agrees(saved: SavedValue, value: Value, tolerance: float | None = None) -> bool:
    """A figure that was not saved, as in a hand-written file, cannot disagree."""
    of_value, of_bounds = _tolerances(value)
    if tolerance is not None:
        of_value = of_bounds = tolerance
    now = as_saved(value)
    figures = now.value, now.low, now.high
    size = max((abs(x) for x in figures if x is not None and math.isfinite(x)), default=0)

    def close(old: float | None, new: float | None, share: float) -> bool:
        if old is None or new is None:
            return old is None
        if 0.9 < new <= 1:  # a reliability matters by its distance from 1
            share = max(share * (1 - new), min(share, _SAVED_ERROR))
        return math.isclose(old, new, rel_tol=share, abs_tol=1e-13 * size)

    return (
        (saved.text == now.text or (not saved.text and saved.value is None))
        and close(saved.value, now.value, of_value)
        and close(saved.low, now.low, of_bounds)
        and close(saved.high, now.high, of_bounds)
    )


def _tolerances(value: Value) -> tuple[float, float]:
    """For the figure, and for its bounds."""
    if value.kind is RangeKind.GUARANTEED:
        return FORMULA_TOLERANCE, FORMULA_TOLERANCE
    if value.kind is RangeKind.CONDITIONAL:
        return PROFILE_TOLERANCE, PROFILE_TOLERANCE
    if value.kind is RangeKind.CONFIDENCE and not value.one_sided:
        return FIT_TOLERANCE, PROFILE_TOLERANCE
    return FIT_TOLERANCE, FIT_TOLERANCE


def told_apart(old: SavedValue, new: SavedValue) -> tuple[str, str]:
    """Two figures, with as few digits as show their difference."""
    for digits in (4, 7, _SAVED_DIGITS):
        before, after = _in_words(old, digits), _in_words(new, digits)
        if before != after:
            break
    return before, after


def _in_words(saved: SavedValue, digits: int) -> str:
    centre = saved.text or number(saved.value, digits)
    if saved.low is None or saved.high is None or saved.low == saved.value == saved.high:
        return centre
    if saved.text and (saved.low, saved.high) == (0, math.inf):
        return centre
    return f"{centre} ({number(saved.low, digits, 'down')} .. {number(saved.high, digits, 'up')})"


def _differences(
    calculation: Calculation, outcome: Outcome, tolerance: float | None
) -> Iterator[Difference]:
    values = {}
    if outcome.result:
        values = {value.name: value for value in outcome.result.values}
    for name, saved in calculation.results.items():
        if name not in values:
            yield Difference(name, _in_words(saved, 4), "missing")
        elif not agrees(saved, values[name], tolerance):
            yield Difference(name, *told_apart(saved, as_saved(values[name])))
