"""The releases side by side, the forecast at several horizons, past forecasts, and jumps."""

import math
from collections.abc import Iterator
from dataclasses import replace

from domain.core.result import Cell, Column, Table
from domain.forecast import Release
from domain.numerics.sampling import sample_median
from domain.presenting.outlook.question import Question
from domain.presenting.tables import HIGH, LOW, PAST_FORECAST, titled

_DAYS = (30, 90, 365)  # the ages at which releases are compared
_MULTIPLES = (0.25, 0.5, 1, 2, 4)  # of the horizon


def by_release(question: Question) -> Iterator[Table]:
    """A cell is blank where the log does not cover all of its time."""
    history, say = question.history, question.say
    releases = history.compared_releases
    if len(releases) < 2:
        return
    current = history.release or releases[-1]
    dated = any(one.day is not None for one in releases)
    windows = _age_windows(question, current, dated)
    rows = []
    for release in releases:
        start = release.start(dated)
        named = release.named_day if dated else start
        when = None if named is None else say.cell(named)
        counts = [release.found_at_ages(start, *ages, history.now) for ages in windows.values()]
        rows.append((release.name, when, *counts, len(release.times)))
    first = f"First {say.noun}"
    heading, since = ("Date", "release") if dated else (first, f"the {first.lower()}")
    chosen = releases.index(current) if history.release else None
    table = Table(
        "releases",
        f"{say.nouns.capitalize()} by release, and by time since {since}",
        (*titled("release"), Column("released", heading), *windows, Column("total", "In all")),
        tuple(rows),
        chosen,
    )
    from_end = None if chosen is None else len(rows) - 1 - chosen
    newest_first = replace(table, rows=table.rows[::-1], chosen=from_end)
    yield replace(table, for_people=newest_first)


def horizons(question: Question) -> Table:
    say, backlog = question.say, question.forecast.backlog
    heading = "By" if say.calendar else f"Next ({question.context.unit})"
    columns = [Column("ahead", heading), Column("forecast", f"More {say.nouns}"), LOW, HIGH]
    if backlog:
        columns += titled("open")
    by_time = _horizons_by_time(question)
    rows = []
    for when, horizon in by_time.items():
        low, middle, high = map(round, question.interval(question.paths.failures(horizon)))
        row: list[Cell] = [when, middle, low, high]
        if backlog:
            row.append(round(sample_median(backlog.at(horizon))))
        rows.append(tuple(row))
    chosen = list(by_time.values()).index(question.horizon)
    return Table("ahead", "Nearer and further", tuple(columns), tuple(rows), chosen)


def past_forecasts(question: Question) -> Table:
    say, rows = question.say, []
    for past in question.forecast.backtest.forecasts:
        low, middle, high = past.interval(question.level)
        outcome = "held"
        if past.came > high:
            outcome = "more came"
        elif past.came < low:
            outcome = "fewer came"
        times = say.cell(past.made), say.cell(past.until)
        rows.append((*times, middle, low, high, past.came, outcome))
    columns = (Column("made", "From"), Column("until", "To"), *PAST_FORECAST)
    return Table("past_forecasts", "Past forecasts", columns, tuple(rows))


def jumps(question: Question) -> Table:
    say, per = question.say, question.context.per_unit
    columns = (
        Column("time", "Around"),
        Column("before", f"Before, {per}"),
        Column("after", f"After, {per}"),
    )
    rows = tuple((say.cell(one.time), one.before, one.after) for one in question.forecast.jumps)
    return Table("jumps", "Jumps in the rate", columns, rows)


def _horizons_by_time(question: Question) -> dict[Cell, float]:
    """One for each date, as the multiples of a short horizon can fall on the same day."""
    say = question.say
    found: dict[Cell, float] = {}
    for multiple in _MULTIPLES:
        horizon = question.horizon * multiple
        when = say.moment(say.now + horizon) if say.calendar else horizon
        if multiple <= 1 or when not in found:
            found[when] = horizon
    return found


def _age_windows(
    question: Question, current: Release, dated: bool
) -> dict[Column, tuple[float, float]]:
    """The columns of counts, each with the ages that it lies between."""
    history, windows = question.history, {}
    if dated:
        windows[Column("before", "Before")] = -math.inf, 0.0
    start = current.start(dated)
    # On release day, the same age is the column for before release.
    if start is not None and abs(history.now - start) >= history.one_day:
        windows[Column("same_age", f"At {current.name}'s age")] = -math.inf, history.now - start
    for days in _DAYS:
        age = days * history.one_day
        windows[Column(f"days_{days}", f"First {question.say.length(age, 2)}")] = 0.0, age
    return windows
