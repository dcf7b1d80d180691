"""The board: a row for each release, the newest first. Each row leads to that release's outlook."""

import math
from collections.abc import Iterator, Sequence
from statistics import median_low

from domain.core.contract import Arguments
from domain.core.digits import number
from domain.core.result import Cell, Column, Listing, Table
from domain.forecast import Release
from domain.inputs.release_dates import as_typed_dates, typed_dates
from domain.presenting.outlook.question import Question
from domain.presenting.tables import titled

_COMPARED = 6  # earlier releases, whose median is the usual
_FORECAST = 12  # of the newest: each takes as long as the answer itself


def board(question: Question, arguments: Arguments) -> Iterator[Table]:
    history, say = question.history, question.say
    has_labels = bool(question.whole.history.labelled)
    releases = history.releases if has_labels else history.compared_releases
    if len(releases) < 2:
        return
    closed = history.bugs.closed if history.bugs and has_labels else None
    columns = [*titled("release"), Column("released", "Date")]
    columns += [Column("found", say.nouns.capitalize()), *titled("usual")]
    if closed:
        columns.append(Column("open_now", "Open"))
    rows = []
    for place, release in enumerate(releases):
        when = None if release.named_day is None else say.cell(release.named_day)
        usual = _usual(release, releases[:place], history.now)
        row: list[Cell] = [release.name, when, len(release.times), usual]
        if closed:
            row.append(sum(closed[bug] > history.now for bug in release.rows.tolist()))
        rows.append(tuple(row))
    newest = releases[::-1]
    chosen = newest.index(history.release) if history.release else None
    listing = Listing("Releases")
    if has_labels:
        kept = _kept_inputs(question, arguments)
        marked = {one.name for one in question.whole.history.labelled}
        with_bugs = [index for index, one in enumerate(newest) if one.name in marked]
        listing = Listing(
            "Releases",
            caption=f"usual: at that age · expected {say.within(question.horizon)}",
            leads_to=tuple({"release": one.name, **kept} for one in newest),
            added_value="forecast",
            judged_rows=tuple(i for i in with_bugs if i in with_bugs[:_FORECAST] or i == chosen),
            added_value_inputs=_common_horizon(question, arguments),
            edited="released",
            spare=("open_now", "usual", "found", "forecast"),
        )
    note = "Usual: earlier releases at the same age."
    if has_labels:
        note += f" Expected: new {say.within(question.horizon)}"
        note += f", for the newest {_FORECAST}." if len(releases) > _FORECAST else "."
    lines = tuple(rows[::-1])
    yield Table("board", "Releases", tuple(columns), lines, chosen, note, listing=listing)


def _usual(release: Release, earlier: Sequence[Release], now: float) -> int | None:
    """Ages count from the day of release where both have one, and else from the first bug."""
    dated = release.day is not None and any(one.day is not None for one in earlier)
    start = release.start(dated)
    if start is None:
        return None
    counts: list[int] = []
    for other in reversed(earlier):
        count = other.found_at_ages(other.start(dated), -math.inf, now - start, now)
        if count is not None and len(other.times):
            counts.append(count)
        if len(counts) == _COMPARED:
            break
    return median_low(counts) if counts else None


def _common_horizon(question: Question, arguments: Arguments) -> dict[str, str]:
    """Left blank, it would be another for each release."""
    return {"horizon": number(question.horizon, 12)} if arguments["horizon"] is None else {}


def _kept_inputs(question: Question, arguments: Arguments) -> dict[str, str]:
    """What would otherwise change its meaning with the release."""
    kept, release = {}, question.history.release
    if arguments["by"] == "release":
        kept["by"] = ""
    dates = typed_dates(arguments["released"] or "")
    if release and any(not name for name, _ in dates):
        others = [(name, when) for name, when in dates if name and name != release.name]
        kept["released"] = as_typed_dates([*others, (release.name, dict(dates)[""])])
    return kept
