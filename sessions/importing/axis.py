"""Choose the column that tells the time."""

import re

from sessions.importing.headers import Role
from sessions.importing.options import ReadOptions
from sessions.importing.plan import TIMES, Profile, only_one

_STAMP = re.compile(r"\d\d?[-/ ]\w{1,9}[-/ ]\d\d|\d:\d\d")


def choose_axis(
    columns: list[Profile], count: Profile | None, is_tracker: bool, options: ReadOptions
) -> Profile | None:
    """The best kind of time column that there is. Several of that kind are a question."""
    free = [p for p in columns if p is not count and p.sample]
    dated = [p for p in free if p.role not in (Role.OTHER, Role.ID) and p.holds == "dates"]
    timed = [p for p in free if p.role is not Role.UNKNOWN and p not in dated]
    if dated:  # beside a date, 10:30 is the time of day
        timed = [p for p in timed if not (p.role is Role.TIME and p.holds == "durations")]

    def sure(*roles: Role) -> list[Profile]:
        return [p for p in timed if p.role in roles and p.header.sure]

    found = [p for p in free if p.role is Role.FOUND and p.holds != "numbers"]
    found += [p for p in dated if p.role is Role.FAILURE_TIME]
    moments = sure(Role.FAILURE_TIME) + [p for p in sure(Role.FOUND) if "time" in p.header.tags]
    periods = [p for p in timed if p.role is Role.PERIOD and p.holds in ("numbers", "labels")]
    periods = [p for p in periods if p.header.sure or count]
    named_dates = [p for p in dated if p.role in (Role.DATE, Role.TIME, Role.PERIOD)]
    weak = [p for p in timed if p.role in TIMES and p.holds == "numbers"]
    ranks: list[list[Profile]]
    if options.shape in ("gaps", "lengths"):
        ranks = [sure(Role.GAP), sure(Role.LENGTH), sure(*TIMES), periods, weak]
    elif count:
        ranks = [
            [p for p in sure(Role.TIME) if "exact" in p.header.tags],
            named_dates + found if _wants_dates(options) else [],
            [p for p in periods if p.distinct] and _finest(periods),
            [p for p in found if p in dated],
            named_dates,
            _finest(periods),
            sure(Role.TIME),
            moments,
            sure(Role.GAP, Role.LENGTH),
            dated,
            weak,
            [p for p in free if p.role is Role.UNKNOWN and p.holds == "labels" and p.distinct],
            [p for p in free if p.role in (Role.PERIOD, Role.DATE, Role.STAGE)],
        ]
    else:
        dates_first = is_tracker or _wants_dates(options)
        ranks = [
            [] if dates_first else [p for p in moments if p.holds != "dates"],
            [] if dates_first else sure(Role.GAP),
            # A "Created" that is spelled oddly must fail, not hand over to "Start date".
            [p for p in found if p in dated or (p.header.sure and _STAMP.search(p.sample[0]))],
            [p for p in sure(Role.TIME) if not dated or (p.rises and not dates_first)],
            named_dates,
            dated,
            [p for p in free if p.role is Role.DATE] + found,
            moments + sure(Role.GAP),
            periods or [p for p in free if p.role is Role.UNKNOWN and p.names_periods],
            weak,
        ]
    best = next(filter(None, ranks), [])
    # Of "Start" and "End", a period is known by its end and a failure by its start.
    best = [p for p in best if ("end" if count else "start") in p.header.tags] or best
    return only_one(best, "the time" if count else "the time of each failure", "time_column")


def _wants_dates(options: ReadOptions) -> bool:
    return bool(options.per) or any("-" in at[1:] for at in (options.start, options.end))


def _finest(periods: list[Profile]) -> list[Profile]:
    """Of "Year" and "Month", the one that tells most rows apart."""
    return sorted(periods, key=lambda p: -len(set(p.sample)))[:1]
