"""The forecast at several horizons, the releases side by side, and past forecasts."""

from collections.abc import Iterator

from domain.outlook.enquiry import Enquiry
from domain.outlook.predictor import span
from domain.outlook.report.release_table import release_table
from domain.result import Cell, Column, Table

_MULTIPLES = (0.25, 0.5, 1, 2, 4)
_RANGE = (Column("low", "Low", "down"), Column("high", "High", "up"))


def tables(enquiry: Enquiry) -> Iterator[Table]:
    yield from release_table(enquiry)
    yield _ahead(enquiry)
    if enquiry.prospect.record.forecasts:
        yield _past(enquiry)
    if enquiry.prospect.jumps:
        yield _jumps(enquiry)


def _when(enquiry: Enquiry, time: float) -> Cell:
    return enquiry.say.moment(time) if enquiry.say.calendar else time


def _ahead(enquiry: Enquiry) -> Table:
    prospect, say = enquiry.prospect, enquiry.say
    columns = [
        Column("ahead", "By" if say.calendar else f"Next ({enquiry.context.unit})"),
        Column("forecast", f"More {say.nouns}"),
        *_RANGE,
        *([Column("open", "Open")] if prospect.backlog else []),
    ]
    rows = []
    for horizon in (enquiry.horizon * multiple for multiple in _MULTIPLES):
        low, middle, high = map(round, span(prospect.futures.failures(horizon), enquiry.level))
        still = [round(span(prospect.backlog.at(horizon), 0.5)[1])] if prospect.backlog else []
        when = say.moment(say.now + horizon) if say.calendar else horizon
        rows.append((when, middle, low, high, *still))
    return Table("ahead", "Nearer and further", tuple(columns), tuple(rows), _MULTIPLES.index(1))


def _past(enquiry: Enquiry) -> Table:
    columns = (
        Column("made", "From"),
        Column("until", "To"),
        Column("forecast", "Forecast"),
        *_RANGE,
        Column("came", "Came"),
        Column("outcome", "Outcome"),
    )
    rows = []
    for past in enquiry.prospect.record.forecasts:
        low, middle, high = map(round, span(past.outcomes, enquiry.level))
        outcome = "more came" if past.came > high else "fewer came" if past.came < low else "held"
        times = _when(enquiry, past.made), _when(enquiry, past.until)
        rows.append((*times, middle, low, high, past.came, outcome))
    return Table("past_forecasts", "Past forecasts", columns, tuple(rows))


def _jumps(enquiry: Enquiry) -> Table:
    per = enquiry.context.per_unit
    columns = (
        Column("time", "Around"),
        Column("before", f"Before, {per}"),
        Column("after", f"After, {per}"),
    )
    rows = tuple(
        (_when(enquiry, time), before, after) for time, before, after in enquiry.prospect.jumps
    )
    return Table("jumps", "Jumps in the rate", columns, rows)
