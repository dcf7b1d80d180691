"""The answer in plain words, and the reasons to distrust it."""

import math
from collections.abc import Iterator

from domain.contract import Context
from domain.growth.inference.best_fit import FitStatus
from domain.growth.inference.trend_test import SIGNIFICANT, late_factor
from domain.growth.planning import Planner
from domain.growth.study import Study
from domain.printing import number, percent

FEW_FAILURES = 20


def summary(study: Study, context: Context) -> tuple[str, ...]:
    question, forecast = study.question, study.forecast
    ahead = (
        f"Next {context.duration(question.horizon)}: {forecast.low} to {forecast.high} "
        f"failures ({percent(question.confidence)}), about {forecast.median}."
    )
    return (_verdict(study), ahead, _remaining(study), _trust(study))


def _relapsed(study: Study) -> bool:
    return (late_factor(study.history) or 0) > SIGNIFICANT


def _verdict(study: Study) -> str:
    factor = study.trend.factor
    if factor is None or study.history.failures < 3:
        return "Too few data to tell whether reliability is growing."
    laplace = f"(Laplace {factor:.2f})"
    if abs(factor) < SIGNIFICANT:
        return f"No clear sign that reliability is growing {laplace}."
    direction = "growing" if factor < 0 else "getting worse"
    if factor < 0 and _relapsed(study):
        return f"Reliability grew {laplace}, but of late it fell."
    # The test assumes Poisson scatter, and bursts widen it.
    if study.fits_poorly and abs(factor) < SIGNIFICANT * math.sqrt(study.dispersion):
        return f"Reliability may be {direction} {laplace}, or just bursty."
    if factor > 0 and (late_factor(study.history) or 0) < -SIGNIFICANT:
        return f"Reliability fell {laplace}, but of late it grew."
    return f"Reliability is {direction} {laplace}."


def _whole(count: float) -> str:
    return number(round(count), 3)


def _remaining(study: Study) -> str:
    if not study.planner:
        return "Too few data to say how many defects remain."
    left = study.planner.region.estimates["remaining"]
    rivals = [one.remaining for one in study.close_fits]
    if math.isinf(left.value):
        if math.isinf(min(rivals)) or (study.trend.factor or 0) > -SIGNIFICANT:
            return "No finite total: the log cannot say how many remain."
        return f"No finite total; the lowest close fit leaves {_whole(min(rivals))}."
    few = {0: "Maybe none remain", 1: "Maybe 1 remains"}
    some = few.get(round(left.value), f"Maybe {_whole(left.value)} remain")
    if math.isinf(max(rivals)):
        return f"{some}, but close fits give no finite total."
    if math.isinf(left.high):
        return f"{some}, but the log sets no upper limit."
    if study.rival:
        return f"{some}, but close fits give up to {_whole(max(rivals))}."
    span = f"({math.floor(left.low)} to {max(1, math.ceil(left.high))})"
    if study.fits_poorly:
        return f"{some} {span}, but the curve fits poorly."
    if study.forecast.high > math.ceil(left.high):
        return f"{some} {span}, but the forecast allows more."
    return f"{some} {span}, if {study.planner.fit.law.id} holds."


def _trust(study: Study) -> str:
    n = round(study.history.failures)
    if n < FEW_FAILURES:
        return f"Trust this little: it rests on {n or 'no'} failure{'s' * (n != 1)}."
    held = sum(trial.held for trial in study.record)
    record = f"{held} of {len(study.record)} past forecasts held"
    if not study.record:
        record = "No past to try the forecast on"
    if study.test is None:
        return f"{record}; the curve is untested."
    return f"{record}; the curve {'fits poorly' if study.fits_poorly else 'fits so far'}."


def warnings(study: Study) -> Iterator[str]:
    history, question = study.history, study.question
    if study.planner:
        yield from _doubts(study, study.planner)
    else:
        yield "No growth model fits this log. Intensity, MTTF and reliability take a constant rate."
    if 0 < history.failures < FEW_FAILURES:
        yield f"With under {FEW_FAILURES} failures, the tests and the bounds are rough."
    if _relapsed(study):
        yield "The failure rate rose during the last third of the log."
    if question.horizon > history.end:
        yield "The horizon is longer than the log. The forecast is little tested that far ahead."
    missed = sum(not trial.held for trial in study.record)
    if missed > 1 and missed > 2 * (1 - question.confidence) * len(study.record):
        yield f"The forecast missed {missed} times in {len(study.record)} on this log's own past."


def _doubts(study: Study, planner: Planner) -> Iterator[str]:
    model, estimates = planner.fit.law.id, planner.region.estimates
    left = estimates["remaining"]
    if study.fits_poorly:
        yield (
            f"The log scatters more than {model} allows, so bounds that rest on it are too "
            "narrow. The forecast allows for that."
        )
    if most := study.rival:
        gives = (
            "no finite total" if math.isinf(most.remaining) else f"{_whole(most.remaining)} left"
        )
        yield f"{most.law.id} fits about as well as {model} or better, and gives {gives}."
    if study.forecast.high > left.high + 1:
        yield (
            f"The forecast allows more failures than {model} says remain. Real logs often "
            "outrun their fitted total: rely on the forecast."
        )
    # A quiet spell as long as the whole log would still leave this rate possible.
    if estimates["intensity"].high * study.samples.fine.end < 1:
        yield f"The intensity is lower than a log this long can show: it rests on {model} alone."


def notes(study: Study) -> Iterator[str]:
    if not study.planner:
        return
    fit = study.planner.fit
    why = "as chosen" if study.question.model else "the best by AIC"
    yield (
        f"Bounds and planning use {fit.law.id}, {why}, and hold only if that model does. "
        "The forecast does not depend on this choice."
    )
    if fit.status is FitStatus.LIMIT:
        yield f"{fit.law.id} fits best at a limit: there is no finite estimate of the total."
    yield "Defects remaining is a mean: the count itself scatters about it. MTTF is 1/intensity."
    yield "Hold-out: what a fit to the first 80% expects in the rest, less the failures that came."
    for model in study.question.overlay:
        if not study.fitted(model):
            yield f"{model} has no fit, so it is not drawn."
