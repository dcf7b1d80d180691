"""The tables."""

import math
from collections.abc import Iterator

import numpy as np

from domain.growth.inference.best_fit import Fit, FitStatus
from domain.growth.planning import Planner
from domain.growth.report.values import NO_TOTAL
from domain.growth.study import Study
from domain.result import Cell, Column, Table

_LOW, _HIGH = Column("low", "Low", "down"), Column("high", "High", "up")
_MODEL_COLUMNS = (
    Column("model", "Model"),
    Column("status", "Status"),
    Column("log_likelihood", "log L"),
    Column("aic", "AIC"),
    Column("bic", "BIC"),
    Column("p_value", "Fit p"),
    Column("holdout_error", "Hold-out"),
    Column("total", "Total"),
    Column("note", "Note"),
)


def tables(study: Study) -> Iterator[Table]:
    unranked = [(one.law.id, one.status.value, *[None] * 6, one.reason) for one in study.unfitted]
    rows = (*(_model_row(study, one) for one in study.ranking), *unranked)
    yield Table("models", "Models, the best by AIC first", _MODEL_COLUMNS, rows)
    if study.record:
        yield _record(study)
    if study.planner:
        yield _parameters(study.planner)
        yield _next_failures(study, study.planner)
        yield _estimates(study)


def _finite(x: float) -> float | None:
    return x if math.isfinite(x) else None


def _model_row(study: Study, fit: Fit) -> tuple[Cell, ...]:
    test, total = study.tests[fit.law.id], _finite(study.history.failures + fit.remaining)
    at_end = "a parameter is at its end" if fit.status is FitStatus.BOUNDARY else ""
    return (
        fit.law.id,
        fit.status.value,
        fit.log_likelihood,
        fit.aic,
        fit.bic,
        test.p_value if test else None,
        study.holdout_errors.get(fit.law.id),
        total,
        NO_TOTAL if total is None else at_end,
    )


def _record(study: Study) -> Table:
    columns = (
        Column("at", "Made at"),
        Column("horizon", "Horizon"),
        Column("forecast", "Forecast"),
        _LOW,
        _HIGH,
        Column("came", "Came"),
        Column("outcome", "Outcome"),
    )
    rows = []
    for trial in study.record:
        made = trial.forecast
        outcome = "held" if trial.held else "missed"
        rows.append(
            (trial.at, trial.horizon, made.median, made.low, made.high, trial.came, outcome)
        )
    return Table("backtest", "The forecast on this log's past", columns, tuple(rows))


def _parameters(planner: Planner) -> Table:
    found = {name: planner.region.estimates[name] for name in planner.fit.paths.parameters()}
    rows = tuple((name, _finite(one.value), one.low, one.high) for name, one in found.items())
    columns = (Column("parameter", "Parameter"), Column("value", "Estimate"), _LOW, _HIGH)
    return Table("parameters", f"Parameters, if {planner.fit.law.id} holds", columns, rows)


def _next_failures(study: Study, planner: Planner) -> Table:
    history = study.history
    waits = planner.failures_ahead(np.arange(1.0, study.question.next_failures + 1))
    rows = []
    for failure, wait in enumerate(waits, round(history.failures) + 1):
        at = wait.times(study.samples.fine.unit, history.end)
        note = "may never come" if math.isinf(at.high) else ""
        note = note if math.isfinite(at.value) else "not expected to come"
        rows.append((failure, _finite(at.value), _finite(at.low), at.high, note))
    columns = (Column("failure", "Failure"), Column("time", "Median time"), _LOW, _HIGH)
    title = f"Next failures, if {planner.fit.law.id} holds"
    return Table("next_failures", title, (*columns, Column("note", "Note")), tuple(rows))


def _estimates(study: Study) -> Table:
    rows = tuple(
        (fit.law.id, name, _finite(float(column[0, 0])))
        for fit in study.ranking
        for name, column in fit.paths.parameters().items()
    )
    columns = (
        Column("model", "Model"),
        Column("parameter", "Parameter"),
        Column("value", "Estimate"),
    )
    return Table("estimates", "Parameters of every fit", columns, rows)
