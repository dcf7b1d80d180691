"""The tables."""

import math
from collections.abc import Iterator

from domain.core.result import Cell, Column, Table
from domain.curves.confidence_set import ConfidenceSet
from domain.curves.fitting import Fit, FitStatus
from domain.methods.growth import planning
from domain.methods.growth.analysis import Study
from domain.methods.growth.figures import in_step
from domain.methods.growth.titles import CURVE_TITLES, STATUS_TITLES, title
from domain.methods.growth.values import NOT_EXPECTED
from domain.numerics.sampling import central_interval
from domain.presenting.outlook.values import NO_END

_LOW, _HIGH = Column("low", "Low", "down"), Column("high", "High", "up")
_CURVE, _NOTE = Column("model", "Curve", shown=CURVE_TITLES), Column("note", "Note")
_PARAMETER = (Column("parameter", "Parameter"), Column("value", "Estimate"))
_MODEL_COLUMNS = (
    _CURVE,
    Column("status", "Status", shown=STATUS_TITLES),
    Column("log_likelihood", "Log-likelihood"),
    Column("aic", "AIC"),
    Column("bic", "BIC"),
    Column("p_value", "Fit p"),
    Column("holdout_error", "Late miss"),
    Column("total", "Total"),
    _NOTE,
)
_MODEL_NOTE = (
    "A lower AIC is a better fit. Fit p under 0.05 is a poor one. Late miss is what a fit to the "
    "first 80% of the log expects in the rest, less the failures that came."
)


def tables(study: Study) -> Iterator[Table]:
    yield _models(study)
    study.context.progress(0.86, "Checking past forecasts")
    if study.question.prospect.record.forecasts:
        yield _record(study)
    if study.fit and study.curves:
        yield _parameters(study, study.fit)
        yield _next_failures(study, study.curves)
        yield study.fits.memo.get(("estimates",), lambda: _estimates(study))


def _finite(x: float) -> float | None:
    return x if math.isfinite(x) else None


def _models(study: Study) -> Table:
    fits = study.fits
    errors = fits.holdout_errors(study.context.progress)
    rows = [_model_row(study, one, errors.get(one.model.id)) for one in fits.ranking]
    rows += [(one.model.id, one.status.value, *[None] * 6, one.reason) for one in fits.unfitted]
    chosen = fits.ranking.index(study.fit) if study.fit else None
    return Table(
        "models", "Curves, the best fit first", _MODEL_COLUMNS, tuple(rows), chosen, _MODEL_NOTE
    )


def _model_row(study: Study, fit: Fit, holdout_error: float | None) -> tuple[Cell, ...]:
    test, total = study.fits.test(fit), _finite(study.observed.failures + fit.remaining)
    at_end = "a parameter is at its end" if fit.status is FitStatus.BOUNDARY else ""
    return (
        fit.model.id,
        fit.status.value,
        fit.log_likelihood,
        fit.aic,
        fit.bic,
        test.p_value if test else None,
        holdout_error,
        total,
        NO_END if total is None else at_end,
    )


def _record(study: Study) -> Table:
    columns = (
        Column("at", "Made at"),
        Column("horizon", "Time ahead"),
        Column("forecast", "Forecast"),
        _LOW,
        _HIGH,
        Column("came", "Came"),
        Column("outcome", "Outcome"),
    )
    rows = []
    for past in study.question.prospect.record.forecasts:
        low, middle, high = map(round, central_interval(past.outcomes, study.plan.confidence))
        outcome = "held" if low <= past.came <= high else "missed"
        rows.append((past.made, past.until - past.made, middle, low, high, past.came, outcome))
    return Table("backtest", "Past forecasts on this log", columns, tuple(rows))


def _parameters(study: Study, fit: Fit) -> Table:
    region = study.fits.profile(fit, study.plan.confidence, study.context.progress, 0.87)
    found = {name: region.estimates[name] for name in fit.curves.parameters()}
    rows = tuple((name, _finite(one.value), one.low, one.high) for name, one in found.items())
    columns = (*_PARAMETER, _LOW, _HIGH)
    return Table("parameters", f"Parameters, if {title(fit)} holds", columns, rows)


def _next_failures(study: Study, curves: ConfidenceSet) -> Table:
    observed, plan, dated = study.observed, study.plan, bool(study.say.calendar)
    more = tuple(range(1, plan.next_failures + 1))
    rows = []
    for count, wait in zip(
        more, planning.failures_ahead(curves, more, plan.confidence), strict=True
    ):
        check = plan.outlook.time_to_count(count, observed.end)
        at = in_step(study, wait.times(study.unit, observed.end), check)
        note = "may never come" if math.isinf(at.high) else ""
        note = note if math.isfinite(at.value) else NOT_EXPECTED
        date = study.say.moment(at.value) if math.isfinite(at.value) else None
        times = _finite(at.value), _finite(at.low), at.high
        rows.append((round(observed.failures) + count, *[date] * dated, *times, note))
    columns = (Column("time", "Likely time"), _LOW, _HIGH, _NOTE)
    first = (Column("failure", "Failure"), *[Column("date", "Likely date")] * dated)
    heading = "Next failures, if the curve holds" if plan.model else "Next failures"
    return Table("next_failures", heading, (*first, *columns), tuple(rows))


def _estimates(study: Study) -> Table:
    rows = tuple(
        (fit.model.id, name, _finite(float(column[0, 0])))
        for fit in study.fits.ranking
        for name, column in fit.curves.parameters().items()
    )
    return Table("estimates", "Parameters of every curve", (_CURVE, *_PARAMETER), rows)
