"""Warnings, notes, and what the blank inputs stood for."""

from collections.abc import Iterator, Mapping, Sequence

from domain.core.timescale import day_in_words
from domain.core.value import Value
from domain.numerics.sampling import central_interval
from domain.presenting.numbers import counted, percent
from domain.presenting.outlook.question import Question
from domain.presenting.outlook.release_remarks import release_notes, release_warnings
from domain.presenting.outlook.summary import jump_in_words

_STALE_DAYS = 30


def warnings(
    question: Question, values: Mapping[str, Value], until: float | None, end: float
) -> Iterator[str]:
    """The gravest first."""
    say, history, odd = question.say, question.history, question.prospect.anomalies
    asked = (value for name, value in values.items() if name != "remaining")
    doubts = {doubt.cause: doubt for value in asked for doubt in value.doubts}
    for doubt in doubts.values():
        yield f"{doubt.text[0].upper()}{doubt.text[1:]}. {doubt.remedy}"
    if until is None or until >= end:
        yield from _stale(question)
    if until is not None and until > end * (1 + 1e-9):
        yield f"The log ends {say.at(history.now)}, before Data until. All of it is used."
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
    yield from release_warnings(question)


def notes(question: Question, said: Sequence[str]) -> Iterator[str]:
    yield from release_notes(question)
    jumps = (jump_in_words(question, jump) for jump in question.prospect.jumps)
    yield from (words for words in jumps if words not in said)
    if question.prospect.week:
        yield "Weekends are quieter in this log, and are allowed for. Rates are for whole weeks."
    if question.context.tables and (past := question.prospect.record.forecasts):
        ranges = [(central_interval(one.outcomes, question.level), one.came) for one in past]
        held = sum(low <= came <= high for (low, _, high), came in ranges)
        made = counted(len(past), f"earlier {percent(question.level)} forecast")
        yield f"Of {made} on this log, {held} held."


def defaults(question: Question) -> dict[str, str]:
    say, history = question.say, question.history
    ahead = say.moment(history.now + question.horizon)
    found = {
        "horizon": ahead if say.calendar else say.length(question.horizon),
        "until": say.moment(history.now) if say.calendar else say.length(history.now),
    }
    if history.labelled:
        found["release"] = history.release.name if history.release else "all together"
    if history.day is not None:
        found["released"] = say.moment(history.day)
    return found


def _stale(question: Question) -> Iterator[str]:
    calendar, today = question.say.calendar, question.context.today
    if not (calendar and today):
        return
    last = calendar.last_day(question.history.now)
    days = (today - last).days
    if days > _STALE_DAYS:
        ago = counted(days // 365, "year") if days > 730 else counted(days, "day")
        yield (
            f'The log ends on {day_in_words(last)}, {ago} ago. "Now" here means that day: '
            "for today's outlook, export it again."
        )
