"""The time without a failure that would get a requirement on a fitted curve met."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

from domain.contract import Condition, Context
from domain.data import FailureLog
from domain.memo import Memo
from domain.outlook.enquiry import Enquiry
from domain.outlook.report.advice import quiet_time
from domain.result import Value

Figures = Callable[[FailureLog, Context], Iterable[Value]]
"""The ranges that must all meet the limit, the cheapest first: they are made only as needed."""


def quiet_time_needed(enquiry: Enquiry, condition: Condition, figures: Figures) -> str:
    """Each trial adds a quiet spell to the log and calculates it anew."""
    context, subject = enquiry.context, enquiry.subject
    # The trials keep their fits apart, so that they do not crowd out those of real logs.
    kept: dict[float, tuple[FailureLog, Memo]] = context.memo.get(("quiet", enquiry.prospect), dict)

    def met(wait: float) -> bool:
        if wait not in kept:
            kept[wait] = subject.log_at(subject.now + wait), Memo()
        log, memo = kept[wait]
        bare = replace(context, plots=False, tables=False, memo=memo)
        return all(map(partial(_meets, condition), figures(log, bare)))

    return quiet_time(enquiry, met)


def _meets(condition: Condition, value: Value) -> bool:
    if value.ends is None or condition.limit is None or value.doubts:
        return False
    low, high = value.ends
    return high <= condition.limit if condition.at_most else low >= condition.limit
