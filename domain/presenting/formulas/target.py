"""The question backwards: how long must testing go on until a target intensity stays met?"""

import math
from collections.abc import Sequence
from dataclasses import replace

from domain.core.contract import POSITIVE, Arguments, Context, Input, Kind
from domain.core.digits import number
from domain.core.errors import InputError
from domain.core.timescale import Measure
from domain.core.value import RangeKind, Value
from domain.intervals.interval import Interval
from domain.intervals.search.budget import BUDGET
from domain.intervals.search.range_search import search_along
from domain.presenting.formulas.estimate import Estimate

TARGET_INPUTS = (
    Input(
        "target_intensity",
        "Target rate",
        "a rate such as 2 a week; gives the testing time to reach it",
        Kind.RANGE,
        POSITIVE,
        required=False,
        measure=Measure.RATE,
        blank="no target",
        answer="time_to_target",
    ),
    Input(
        "target_mttf",
        "Target MTTF",
        "mean time to failure to reach, in place of a target rate",
        Kind.RANGE,
        POSITIVE,
        required=False,
        measure=Measure.DURATION,
        rare=True,
        blank="no target",
        answer="time_to_target",
    ),
)

_SECTIONS = 16
_ROUNDS = 5  # each cuts the bracket sixteenfold
_ALL_TIMES = (0.0, *(4.0**power for power in range(-20, 31)))  # times the model's own time scale


def read_target(arguments: Arguments) -> Interval | None:
    intensity: Interval | None = arguments["target_intensity"]
    mttf: Interval | None = arguments["target_mttf"]
    if intensity and mttf:
        raise InputError("give a target rate or a target MTTF, not both", "target_mttf")
    return 1 / mttf if mttf else intensity


def time_to_target(
    ceiling: Estimate, target: Interval, scale: float, floor: Interval | None, context: Context
) -> tuple[Value, str]:
    """From the earliest time at which the target could stay met to the time at which it must.

    `ceiling` is the highest intensity from a time on, its last input, so it never rises. `floor`
    is an intensity that is approached and never reached.
    """

    def crossing(box: list[Interval], side: int, level: Interval, least: Interval | None) -> float:
        end = level.hi if side == 0 else level.lo
        if _is_met_at_once(ceiling, box, side, Interval(end)):
            return 0.0
        if least and end <= (least.lo, least.hi)[side]:
            return math.inf
        return _bracket(ceiling, box, side, Interval(end).floats()[1 - side], scale)[side]

    earliest = crossing(ceiling.box, 0, target, floor)
    surely = crossing(ceiling.box, 1, target, floor)
    usual = crossing(ceiling.centres, 1, Interval(target.centre), floor and Interval(floor.centre))
    value = Value(
        "time_to_target",
        "Time to target",
        min(max(usual, earliest), surely),
        earliest,
        surely,
        RangeKind.GUARANTEED,
        unit=context.unit,
        text="never" if earliest == math.inf else "",
        headline=True,
        says=_in_words(earliest, surely, floor, context),
    )
    return value, value.says


def _is_met_at_once(ceiling: Estimate, box: list[Interval], side: int, level: Interval) -> bool:
    """Decimal arithmetic settles a target that equals the starting intensity exactly."""
    inputs = [*(("", x) for x in box[:-1]), ("", Interval(0))]
    start = replace(ceiling, inputs=inputs).value("intensity", "").interval
    assert start is not None
    return (start.lo, start.hi)[side] <= level.lo


def _bracket(
    ceiling: Estimate, box: list[Interval], side: int, level: float, scale: float
) -> tuple[float, float]:
    """Times at which this side's bound was seen above the level, and at or below it."""
    effort = replace(ceiling.effort, tolerance=1e-4, relative=True, budget=BUDGET // 10)
    times: Sequence[float] = [min(scale * time, 1e308) for time in _ALL_TIMES]
    before, after = 0.0, math.inf
    for _ in range(_ROUNDS + 1):
        bound = search_along(ceiling.formula, box, len(box) - 1, times, effort)[side]
        # The true ceiling never rises, so either end stays valid whatever slack the bounds have.
        after = min([after, *(t for t, y in zip(times, bound, strict=True) if y <= level)])
        before = max([before, *(t for t in times if t < after)])
        if after in (0, math.inf):
            break
        times = [before + (after - before) * i / _SECTIONS for i in range(1, _SECTIONS)]
    return before, after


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
