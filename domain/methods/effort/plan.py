"""A typed plan of further effort: `hours=40 40 20; reviews=2`, or `hours=40 for 3 weeks`."""

import math
import re
from dataclasses import dataclass

import numpy as np

from domain.core.errors import InputError
from domain.core.timescale import Measure, Timescale
from domain.inputs.typed_times import read_time
from domain.intervals.expressions.literals import read_range
from domain.intervals.expressions.parser import MAX_LENGTH
from domain.methods.effort.design import Columns, EffortLog
from domain.methods.effort.selection import column_named
from domain.numerics.arrays import Floats

MOST_PERIODS = 500

_LARGEST = 1e100
_LENGTH = re.compile(r"(?:^|\bfor\s|(?<=;))\s*(\d[\d.]*)\s*([^\W\d_]+)$")
_NUMBERS = re.compile(r"(?:[\s;,]*[-+]?\.?\d[\d.,]*(?:[eE][-+]?\d+)?(?=[\s;,]|$))*[\s;,]*")


@dataclass(frozen=True, eq=False)
class Plan:
    efforts: Floats  # periods by all of the log's columns
    given: Columns  # the others go on at their usual amounts


def usual_effort(log: EffortLog, periods: int) -> Floats:
    """As in the last third of the log, on average. A running total runs on."""
    recent = log.efforts[-max(math.ceil(log.periods / 3), 3) :]
    efforts = np.tile(recent.mean(axis=0), (periods, 1))
    for column in filter(log.is_running_total, range(len(log.names))):
        pace = np.diff(recent[:, column]).mean()
        efforts[:, column] = recent[-1, column] + pace * np.arange(1, periods + 1)
    return efforts


def read_plan(
    text: str | None, log: EffortLog, order: Columns | None, timescale: Timescale, period: float
) -> Plan:
    """`order` is the columns that amounts without names stand for, where that is clear."""
    if not text:
        return Plan(usual_effort(log, min(math.ceil(log.periods / 5), MOST_PERIODS)), ())
    try:
        if len(text) > MAX_LENGTH:
            raise InputError(f"too long: the limit is {MAX_LENGTH:,} characters")
        text, periods = _length(text, timescale, period)
        amounts = _named(text, log) if "=" in text else _unnamed(text, log, order)
        return _filled(amounts, periods, log)
    except InputError as error:
        raise InputError(error.reason, "plan") from None


def _length(text: str, timescale: Timescale, period: float) -> tuple[str, int | None]:
    """The text without a closing "for 3 weeks", and so many periods."""
    match = _LENGTH.search(text)
    if not match:
        return text, None
    if match[2].lower() in ("period", "periods"):
        periods = _amount(match[1])
    elif time := read_time(f"{match[1]} {match[2]}", Measure.DURATION, timescale):
        periods = float(time.centre) / period
    else:
        raise InputError(f'cannot read "{match[0].strip()}": type a length such as for 3 periods')
    if not 0.5 < periods < MOST_PERIODS + 0.5:
        raise InputError(f"must be 1 to {MOST_PERIODS} of the log's periods long")
    return text[: match.start()], round(periods)


def _named(text: str, log: EffortLog) -> dict[int, list[float]]:
    """Between two = stand the amounts of one column, and then the name of the next."""
    amounts: dict[int, list[float]] = {}
    name, *parts = text.split("=")
    for place, part in enumerate(parts, 1):
        column = column_named(log, name.strip(), "plan")
        numbers = _NUMBERS.match(part)
        end = numbers.end() if numbers and place < len(parts) else len(part)
        typed = _amounts(part[:end])
        if not typed:
            raise InputError(f"give {log.names[column]} an amount, as in {_example(log)}")
        amounts.setdefault(column, []).extend(typed)
        name = part[end:]
    return amounts


def _unnamed(text: str, log: EffortLog, order: Columns | None) -> dict[int, list[float]]:
    rows = [row for row in map(_amounts, text.split(";")) if row]
    if not rows:
        return {}
    if not order:
        raise InputError(f"say which effort it is, as in {_example(log)}")
    flat = [amount for row in rows for amount in row]
    if len(order) > 1 and len(flat) != len(order) and {len(row) for row in rows} != {len(order)}:
        names = ", ".join(log.named(order))
        raise InputError(f"give each period an amount for each of {names}, or type {_example(log)}")
    return {column: flat[place :: len(order)] for place, column in enumerate(order)}


def _amounts(text: str) -> list[float]:
    """One comma between digits is a decimal mark, as it is everywhere."""
    words: list[str] = []
    for word in re.split(r"[\s;]+", text):
        bare = word.strip(",")
        if bare.count(",") > 1:
            words += bare.split(",")
        else:
            words.append(bare)
    return [_amount(word) for word in words if word]


def _amount(word: str) -> float:
    amount = read_range(word)
    if amount is None or not amount.is_thin or abs(amount.centre) > _LARGEST:
        raise InputError(f'cannot read "{word[:40]}" as an amount of effort: type a plain number')
    return float(amount.centre)


def _filled(amounts: dict[int, list[float]], periods: int | None, log: EffortLog) -> Plan:
    periods = periods or max(map(len, amounts.values()), default=0)
    if not 0 < periods <= MOST_PERIODS:
        raise InputError(f"must have 1 to {MOST_PERIODS} periods, as in {_example(log)}")
    efforts = usual_effort(log, periods)
    for column, typed in amounts.items():
        name = log.names[column]
        if len(typed) not in (1, periods):
            raise InputError(f"{name} has {len(typed)} amounts: give one, or all {periods}")
        if min(typed) < 0 <= log.efforts[:, column].min():
            raise InputError(f"{name} cannot be below 0")
        efforts[:, column] = typed
    return Plan(efforts, tuple(amounts))


def _example(log: EffortLog) -> str:
    return f"{log.names[0]}=10 for 3 periods"
