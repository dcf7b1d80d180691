"""The day that a limit on a part's open bugs is judged on. Such limits are about shipping.

While release day is ahead, it is that day. If a horizon is given too, they must hold on both.
"""

from dataclasses import replace

from domain.core.value import Value, name_and_part
from domain.methods.outlook.part_values import about_label, figure_of
from domain.presenting.grammar import joined
from domain.presenting.outlook.question import Question


def question_for(question: Question, name: str, has_horizon: bool) -> Question:
    """With the horizon that the value of this name is given for."""
    figure, label = name_and_part(name)
    if has_horizon or figure != "open" or not label:
        return question
    wait = about_label(question, label).wait_for_release
    return question if wait is None else replace(question, horizon=wait)


def with_release_day(question: Question, value: Value) -> Value:
    """A blocker that is closed some weeks after release day was still shipped."""
    figure, label = name_and_part(value.name)
    if figure != "open":
        return value
    own = about_label(question, label) if label else question
    wait = own.wait_for_release
    if wait is None or wait == question.horizon:
        return value
    on_the_day = figure_of(replace(own, horizon=wait), "open")
    checks = [replace(on_the_day, label="release day", cross_checks=(), says="", headline=False)]
    for check in on_the_day.cross_checks:
        checks.append(replace(check, label=joined("release day", check.label, by=", ")))
    return replace(value, cross_checks=(*value.cross_checks, *checks))
