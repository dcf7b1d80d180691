"""The question backwards: how long must testing go on until a target rate stays met?"""

import math
from dataclasses import replace

from domain.core.contract import Context
from domain.core.digits import number
from domain.core.value import RangeKind, Value
from domain.intervals.interval import Interval
from domain.intervals.search.crossing import FallingFormula
from domain.presenting.formulas.values import centres_of


def time_to_target(ceiling: FallingFormula, target: Interval, context: Context) -> Value:
    """From the earliest time at which the target could stay met to the time at which it must.

    `ceiling` is the highest rate from a time on.
    """
    earliest, surely = ceiling.earliest(target), ceiling.latest(target)
    at_centres = replace(ceiling, parameters=centres_of(ceiling.parameters))
    if ceiling.floor:
        at_centres = replace(at_centres, floor=Interval(ceiling.floor.centre))
    usual = at_centres.latest(Interval(target.centre))
    return Value(
        "time_to_target",
        "Time to target",
        min(max(usual, earliest), surely),
        earliest,
        surely,
        RangeKind.GUARANTEED,
        unit=context.unit,
        text="never" if earliest == math.inf else "",
        headline=True,
        says=_in_words(earliest, surely, ceiling.floor, context),
    )


def _in_words(earliest: float, surely: float, floor: Interval | None, context: Context) -> str:
    why = f": the rate only falls to {floor}" if floor else ""
    soonest = f"{number(earliest, rounding='down')} {context.unit}"
    if earliest == math.inf:
        return f"The target is never met{why}."
    if surely == math.inf:
        return f"The target could be met after {soonest}, but may never be{why}."
    if surely == 0:
        return "The target is met from the start, and stays met."
    latest = f"{number(surely, rounding='up')} {context.unit}"
    if earliest > 0.9999 * surely:
        return f"The target takes {latest} of testing."
    return f"The target takes {number(earliest, rounding='down')} to {latest} of testing."
