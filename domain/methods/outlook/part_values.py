"""The figures of one part, such as `open[Blocker]`, with the checks that a pass must also meet."""

from dataclasses import replace

from domain.core.errors import InputError, suggestion
from domain.core.value import Value, name_and_part
from domain.forecast import Forecast, Part, Parts, recent_length
from domain.methods.outlook import values
from domain.methods.outlook.unlabelled import with_unlabelled
from domain.presenting.grammar import uncapitalised
from domain.presenting.numbers import whole, with_range
from domain.presenting.outlook.doubts import release_doubts
from domain.presenting.outlook.question import Question
from domain.presenting.outlook.values import failures_ahead
from domain.presenting.values import recorded

FIGURES = ("forecast", "open", "open_now", "recent")


def only_part(question: Question, typed: str) -> Question:
    """By the input `part`: one label, or several with `;` between them."""
    try:  # a label may have a `;` of its own
        part = Parts.of(question.forecast).find(typed, or_other=True)
    except InputError as error:
        first, _, rest = typed.strip("; ").partition(";")
        if not rest:
            raise InputError(error.reason, "part") from None
        return only_part(only_part(question, first), rest)
    if part.column.name == "release":
        raise InputError(f"{part.name} is a release: put it in Release", "part")
    return replace(question, forecast=part)


def about_label(question: Question, label: str) -> Question:
    """The same question about what the brackets of a requirement name."""
    part = Parts.of(question.forecast).find(label)
    if part.column.name == "release" and part.column.labels[part.places[0]]:
        return about_release(question, part.name)
    return replace(question, forecast=part)


def about_release(question: Question, name: str) -> Question:
    """A release has its own outlook, which knows of its age and its day. Parts stay as they are."""
    dates = question.release_dates
    forecast = Forecast.of(
        question.log, question.context, question.until, name, dates, question.development
    )
    for part in question.parts:
        forecast = Parts.of(forecast).by(part.column.name).like(part)
    return replace(question, forecast=forecast)


def asked_value(question: Question, name: str) -> Value:
    """By a name such as `open[Blocker]`, at the question's horizon. Raises `InputError`."""
    figure, label = name_and_part(name)
    if figure not in FIGURES:
        hint = suggestion(figure, FIGURES) or f" They have {', '.join(FIGURES)}."
        raise InputError(f'parts have no value "{figure}".{hint}')
    own = about_label(question, label)
    value, says = figure_of(own, figure), ""
    if figure == "open" and own.forecast.backlog:
        later = with_range(value.value or 0, value.low or 0, value.high or 0)
        says = f"{whole(own.forecast.backlog.now)} now; {later} {value.when}"
    words = f"{Parts.of(question.forecast).find(label).name} {uncapitalised(value.label)}"
    return replace(value, name=name, label=words, headline=False, says=says, about=question.about)


def figure_of(question: Question, figure: str) -> Value:
    """One of FIGURES."""
    return with_unlabelled(question, _alone(question, figure))


def _alone(question: Question, figure: str) -> Value:
    forecast, say = question.forecast, question.say
    if figure == "forecast":
        return failures_ahead(question)
    if figure == "recent":
        history, length = question.history, recent_length(question.whole.history)
        count = round(history.failures - float(history.total(history.now - length)))
        if isinstance(forecast, Part):  # as its row has it
            count = forecast.recent
        label = f"{say.nouns.capitalize()} in the last {say.length(length, 2)}"
        return recorded("recent", label, count).doubted(*release_doubts(question))
    if forecast.backlog is None:
        raise InputError(f'"{figure}" needs a log that says when each {say.noun} was closed')
    if figure == "open":
        return values.open_later(question, forecast.backlog)
    return values.open_now(question, forecast.backlog)
