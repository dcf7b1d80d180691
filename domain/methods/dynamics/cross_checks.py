"""What a log says of the curve's figures: the outlook's range of each, and the test of fit."""

from dataclasses import replace

from domain.core.contract import Arguments, Context
from domain.core.data import FailureLog
from domain.core.value import Value
from domain.curves.goodness_of_fit import GoodnessOfFit
from domain.inputs.shared import read_target
from domain.methods.dynamics.fit import LEVEL
from domain.presenting.outlook.outlook import Outlook
from domain.presenting.values import statistic


def outlook_of(log: FailureLog, arguments: Arguments, context: Context) -> Outlook:
    target = read_target(arguments)
    rate = float(target.centre) if target else None
    return Outlook(log, context, LEVEL, target_rate=rate, development=arguments["development"])


def cross_checks(outlook: Outlook, arguments: Arguments, name: str) -> tuple[Value, ...]:
    """None where the outlook has no word on it. A range of times is checked at its ends."""
    check, now, times = outlook.check, outlook.log.end, [outlook.log.end]
    if arguments["t"]:
        times = sorted({float(arguments["t"].lo), float(arguments["t"].hi)})
    match name:
        case "f0":
            return (check.total(),)
        case "remaining":
            return tuple(map(check.remaining_at, times))
        case "found" | "found_discrete":
            return tuple(map(check.found_by, times))
        case "intensity" if times[0] >= now:
            return tuple(check.rate(time - now) for time in times)
        case "kth_time" | "kth_time_discrete":
            return (check.moment_of_failure(arguments["k"]),)
        case "time_until":
            ends = arguments["left"].floats()
            return tuple(_by_now(check.moment_of_remaining(left), now) for left in ends)
        case "time_to_target":
            target = read_target(arguments)
            assert target is not None
            return (_by_now(check.moment_of_rate(float(target.lo)), now),)
    return ()


def p_value(test: GoodnessOfFit | None) -> Value:
    figure = test.p_value if test else None
    return statistic("p_value", "Fit p (poor under 0.05)", figure)


def _by_now(check: Value, now: float) -> Value:
    """The outlook cannot say how long ago something came true, only that it has."""
    if check.low == now:
        return replace(check, low=0.0)
    return check
