"""Warnings, notes, and what the blank inputs stood for."""

from collections.abc import Iterator, Mapping, Sequence

from domain.outlook.enquiry import Enquiry
from domain.outlook.predictor import span
from domain.outlook.report.release_remarks import release_notes, release_warnings
from domain.outlook.report.summary import jump_in_words
from domain.printing import counted, percent
from domain.result import Value
from domain.timescale import day_in_words

_STALE_DAYS = 30


def warnings(
    enquiry: Enquiry, values: Mapping[str, Value], until: float | None, end: float
) -> Iterator[str]:
    """The gravest first."""
    say, subject, odd = enquiry.say, enquiry.subject, enquiry.prospect.oddities
    asked = (value for name, value in values.items() if name != "remaining")
    doubts = {doubt.cause: doubt for value in asked for doubt in value.doubts}
    for doubt in doubts.values():
        yield f"{doubt.text[0].upper()}{doubt.text[1:]}. {doubt.remedy}"
    if until is None or until >= end:
        yield from _stale(enquiry)
    if until is not None and until > end * (1 + 1e-9):
        yield f"The log ends {say.at(subject.now)}, before Data until. All of it is used."
    if odd.silence:
        yield (
            f"No {say.nouns} for the last {say.length(odd.silence, 2)}. That counts as good news: "
            "if testing or reporting had stopped, set Data until to when it did."
        )
    if odd.bulk and "bulk-entry" not in doubts:
        yield (
            f"{say.count(odd.bulk)} came at once, {say.at(odd.bulk_time)}. "
            "If that was an import, the log is better without them."
        )
    yield from release_warnings(enquiry)


def notes(enquiry: Enquiry, said: Sequence[str]) -> Iterator[str]:
    yield from release_notes(enquiry)
    jumps = (jump_in_words(enquiry, jump) for jump in enquiry.prospect.jumps)
    yield from (words for words in jumps if words not in said)
    if enquiry.prospect.week:
        yield "Weekends are quieter in this log, and are allowed for. Rates are for whole weeks."
    if enquiry.context.tables and (past := enquiry.prospect.record.forecasts):
        ranges = [(span(one.outcomes, enquiry.level), one.came) for one in past]
        held = sum(low <= came <= high for (low, _, high), came in ranges)
        made = counted(len(past), f"earlier {percent(enquiry.level)} forecast")
        yield f"Of {made} on this log, {held} held."


def defaults(enquiry: Enquiry) -> dict[str, str]:
    say, subject = enquiry.say, enquiry.subject
    ahead = say.moment(subject.now + enquiry.horizon)
    found = {
        "horizon": ahead if say.calendar else say.length(enquiry.horizon),
        "until": say.moment(subject.now) if say.calendar else say.length(subject.now),
    }
    if subject.labelled:
        found["release"] = subject.release.name if subject.release else "all together"
    if subject.day is not None:
        found["released"] = say.moment(subject.day)
    return found


def _stale(enquiry: Enquiry) -> Iterator[str]:
    calendar, today = enquiry.say.calendar, enquiry.context.today
    if not (calendar and today):
        return
    last = calendar.last_day(enquiry.subject.now)
    days = (today - last).days
    if days > _STALE_DAYS:
        ago = counted(days // 365, "year") if days > 730 else counted(days, "day")
        yield (
            f'The log ends on {day_in_words(last)}, {ago} ago. "Now" here means that day: '
            "for today's outlook, export it again."
        )
