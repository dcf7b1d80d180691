"""Checks on a log of numbers: its order, its observed span, and columns that should agree."""

import math
from collections.abc import Sequence
from itertools import compress, islice
from operator import gt, ne, sub

from sessions.importing.job import Job, plain, quoted
from sessions.importing.numerals import any_number, never_falls, read_numbers, to_number
from sessions.importing.reading import ReadError
from sessions.importing.table import Column, Table


def is_newest_first(values: Sequence[float]) -> bool:
    return len(set(values[:1000])) > 2 and values[0] > values[-1] and never_falls(values[::-1])


def turn_over(table: Table, job: Job) -> Table:
    job.warn("The rows run from the newest to the oldest, and were read from the bottom up.")
    return table.part(slice(None, None, -1))


def first_fall(values: Sequence[float]) -> int | None:
    """The index of the first value that is below the one before it."""
    return next(compress(range(1, len(values)), map(gt, values, islice(values, 1, None))), None)


def require_rising(values: Sequence[float], table: Table, column: Column, hint: str) -> None:
    if (at := first_fall(values)) is not None:
        raise ReadError(
            f"time goes backwards in {column}, from {plain(values[at - 1])} to "
            f"{plain(values[at])}. {hint}",
            table.numbers[at],
        )


def differences(values: Sequence[float]) -> list[float]:
    return list(map(sub, values, [0, *values]))


def running_sum(lengths: Sequence[float], table: Table, column: Column, job: Job) -> list[float]:
    """Points in time from lengths, without the dust that makes 0.1 + 0.2 differ from 0.3."""
    sums: list[float] = []
    total = lost = 0.0
    for chunk in job.chunks(lengths, "Adding up times"):
        for length in chunk:
            before, total = total, total + length
            lost += (before - total) + length if before > length else (length - total) + before
            sums.append(total if total.is_integer() and not lost else float(f"{total + lost:.15g}"))
    if not math.isfinite(sums[-1]):
        at = next(i for i, value in enumerate(sums) if not math.isfinite(value))
        raise ReadError(f"the times in {column} add up to more than can be held", table.numbers[at])
    return sums


def shifted(times: Sequence[float], start: float) -> list[float]:
    return [float(f"{time - start:.15g}") for time in times] if start else list(times)


def read_bound(name: str, job: Job) -> float | None:
    """The option `start` or `end`, for a log whose times are numbers."""
    text = getattr(job.options, name).strip()
    if not text:
        return None
    value = any_number(text)
    if value is None or value < 0:
        raise ReadError(
            f"--{name}: this log has no dates, so {quoted(text)} must be a time, as 120"
        )
    if to_number(text, ",") not in (None, value) and "," in text:
        raise ReadError(f"--{name}: {quoted(text)} is ambiguous; write it without the comma")
    return value


def check_span(start: float | None, end: float | None) -> None:
    if end is not None and end <= (start or 0.0):
        raise ReadError("--end must come after the start of observation")


def read_twin(table: Table, twin: Column, job: Job, rising: bool) -> list[float] | None:
    """A column that is only there to check by. It may have blanks, but no wrong cell."""
    filled = list(map(bool, table.cells(twin)))
    values = read_numbers(
        table if all(filled) else table.keep(filled), twin, job, "rising" if rising else "any"
    )
    if all(filled):
        return values
    blank = [number for number, kept in zip(table.numbers, filled, strict=True) if not kept]
    job.warn(f"Nothing was checked against {twin}, which is empty in {job.name_rows(blank)}.")
    return None


def compare(
    steps: Sequence[float],
    sums: Sequence[float],
    table: Table,
    used: Column,
    twin: Column,
    job: Job,
    flag: str,
) -> None:
    """Say where a column of steps and a column of their running sums disagree."""
    rises = differences(sums)
    slack = None
    wrong = []
    for at in compress(range(len(steps)), map(ne, steps, rises)):
        if slack is None:
            slack = _rounding(steps, sums)
        if abs(steps[at] - rises[at]) > slack + 1e-12 * sums[at]:
            wrong.append(at)
    if not wrong:
        job.explain(f"It agrees with {twin}.")
        return
    at = wrong[0]
    others = f" They differ in {job.name_rows(table.numbers[i] for i in wrong)}." * (len(wrong) > 1)
    job.warn(
        f"Columns {quoted(used.name)} and {quoted(twin.name)} disagree in {job.row_word} "
        f"{table.numbers[at]}: {plain(steps[at])} is stated where the running total rises by "
        f"{plain(rises[at])}.{others} {quoted(used.name)} was used; {flag} {quoted(twin.name)} "
        "uses the other."
    )


def _rounding(steps: Sequence[float], sums: Sequence[float]) -> float:
    """How far two columns may differ only because each was rounded to its printed digits."""

    def last_digit(values: Sequence[float]) -> float:
        return next((10.0**-n for n in range(10) if all(round(v, n) == v for v in values[:200])), 0)

    digits = last_digit(steps), last_digit(sums)
    return 0.0 if digits == (1, 1) else 0.51 * digits[0] + 1.01 * digits[1]
