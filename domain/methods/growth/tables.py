"""The curves side by side, past forecasts, parameters, and the next failures."""

import math

from domain.core.result import Cell, Column, Table
from domain.curves.fitting import Fit, FitStatus
from domain.methods.growth.analysis import Analysis
from domain.methods.growth.sentences import CURVE_TITLES, STATUS_TITLES, title
from domain.methods.growth.values import NOT_EXPECTED, in_step
from domain.presenting.outlook.outlook import Outlook
from domain.presenting.tables import HIGH, LOW, PAST_FORECAST, titled
from domain.presenting.values import NO_END, finite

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


def models(analysis: Analysis) -> Table:
    fits = analysis.fits
    errors = fits.holdout_errors(analysis.context.progress)
    rows = [_model_row(analysis, fit, errors.get(fit.model.id)) for fit in fits.ranking]
    for refused in fits.unfitted:
        rows.append((refused.model.id, refused.status.value, *[None] * 6, refused.reason))
    chosen = fits.ranking.index(analysis.fit) if analysis.fit else None
    heading = "Curves, the best fit first"
    return Table("models", heading, _MODEL_COLUMNS, tuple(rows), chosen, _MODEL_NOTE)


def past_forecasts(outlook: Outlook, level: float) -> Table:
    rows = []
    for past in outlook.past_forecasts:
        low, middle, high = past.interval(level)
        outcome = "held" if past.held(level) else "missed"
        rows.append((past.made, past.until - past.made, middle, low, high, past.came, outcome))
    columns = (Column("at", "Made at"), Column("horizon", "Time ahead"), *PAST_FORECAST)
    return Table("backtest", "Past forecasts on this log", columns, tuple(rows))


def parameters(analysis: Analysis, fit: Fit) -> Table:
    confidence, progress = analysis.settings.confidence, analysis.context.progress
    region = analysis.fits.profile(fit, confidence, progress, 0.87)
    found = {name: region.estimates[name] for name in fit.curves.parameters()}
    rows = tuple((name, finite(one.value), one.low, one.high) for name, one in found.items())
    return Table("parameters", f"Parameters, if {title(fit)} holds", (*_PARAMETER, LOW, HIGH), rows)


def next_failures(analysis: Analysis, outlook: Outlook) -> Table:
    say, seen = outlook.say, round(analysis.observed.failures)
    times = analysis.failure_times(tuple(range(1, analysis.settings.next_failures + 1)))
    columns = list(titled("failure"))
    if say.calendar:
        columns.append(Column("date", "Likely date"))
    columns += [Column("time", "Likely time"), LOW, HIGH, _NOTE]
    rows = []
    for failure, own in enumerate(times, seen + 1):
        time = in_step(analysis, own, outlook.check.moment_of_failure(failure))
        cells: dict[str, Cell] = {"failure": failure, "low": finite(time.low), "high": time.high}
        cells |= {"date": None, "time": None, "note": NOT_EXPECTED}
        if math.isfinite(time.value):
            note = "may never come" if math.isinf(time.high) else ""
            cells |= {"date": say.moment(time.value), "time": time.value, "note": note}
        rows.append(tuple(cells[column.key] for column in columns))
    heading = "Next failures" if analysis.is_automatic else "Next failures, if the curve holds"
    return Table("next_failures", heading, tuple(columns), tuple(rows))


def estimates(analysis: Analysis) -> Table:
    rows = tuple(
        (fit.model.id, name, finite(float(column[0, 0])))
        for fit in analysis.fits.ranking
        for name, column in fit.curves.parameters().items()
    )
    return Table("estimates", "Parameters of every curve", (_CURVE, *_PARAMETER), rows)


def _model_row(analysis: Analysis, fit: Fit, holdout_error: float | None) -> tuple[Cell, ...]:
    test = analysis.fits.test(fit)
    p_value = test.p_value if test else None
    total, note = finite(analysis.observed.failures + fit.remaining), ""
    if total is None:
        note = NO_END
    elif fit.status is FitStatus.BOUNDARY:
        note = "a parameter is at its end"
    scores = fit.log_likelihood, fit.aic, fit.bic, p_value, holdout_error
    return (fit.model.id, fit.status.value, *scores, total, note)
