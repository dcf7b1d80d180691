"""The forecast at several horizons, the releases side by side, and past forecasts."""

from collections.abc import Iterator

from domain.core.result import Cell, Column, Table
from domain.methods.outlook.releases import release_table
from domain.numerics.sampling import central_interval
from domain.presenting.outlook.question import Question

_MULTIPLES = (0.25, 0.5, 1, 2, 4)
_RANGE = (Column("low", "Low", "down"), Column("high", "High", "up"))


def tables(question: Question) -> Iterator[Table]:
    yield from release_table(question)
    yield _ahead(question)
    if question.prospect.record.forecasts:
        yield _past(question)
    if question.prospect.jumps:
        yield _jumps(question)


def _when(question: Question, time: float) -> Cell:
    return question.say.moment(time) if question.say.calendar else time


def _ahead(question: Question) -> Table:
    prospect, say = question.prospect, question.say
    columns = [
        Column("ahead", "By" if say.calendar else f"Next ({question.context.unit})"),
        Column("forecast", f"More {say.nouns}"),
        *_RANGE,
        *([Column("open", "Open")] if prospect.backlog else []),
    ]
    rows = []
    for horizon in (question.horizon * multiple for multiple in _MULTIPLES):
        low, middle, high = map(
            round, central_interval(prospect.paths.failures(horizon), question.level)
        )
        still = (
            [round(central_interval(prospect.backlog.at(horizon), 0.5)[1])]
            if prospect.backlog
            else []
        )
        when = say.moment(say.now + horizon) if say.calendar else horizon
        rows.append((when, middle, low, high, *still))
    return Table("ahead", "Nearer and further", tuple(columns), tuple(rows), _MULTIPLES.index(1))


def _past(question: Question) -> Table:
    columns = (
        Column("made", "From"),
        Column("until", "To"),
        Column("forecast", "Forecast"),
        *_RANGE,
        Column("came", "Came"),
        Column("outcome", "Outcome"),
    )
    rows = []
    for past in question.prospect.record.forecasts:
        low, middle, high = map(round, central_interval(past.outcomes, question.level))
        outcome = "more came" if past.came > high else "fewer came" if past.came < low else "held"
        times = _when(question, past.made), _when(question, past.until)
        rows.append((*times, middle, low, high, past.came, outcome))
    return Table("past_forecasts", "Past forecasts", columns, tuple(rows))


def _jumps(question: Question) -> Table:
    per = question.context.per_unit
    columns = (
        Column("time", "Around"),
        Column("before", f"Before, {per}"),
        Column("after", f"After, {per}"),
    )
    rows = tuple(
        (_when(question, time), before, after) for time, before, after in question.prospect.jumps
    )
    return Table("jumps", "Jumps in the rate", columns, rows)
