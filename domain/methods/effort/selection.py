"""Which columns and which link: as named, or the best by AIC."""

from collections.abc import Sequence
from itertools import combinations

from domain.core.contract import Progress
from domain.core.errors import InputError, suggestion
from domain.methods.effort.design import Columns, EffortLog
from domain.methods.effort.fits import EffortFit, fit_all
from domain.presenting.numbers import counted

LEAST_PERIODS = 5

_SPARE = 4  # periods beyond the columns: for the total, the intercept, and two to judge the fit by
_MOST_COLUMNS = 30
_MOST_WORK = 20_000  # sets of columns times periods, for trying every set
_MOST_SETS = 128


def column_named(log: EffortLog, name: str, field: str) -> int:
    for fold in (str, plain_name):
        names = [fold(one) for one in log.names]
        if fold(name) in names:
            return names.index(fold(name))
    hint = suggestion(name, log.names) or f" It has {', '.join(log.names)}."
    raise InputError(f'the log has no column "{name[:40]}".{hint}', field)


def plain_name(name: str) -> str:
    return " ".join(name.strip("\"' ").casefold().replace("_", " ").split())


def named_columns(log: EffortLog, text: str) -> Columns:
    """From "E; F", "E, F", "all" or "none". A column may itself have any of those as its name."""
    known = {plain_name(name) for name in log.names}
    words = {"all": tuple(range(len(log.names))), "none": ()}
    if plain_name(text) in words.keys() - known:
        return words[plain_name(text)]
    names = []
    for item in text.split(";"):
        if plain_name(item) in known:
            names.append(item)
        else:
            names += item.split(",")
    found = (column_named(log, name.strip(), "covariates") for name in names if name.strip())
    return tuple(dict.fromkeys(found))


def candidates(log: EffortLog) -> Columns:
    """A running total says nothing that its own column does not, and is no amount of effort."""
    every = range(len(log.names))
    return tuple(c for c in every if log.are_separable((c,)) and not log.is_running_total(c))


def ranked_fits(
    log: EffortLog, named: Columns | None, links: Sequence[str], progress: Progress
) -> list[EffortFit]:
    """The best first."""
    most = log.periods - _SPARE
    if named is not None:
        return _ranked(fit_all(log, [_separable(log, named, most)], links))
    among = candidates(log)
    if len(among) > _MOST_COLUMNS:
        raise InputError(f"name the columns to use: {len(among)} are too many to try", "covariates")
    if 2 ** len(among) > min(_MOST_SETS, _MOST_WORK / log.periods):
        return _stepwise(log, among, most, links, progress)
    sets = (one for size in range(min(most, len(among)) + 1) for one in combinations(among, size))
    return _ranked(fit_all(log, [one for one in sets if log.are_separable(one)], links))


def _separable(log: EffortLog, named: Columns, most: int) -> Columns:
    kept: Columns = ()
    for column in named:
        if log.are_separable((*kept, column)):
            kept += (column,)
        if len(kept) > most:
            raise InputError(
                f"{log.periods} periods are too few for {len(named)} columns: name at most "
                f"{counted(most, 'column')}, or leave this blank",
                "covariates",
            )
    return kept


def _stepwise(
    log: EffortLog, among: Columns, most: int, links: Sequence[str], progress: Progress
) -> list[EffortFit]:
    """Add or drop the one column that helps most, until none does."""
    fits = fit_all(log, [()], links)
    tried: set[Columns] = {()}
    while True:
        best = set(fits[0].columns)
        progress(len(best) / (len(among) + 1), "Choosing the columns of effort")
        near = {tuple(sorted(best ^ {column})) for column in among} - tried
        sets = sorted(one for one in near if len(one) <= most and log.are_separable(one))
        if not sets:
            return fits
        tried |= near
        fits = _ranked(fits + fit_all(log, sets, links))


def _ranked(fits: list[EffortFit]) -> list[EffortFit]:
    return sorted(fits, key=lambda fit: round(fit.aic, 5))  # noise must not settle a tie
