"""Reliability from pass/fail tests run in stages."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from domain.contract import (
    NOT_NEGATIVE,
    PROBABILITY,
    SHARE,
    Arguments,
    Context,
    DataInput,
    Input,
    Kind,
    Limits,
    Model,
)
from domain.data import Stages
from domain.errors import DataError, InputError
from domain.plots import Band, Plot, Series
from domain.printing import percent
from domain.provenance import RangeKind
from domain.result import Cell, Column, Result, Table, Value
from domain.staged.beta_bounds import BELOW_ONE, Beta
from domain.staged.cautions import (
    bound_warnings,
    chance_text,
    method_notes,
    weight_warnings,
)
from domain.staged.stages import WEIGHTS, Evidence, Stage, StageEstimate, Weight, stage_by_stage
from domain.staged.verdict import Acceptance, Needed, judge, passes_needed

_POINTS = 200
_BOUNDS = (Column("low", "Lower bound", "down"), Column("high", "Upper bound", "up"))


def _compute(arguments: Arguments, context: Context) -> Result:
    confidence, required, typed = (arguments[name] for name in ("confidence", "required", "weight"))
    # A typed number stands for its decimal: 0.07 of 100 tests is 7, not a hair more.
    choice: Weight = typed if isinstance(typed, str) else Fraction(repr(typed))
    risk = float(1 - Fraction(repr(confidence)))
    history = stage_by_stage(_stages(arguments), choice)
    estimates = [evidence.reliability(risk) for evidence in history]
    now, estimate = history[-1], estimates[-1]
    weighted, pooled = now.weighted(risk), now.pooled(risk)

    lower, reliability, upper = _main_values(now, estimate, confidence)
    summary = [
        f"Reliability is at least {chance_text(estimate.low, 'down', required)}, "
        f"at {percent(confidence, 16)} confidence.",
        f"The estimate is {chance_text(estimate.value)}; sign the lower bound.",
    ]
    notes = list(method_notes(now, estimate, risk))
    decision: tuple[Value, ...] = ()
    if required is not None:
        verdict = judge(estimate, required)
        needed = passes_needed(now, choice, risk, required)
        decision = _decision_values(verdict, needed)
        summary[:0] = _decision_lines(verdict, needed, estimate, required)
        notes += _decision_notes(needed)
    return Result(
        values=(
            lower,
            reliability,
            *decision,
            upper,
            _with_bounds("weighted", "Weighted estimate", weighted, confidence),
            _with_bounds("pooled", "Pooled estimate", pooled, confidence),
            Value("minimax", "Minimax estimate", now.minimax, kind=RangeKind.ESTIMATE),
            *(Value(name.lower(), name, _likeness(now, name)) for name in WEIGHTS),
        ),
        summary=tuple(summary),
        tables=(
            _estimates_table(now, estimate, weighted, pooled),
            _derivation_table(now, choice, estimate),
            _stages_table(history, estimates),
        ),
        plots=tuple(_plots(now, estimates, required)) if context.plots else (),
        warnings=(*bound_warnings(now, estimate, risk, required), *weight_warnings(now, choice)),
        notes=tuple(notes),
    )


def _stages(arguments: Arguments) -> list[Stage]:
    data, tests, failures = (arguments.get(name) for name in ("data", "tests", "failures"))
    if data is None:
        data = _typed_stages(tests, failures)
    elif tests or failures:
        raise InputError(
            "the stages are given both here and as a data set: clear the lists, or drop the data",
            "tests" if tests else "failures",
        )
    return [Stage(*row) for row in zip(data.tests, data.failed, strict=True)]


def _typed_stages(tests: tuple[int, ...] | None, failures: tuple[int, ...] | None) -> Stages:
    if not tests:
        raise InputError("missing: give the tests of each stage (60; 60), or a data set", "tests")
    if not failures:
        raise InputError("missing: give the failures of each stage (2; 1)", "failures")
    if len(tests) != len(failures):
        raise InputError(
            f"{len(failures)} given, but tests has {len(tests)}: give one for each stage",
            "failures",
        )
    for stage, (run, failed) in enumerate(zip(tests, failures, strict=True), 1):
        if not run:
            raise InputError(f"stage {stage} has no tests: remove it", "tests")
        if failed > run:
            raise InputError(
                f"stage {stage} has {failed} failures in only {run} tests: give at most {run}",
                "failures",
            )
    try:
        return Stages(tests, failures)
    except DataError as error:
        raise InputError(str(error), "tests") from error


def _likeness(evidence: Evidence, name: str) -> float | None:
    return float(evidence.likeness.weight(name)) if evidence.likeness else None


def _with_bounds(name: str, label: str, estimate: StageEstimate, level: float) -> Value:
    return Value(name, label, *estimate, kind=RangeKind.CONFIDENCE, level=level, one_sided=True)


def _main_values(
    now: Evidence, estimate: StageEstimate, level: float
) -> tuple[Value, Value, Value]:
    kind = RangeKind.CREDIBLE if now.prior else RangeKind.CONFIDENCE
    bound = Value("", "", None, kind=kind, level=level, one_sided=True)
    lower = replace(bound, name="lower_bound", label="Lower bound", value=estimate.low)
    upper = replace(bound, name="upper_bound", label="Upper bound", value=estimate.high)
    reliability = _with_bounds("reliability", "Reliability", estimate, level)
    return (
        replace(lower, rounding="down", headline=True),
        replace(reliability, kind=kind, headline=True),
        replace(upper, rounding="up"),
    )


def _decision_values(verdict: Acceptance, needed: Needed | None) -> tuple[Value, Value]:
    return (
        Value("verdict", "Verdict", None, text=verdict.value, headline=True),
        Value(
            "tests_needed",
            "Failure-free tests needed",
            needed.enough if needed else None,
            text="" if needed else "out of reach",
            remark="fewer may do" if needed and needed.at_least < needed.enough else "",
            rounding="up",
        ),
    )


def _decision_lines(
    verdict: Acceptance, needed: Needed | None, estimate: StageEstimate, required: float
) -> Iterator[str]:
    target = chance_text(required, beside=required)
    if verdict is Acceptance.ACCEPT:
        yield f"Accept: the lower bound reaches the required {target}."
        return
    if verdict is Acceptance.REJECT:
        high = chance_text(estimate.high, "up", required)
        yield f"Reject: the upper bound {high} is below {target}."
    else:
        yield f"Keep testing: the required {target} is not yet shown."
    if needed is None:
        yield "A stage of 1e15 tests would still not give accept."
    else:
        tests = "test" if needed.enough == 1 else "tests"
        yield f"Accepting takes {needed.enough} more failure-free {tests}."


def _decision_notes(needed: Needed | None) -> Iterator[str]:
    if needed and needed.enough:
        yield (
            "The tests needed join the current stage, and the weight is worked out anew. Fix their "
            "number beforehand: testing on until accept appears overstates the confidence."
        )
    if needed and needed.at_least < needed.enough:
        yield (
            f"{needed.enough} more tests give accept and one fewer does not. The search for a "
            f"smaller number reached its work limit after ruling out all below {needed.at_least}."
        )


def _estimates_table(
    now: Evidence, main: StageEstimate, weighted: StageEstimate, pooled: StageEstimate
) -> Table:
    return Table(
        "estimates",
        "Estimates",
        (Column("method", "Method"), Column("estimate", "Estimate"), *_BOUNDS),
        (
            ("Bayesian" if now.prior else "minimax", *main),
            ("weighted", *weighted),
            ("pooled", *pooled),
        ),
    )


def _derivation_table(now: Evidence, choice: Weight, estimate: StageEstimate) -> Table:
    rows: list[tuple[Cell, ...]] = []
    if now.likeness:
        rows += [
            (1, "n1", now.earlier.tests, "earlier tests"),
            (1, "d1", now.earlier.failed, "earlier failures"),
        ]
    rows += [
        (1, "n2", now.current.tests, "current tests"),
        (1, "d2", now.current.failed, "current failures"),
    ]
    if now.likeness:
        rule = "2 min(K1, K2)" if now.likeness.k2 else "the stages agree perfectly"
        rows += [
            (1, "K1", _likeness(now, "K1"), "chance of so many failures in the worse stage"),
            (1, "K2", _likeness(now, "K2"), "1 - K1"),
            (1, "K3", _likeness(now, "K3"), rule),
            (1, "K", float(now.weight), choice if isinstance(choice, str) else "as given"),
            (2, "n*", now.equivalent.tests, "ceil(K n1)"),
            (2, "d*", now.equivalent.failed, "ceil(K d1)"),
        ]
    if (prior := now.prior) and (posterior := now.posterior):
        rows += [
            (3, "m", now.minimax, "(n* - d* + sqrt(n*)/2) / (n* + sqrt(n*))"),
            (3, "v", now.equivalent.variance, "1 / (4 (sqrt(n*) + 1)^2)"),
            (4, "s", now.equivalent.strength, "m (1 - m) / v - 1"),
            (4, "alpha", prior.alpha, "m s"),
            (4, "beta", prior.beta, "(1 - m) s"),
            (5, "alpha'", posterior.alpha, "alpha + n2 - d2"),
            (5, "beta'", posterior.beta, "beta + d2"),
            (5, "reliability", estimate.value, "alpha' / (alpha' + beta')"),
        ]
        rule = "1 - confidence quantile of Beta(alpha', beta')"
    else:
        rows.append((3, "reliability", now.minimax, "(n2 - d2 + sqrt(n2)/2) / (n2 + sqrt(n2))"))
        rule = "Clopper-Pearson, current stage"
    # As text, because the column rounds to nearest and a bound must not.
    rows.append((5, "lower bound", chance_text(estimate.low, "down"), rule))
    columns = (Column(key, key.title()) for key in ("step", "quantity", "value", "rule"))
    return Table("derivation", "Derivation", tuple(columns), tuple(rows))


def _stages_table(history: list[Evidence], estimates: list[StageEstimate]) -> Table:
    keys = ("stage", "tests", "failures", "weight", "reliability")
    rows = tuple(
        (i, e.current.tests, e.current.failed, float(e.weight) if e.likeness else None, *estimate)
        for i, (e, estimate) in enumerate(zip(history, estimates, strict=True), 1)
    )
    return Table("stages", "By stage", (*(Column(k, k.title()) for k in keys), *_BOUNDS), rows)


def _plots(now: Evidence, estimates: list[StageEstimate], required: float | None) -> Iterator[Plot]:
    if (prior := now.prior) and (posterior := now.posterior):
        curves = (_density("prior", prior), _density("posterior", posterior))
        yield Plot("posterior", "Posterior", "reliability", "relative density", curves)
    count = len(estimates)
    shown = sorted({round(i * (count - 1) / (_POINTS - 1)) for i in range(_POINTS)})
    x = tuple(i + 1.0 for i in shown)
    values, lows, highs = zip(*(estimates[i] for i in shown), strict=True)
    series = [Series("estimate", x, values, "line" if count > 1 else "points")]
    if required is not None:
        series.append(Series("required", x, (required,) * len(x), series[0].style))
    band = Band("bounds", x, lows, highs)
    yield Plot("stages", "By stage", "stage", "reliability", tuple(series), (band,))


def _density(label: str, beta: Beta) -> Series:
    """Each curve has its own grid and a peak of 1, as one can be a thousand times narrower."""
    low, high, steps = beta.lower(0.001), beta.upper(0.001), _POINTS // 2
    middles = (low + (high - low) * (i + 0.5) / steps for i in range(steps))
    x = tuple(sorted({min(middle, BELOW_ONE) for middle in middles}))
    return Series(label, x, beta.relative_density(x))


MODEL = Model(
    id="staged",
    title="Staged tests",
    purpose="The chance that a run succeeds, from pass/fail tests in one or more stages.",
    formula="R = (alpha + n2 - d2) / (alpha + beta + n2), with a beta prior from earlier stages",
    assumptions=(
        "Tests are independent, and drawn from the way the software will be used.",
        "The chance of failure is constant within a stage; the last stage is the current one.",
        "Earlier stages are summed into one, which counts as far as it looks like the current one.",
        "The number of tests was fixed before their outcomes were seen.",
    ),
    inputs=(
        Input(
            "tests",
            "Tests",
            "Tests run in each stage, the oldest first",
            Kind.COUNTS,
            Limits(at_least=1),
            example="60; 60",
            required=False,
        ),
        Input(
            "failures",
            "Failures",
            "Tests that failed in each stage",
            Kind.COUNTS,
            NOT_NEGATIVE,
            example="2; 1",
            required=False,
        ),
        Input(
            "confidence",
            "Confidence",
            "Level of each one-sided bound",
            Kind.NUMBER,
            Limits(at_least=0.5, below=1),  # under a half, the two bounds would change places
            example="0.99",
            required=False,
            default="0.99",
        ),
        Input(
            "weight",
            "Weight",
            "How far earlier stages count: K1, K2, K3, or 0 (unrelated failures) to 1",
            Kind.NUMBER,
            SHARE,
            example="K3",
            required=False,
            default="K3",
            choices=WEIGHTS,
        ),
        Input(
            "required",
            "Required",
            "The reliability to be shown, for a verdict",
            Kind.NUMBER,
            PROBABILITY,
            example="0.95",
            required=False,
        ),
    ),
    compute=_compute,
    data=DataInput("Tests and failures by stage, in place of the lists", ("stages",), False),
    table_inputs=("tests", "failures"),
)
