"""Warnings, notes, and what the blank inputs stood for."""

from collections.abc import Iterator, Mapping

from domain.core.contract import Arguments
from domain.core.value import Value
from domain.curves.fitting import Fit
from domain.methods.growth.analysis import Study
from domain.methods.growth.plots import overlaid
from domain.methods.growth.selection import eligible
from domain.methods.growth.titles import CURVE_TITLES, title
from domain.presenting.outlook import remarks

_FEW_FAILURES = 20


def warnings(study: Study, values: Mapping[str, Value], arguments: Arguments) -> Iterator[str]:
    """The gravest first."""
    if study.fit:
        yield from _of_the_curve(study, study.fit, values)
    else:
        yield "No curve fits this log. The rate, MTTF and reliability take the rate as constant."
    forecast = {"forecast": values["forecast"]}
    yield from remarks.warnings(study.question, forecast, arguments["until"], arguments["data"].end)
    if study.fits.relapsed:
        yield "The failure rate rose during the last third of the log."
    if 0 < study.observed.failures < _FEW_FAILURES:
        yield f"With under {_FEW_FAILURES} failures, the curves and their ranges are rough."


def notes(study: Study, values: Mapping[str, Value]) -> Iterator[str]:
    fit, plan = study.fit, study.plan
    if not fit:
        return
    yield "The forecast is the outlook's. A requirement on any other estimate needs it to agree."
    if plan.model:
        yield f"The other figures hold only if the {title(fit)} curve does."
    else:
        yield (
            f"The other figures follow the {title(fit)} curve. Their ranges take in every curve "
            "that fits about as well, and the log's scatter."
        )
        if (first := study.fits.ranking[0]) is not fit:
            yield f"{title(first)} fits best, but is passed over: it can read a lull as perfection."
        if _was_moved(fit, values):
            yield "Where the curve contradicts the forecast, its estimates are moved to agree."
    yield "Defects remaining is an average: the count itself scatters about it."
    for model in plan.overlay:
        if not study.fits.fitted(model):
            yield f"{CURVE_TITLES[model]} has no fit, so it is not drawn."


def defaults(study: Study) -> dict[str, str]:
    shared = remarks.defaults(study.question)
    return {
        "horizon": shared["horizon"],
        "until": shared["until"],
        "mission": study.context.duration(study.plan.mission),
        "overlay": "; ".join(one.model.id for one in overlaid(study)) or "none",
    }


def _was_moved(fit: Fit, values: Mapping[str, Value]) -> bool:
    at_an_end = (
        value.value and value.value in (check.low, check.high)
        for value in values.values()
        for check in value.cross_checks
    )
    return (values["remaining"].value or 0) > fit.remaining * (1 + 1e-6) or any(at_an_end)


def _of_the_curve(study: Study, fit: Fit, values: Mapping[str, Value]) -> Iterator[str]:
    model, faults = title(fit), []
    if study.fits_poorly:
        faults.append("fits this log poorly")
    if fit.remaining < (values["forecast"].value or 0) - 0.5:
        faults.append("has fewer defects left than the forecast")
    if faults:
        who = "The curve" if study.plan.model else "The best curve"
        yield f"{who} {' and '.join(faults)}. Rely on the forecast, which needs no curve."
    if not study.plan.model:
        return
    if fit not in study.fits.close:
        best = eligible(study.fits.ranking)[:1] or study.fits.ranking
        yield f"{title(best[0])} fits clearly better than {model}."
    elif values["remaining_most"].value is None and fit.remaining < float("inf"):
        yield f"Other curves fit about as well as {model}, and set no limit on what is left."
    # A quiet spell as long as the whole log would still leave this rate possible.
    if (values["intensity"].high or 0) * study.observed.end < 1:
        yield f"The rate is lower than a log this long can show. It rests on {model} alone."
