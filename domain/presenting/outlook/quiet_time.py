"""The time without a failure that would get a requirement on a fitted curve met."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

from domain.core.contract import Condition, Context
from domain.core.data import FailureLog
from domain.core.memo import Memo
from domain.core.value import Value
from domain.presenting.outlook.advice import quiet_time
from domain.presenting.outlook.question import Question

Figures = Callable[[FailureLog, Context], Iterable[Value]]
"""The ranges that must all meet the limit, the cheapest first: they are made only as needed."""


def quiet_time_needed(question: Question, condition: Condition, figures: Figures) -> str:
    """Each trial adds a quiet spell to the log and calculates it anew."""
    context, history = question.context, question.history
    # The trials keep their fits apart, so that they do not crowd out those of real logs.
    kept: dict[float, tuple[FailureLog, Memo]] = context.memo.get(
        ("quiet", question.prospect), dict
    )

    def met(wait: float) -> bool:
        if wait not in kept:
            kept[wait] = history.log_at(history.now + wait), Memo()
        log, memo = kept[wait]
        bare = replace(context, plots=False, tables=False, memo=memo)
        return all(map(partial(_meets, condition), figures(log, bare)))

    return quiet_time(question, met)


def _meets(condition: Condition, value: Value) -> bool:
    if value.ends is None or condition.limit is None or value.doubts:
        return False
    low, high = value.ends
    return high <= condition.limit if condition.at_most else low >= condition.limit
