"""Dates of release as they are typed: `2026-09-30`, or `4.1=2026-03-02; 4.2=2026-09-30`."""

import re
from collections.abc import Iterable

from domain.core.contract import Input, Kind, Limits
from domain.core.errors import InputError
from domain.core.timescale import Measure, Timescale
from domain.inputs.field_reader import FieldReader
from domain.inputs.typed_dates import read_date, time_of

ALL, LATEST = "all", "latest"  # what may be typed in place of a release's name

_BETWEEN = re.compile(r"[;\n]|,\s+(?=[^,;=]+=)|(?<=-\d\d),")
_TIME = Input(
    "released", "", "", Kind.NUMBER, Limits(at_least=-1e100, at_most=1e100), measure=Measure.MOMENT
)
_FORM = "4.1=2026-03-02; 4.2=2026-09-30"


def release_key(name: str) -> str:
    """A tag and a tracker often spell one release differently: v4.1 and 4.1."""
    return re.sub(r"^v(?=\d)", "", name.strip().casefold())


def typed_dates(text: str) -> list[tuple[str, str]]:
    """Each name, which may be blank, with the text of its date."""
    items = (item.rpartition("=") for item in _BETWEEN.split(text) if item.strip())
    return [(name.strip(), when.strip()) for name, _, when in items]


def as_typed_dates(dates: Iterable[tuple[str, str]]) -> str:
    return "; ".join(f"{name}={when}" for name, when in dates)


def read_release_dates(text: str, timescale: Timescale) -> tuple[tuple[str, float], ...]:
    """Names and times. A date that was typed without a name has a blank one."""
    dates: dict[str, tuple[str, float]] = {}
    for name, when in typed_dates(text):
        if not when:
            raise InputError(f"{name[:40]} has no date: type them as {_FORM}", "released")
        if name and release_key(name) in dates:
            raise InputError(f"{name[:40]} has two dates", "released")
        if release_key(name) in dates:
            raise InputError(f"name each date, as in {_FORM}", "released")
        try:
            dates[release_key(name)] = name, _time(when, timescale)
        except InputError as error:
            place = f"{name[:40]}: " if name else ""
            raise InputError(place + error.reason, "released") from None
    return tuple(dates.values())


def _time(text: str, timescale: Timescale) -> float:
    calendar = timescale.calendar
    if calendar is None:
        time = FieldReader(_TIME, {}, [], timescale).read(text)
        assert isinstance(time, float)
        return time
    # A bare number is refused here: "4.2" is far more likely a name than a count of days.
    day = read_date(text)
    if day is None or not re.search(r"\d{4}", text):
        raise InputError(f'cannot read "{text[:40]}": type a date with its year, or {_FORM}')
    return time_of(day, calendar)
