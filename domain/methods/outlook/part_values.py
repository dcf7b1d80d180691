"""The figures of one part, such as `open[Blocker]`, and what a pass on them must also allow for."""

from dataclasses import replace

import numpy as np

from domain.core.errors import InputError, suggestion
from domain.core.value import Covers, Doubt, Value, name_and_part
from domain.forecast import Forecast, Part, Parts, recent_length
from domain.methods.outlook import values
from domain.numerics.arrays import Floats
from domain.presenting.grammar import uncapitalised
from domain.presenting.numbers import whole, with_range
from domain.presenting.outlook.doubts import release_doubts
from domain.presenting.outlook.question import Question
from domain.presenting.outlook.values import failures_ahead
from domain.presenting.values import recorded

FIGURES = ("forecast", "open", "open_now", "recent")
_OF_OPEN_BUGS = ("open", "open_now")
_LEAST_LAPSED = 4  # bugs


def narrowed(question: Question, typed: str) -> Question:
    """To one part, or to several with `;` between them. A label may have a `;` of its own."""
    try:
        return replace(question, forecast=Parts.of(question.forecast).find(typed, or_other=True))
    except InputError as error:
        first, _, rest = typed.strip("; ").partition(";")
        if not rest:
            raise InputError(error.reason, "part") from None
    return narrowed(narrowed(question, first), rest)


def asked_value(question: Question, name: str) -> Value:
    """By a name such as `open[Blocker]`. Raises `InputError`."""
    figure, label = name_and_part(name)
    if figure not in FIGURES:
        hint = suggestion(figure, FIGURES) or f" They have {', '.join(FIGURES)}."
        raise InputError(f'parts have no value "{figure}".{hint}')
    part = Parts.of(question.forecast).find(label)
    of_part = replace(question, forecast=part)
    value, says = figure_of(of_part, figure), ""
    if figure == "open" and part.backlog:
        value = _with_release_day(of_part, value)
        later = with_range(value.value or 0, value.low or 0, value.high or 0)
        says = f"{whole(part.backlog.now)} now; {later} {value.when}"
    nouns, rest = f"{part.name} {question.say.nouns}", value.label.partition(" ")[2]
    words = f"{nouns} {uncapitalised(value.label) if figure in _OF_OPEN_BUGS else rest}"
    return replace(value, name=name, label=words, headline=False, says=says, about=question.about)


def figure_of(question: Question, figure: str) -> Value:
    """One of FIGURES, with its checks."""
    return checked(question, _unchecked(question, figure))


def checked(question: Question, value: Value) -> Value:
    """A part is not clean because its bugs have no label, nor a release by the log's split."""
    for part in question.parts:
        if part.column.name == "release":
            value = _with_own_outlook(question, part, value)
        elif unlabelled := unlabelled_beside(part):
            value = _with_unlabelled(question, unlabelled, value)
    return value


def unlabelled_beside(part: Part) -> Part | None:
    """The bugs that may be its own: any with no severity, or with no component if that is new."""
    unlabelled = Parts.of(part.whole).by(part.column.name).unlabelled
    if unlabelled is None or set(unlabelled.places) >= set(part.places):
        return None
    if part.column.name == "severity":
        return unlabelled
    column, recent = part.column, unlabelled.recent
    lately = recent / max(column.by_period[:, -1].sum(), 1)
    usually = column.found[unlabelled.places].sum() / max(column.found.sum(), 1)
    # Halfway from the usual share to all of them.
    return unlabelled if recent >= _LEAST_LAPSED and lately > (1 + usually) / 2 else None


def to_label(question: Question, figure: str) -> str:
    """The advice that goes with such bugs, if there are any."""
    for part in question.parts:
        unlabelled = unlabelled_beside(part) if part.column.name != "release" else None
        if unlabelled and (count := _waiting(unlabelled, figure)):
            state = "open" if figure in _OF_OPEN_BUGS else "recent"
            return f"Give a {part.column.name} to {question.say.count(count, state)} with none."
    return ""


def _unchecked(question: Question, figure: str) -> Value:
    forecast, say = question.forecast, question.say
    if figure == "forecast":
        return failures_ahead(question)
    if figure == "recent" and isinstance(forecast, Part):
        length = recent_length(question.whole.history)
        label = f"{say.nouns.capitalize()} in the last {say.length(length, 2)}"
        return recorded("recent", label, forecast.recent).doubted(*release_doubts(question))
    if forecast.backlog is None:
        raise InputError(f'"{figure}" needs a log that says when each {say.noun} was closed')
    if figure == "open":
        return values.open_later(question, forecast.backlog)
    return values.open_now(question, forecast.backlog)


def _waiting(unlabelled: Part, figure: str) -> int:
    """Those that someone could label today."""
    if figure in _OF_OPEN_BUGS:
        return int(unlabelled.column.open_now[unlabelled.places].sum())
    return unlabelled.recent


def _with_unlabelled(question: Question, unlabelled: Part, value: Value) -> Value:
    """At worst they are all the part's. No more of them are counted than there are today."""
    column, say = unlabelled.column.name, question.say
    if value.name not in FIGURES:
        count = max(_waiting(unlabelled, "open"), unlabelled.recent)
        if not count or Covers.RECORD in value.covers:
            return value
        text = f"{say.count(count)} with no {column} may belong here too"
        return value.doubted(Doubt("unlabelled-bugs", text, f"Give them a {column}."))
    count = _waiting(unlabelled, value.name)
    if not count:
        return value
    theirs = _unchecked(replace(question, forecast=unlabelled), value.name)
    label = f"adding {whole(count)} with no {column}"
    base = value.cross_checks[-1] if value.cross_checks else value
    check = replace(base, label=label, cross_checks=(), doubts=(), says="", headline=False)
    if value.outcomes:
        samples: Floats = np.array(base.outcomes) + np.minimum(theirs.outcomes, count)
        low, middle, high = question.interval(samples)
        check = replace(check, value=middle, low=low, high=high, outcomes=tuple(samples.tolist()))
    else:
        check = replace(check, value=(base.value or 0) + count)
    return replace(value, cross_checks=(*value.cross_checks, check))


def _with_release_day(question: Question, value: Value) -> Value:
    """A blocker that is closed some weeks after release day was still shipped."""
    wait = question.wait_for_release
    if wait is None or wait >= question.horizon * (1 - 1e-9):
        return value
    on_the_day = figure_of(replace(question, horizon=wait), "open")
    *_, highest = on_the_day, *on_the_day.cross_checks
    check = replace(highest, label="release day", cross_checks=(), says="", headline=False)
    return replace(value, cross_checks=(*value.cross_checks, check))


def _with_own_outlook(question: Question, part: Part, value: Value) -> Value:
    """A share of the whole log knows nothing of the release's day, or of its age."""
    history = question.whole.history
    if len(part.places) > 1 or not part.column.labels[part.places[0]]:
        return value
    dates = [(one.name, one.day) for one in history.releases if one.day is not None]
    own = Forecast.of(question.log, question.context, question.until, part.name, dates)
    for other in question.parts:
        if other is not part:
            own = Parts.of(own).find(f"{other.column.name}={other.name}", or_other=True)
    asked = replace(question, forecast=own)
    if value.name not in FIGURES:
        remedy = f"Set Release to {part.name}, and clear Only part."
        return value.doubted(Doubt("split-release", "this is only a share of the log", remedy))
    if not value.outcomes:
        return value.doubted(*release_doubts(asked))
    check = replace(_unchecked(asked, value.name), label="its own outlook", says="", headline=False)
    return replace(value, cross_checks=(*value.cross_checks, check))
