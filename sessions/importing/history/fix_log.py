"""Dated fixes as a failure log, under the options `where`, `start`, `end` and `per`."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime, time, timedelta
from typing import Any, NamedTuple

from domain.core.data import FailureLog, FailureTimes
from domain.core.timescale import Calendar, day_in_words
from sessions.importing.cells.date_spelling import DAY
from sessions.importing.columns.date_columns import LATEST, as_datetime, seconds_of
from sessions.importing.history.fixes import FixSearch
from sessions.importing.outcomes import ReadError, option_error
from sessions.importing.quiet_end import LONG_WEEKEND, credible_end
from sessions.importing.read_job import Job, quoted, quoted_list
from sessions.importing.remarks import Advice, Remark
from sessions.importing.shapes.calendar_periods import outliers
from sessions.importing.shapes.observed_span import span_of_dates

_CONDITION = re.compile(r"\s*(type|release|component)\s*(!=|==?)(.*)", re.IGNORECASE | re.DOTALL)
_HOLIDAY = 30 * DAY  # to end the log so much earlier raises no doubt, as it earns no quiet


class DatedFix(NamedTuple):
    moment: datetime  # UTC
    commit: str
    type: str
    release: str
    component: str
    subject: str


def moment_of(seconds: float) -> datetime:
    return as_datetime(min(seconds, LATEST))


def _chosen(fixes: list[DatedFix], job: Job) -> list[DatedFix]:
    """Values wanted of one column are alternatives; every other condition must hold as well."""
    conditions: dict[tuple[str, bool], set[str]] = defaultdict(set)
    for text in filter(str.strip, job.options.where):
        match = _CONDITION.fullmatch(text)
        if not match:
            raise option_error(
                "where", f": write {quoted(text)} as type=fix, release=NAME or component=NAME"
            )
        negated = match[2] == "!="
        conditions[match[1].lower(), negated].add(match[3].strip().casefold())
    for (column, negated), values in conditions.items():
        kept = [fix for fix in fixes if (getattr(fix, column).casefold() in values) != negated]
        if not kept:
            held = quoted_list(sorted({getattr(fix, column) for fix in fixes}))
            raise option_error("where", f" leaves no fix: the {column} is one of {held}")
        job.explain(f"Left out {len(fixes) - len(kept)} of the fixes, by their {column}.")
        fixes = kept
    return fixes


def as_log(
    every_fix: list[DatedFix], search: FixSearch, released: Mapping[str, datetime], job: Job
) -> FailureLog:
    """The fixes are in order of time."""
    span = span_of_dates("", job)
    start = None if span.start is None else moment_of(span.start)
    end = None if span.end is None else moment_of(span.end)
    fixes = _observed(_chosen(every_fix, job), start, end, job)
    per = job.options.per
    if not per and job.options.shape == "counts":
        per = "day"
    if start is None:
        start = _first_midnight(fixes[0].moment, per)
        begins = f"Time begins on {day_in_words(start)} (UTC), by the first fix; "
        job.explain(begins, Advice("start"), " sets another day.")
    if end is None:
        end = _end(search, job)
    calendar = Calendar(start, f"{per or 'day'}s")
    labels: dict[str, Any] = {}  # only those that say something
    if any(fix.release for fix in fixes):
        labels["releases"] = [fix.release for fix in fixes]
    if any(fix.type == "revert" for fix in fixes):
        labels["types"] = [fix.type for fix in fixes]
    if any(fix.component for fix in fixes):
        labels["components"] = [fix.component for fix in fixes]
    log = FailureTimes(
        [calendar.time(fix.moment) for fix in fixes],
        calendar.time(end),
        calendar,
        release_dates={name: calendar.time(moment) for name, moment in released.items()},
        keys=[fix.commit for fix in fixes],
        **labels,
    )
    _note_outlier(fixes, job)
    if per:
        return replace(log.grouped(1), bugs=log)
    return log


def _end(search: FixSearch, job: Job) -> datetime:
    """The newest commit, unless the quiet before it rests on a wrong clock or on bots."""
    fixes = sorted(fix.seconds for fix in search.fixes)
    commits = sorted([*search.by_people, *fixes, search.latest])
    credible = credible_end(commits, fixes, LONG_WEEKEND)
    newest = moment_of(search.latest)
    if credible == search.latest:
        ends = f"Observation ends at the newest commit, on {day_in_words(newest)}; "
        job.explain(ends, Advice("end"), " adds the quiet time since.")
        return newest
    end = moment_of(max(credible, fixes[-1]))
    job.explain(f"Observation ends on {day_in_words(end)}.")
    remark = Remark(
        f"Work seems to stop on {day_in_words(moment_of(credible))}, but a few commits are "
        f"dated up to {day_in_words(newest)}, perhaps by a wrong clock or by bots; ",
        Advice("end"),
        " says when the log ends.",
    )
    is_holiday = credible >= fixes[-1] and search.latest - credible <= _HOLIDAY
    if is_holiday:
        job.explain(remark)
    else:
        job.warn(remark)
    return end


def _observed(
    fixes: Sequence[DatedFix], start: datetime | None, end: datetime | None, job: Job
) -> Sequence[DatedFix]:
    # A whole last day runs up to midnight, and that midnight belongs to the next day.
    until = end or datetime.max
    if end and ":" in job.options.end:
        until += timedelta(seconds=1)
    kept = [fix for fix in fixes if (start or datetime.min) <= fix.moment < until]
    if not kept:
        first, last = day_in_words(fixes[0].moment), day_in_words(fixes[-1].moment)
        raise ReadError(f"no fix lies between the start and the end: they run {first} to {last}")
    if len(kept) < len(fixes):
        job.explain(f"Left out {len(fixes) - len(kept)} of the fixes: outside the time observed.")
    return kept


def _first_midnight(first: datetime, per: str) -> datetime:
    """A fix on the stroke of midnight must not fall at time 0. Weeks begin on Monday."""
    day = (first - timedelta(seconds=1)).date()
    back = {"week": day.weekday(), "month": day.day - 1}.get(per, 0)
    return datetime.combine(day - timedelta(back), time())


def _note_outlier(fixes: Sequence[DatedFix], job: Job) -> None:
    for at, days in outliers([seconds_of(fix.moment) for fix in fixes]):
        dated = f"Commit {fixes[at].commit} is dated {day_in_words(fixes[at].moment)}"
        rest = f", {days:.0f} days from the other fixes; "
        option = "start" if at == 0 else "end"
        job.warn(Remark(dated, rest, Advice(option), " can leave it out."))
