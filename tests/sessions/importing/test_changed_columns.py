"""Renamed, shuffled and added columns give the same data or a question, and never other data."""

import random
from datetime import datetime, timedelta
from itertools import accumulate

import pytest

from domain.core.data import FailureCounts, FailureTimes, Stages
from sessions.importing import ReadError, read_text

MIDNIGHT = datetime(2024, 3, 4)
NAMES = ["alpha", "b", "Spalte", "colonne", "kolumna", "x", "zq", "v", "数据", "Wert", "foo"]


def _falling(rng, size):
    return [max(0, round(rng.gauss(14 * 0.9**week, 3))) + (week == 0) for week in range(size)]


def _gaps(rng, size):
    return [1 + int(rng.expovariate(1 / (90 * 1.1**n))) for n in range(size)]


def _numbers(size):
    return list(range(1, size + 1))


def counts(rng, size):
    found = _falling(rng, size)
    return {"Week": _numbers(size), "Defects found": found}, FailureCounts(_numbers(size), found)


def totals(rng, size):
    found = _falling(rng, size)
    ends = [40 * week for week in _numbers(size)]
    return {"Hours": ends, "Total bugs": list(accumulate(found))}, FailureCounts(ends, found)


def sfrat_counts(rng, size):
    found = _falling(rng, size)
    columns = {"T": _numbers(size), "FC": found, "CFC": list(accumulate(found))}
    return columns, FailureCounts(_numbers(size), found)


def sfrat_times(rng, size):
    gaps = _gaps(rng, size)
    times = list(accumulate(gaps))
    return {"FN": _numbers(size), "IF": gaps, "FT": times}, FailureTimes(times, times[-1])


def times(rng, size):
    columns, data = sfrat_times(rng, size)
    return {"Failure time": columns["FT"]}, data


def gaps(rng, size):
    columns, data = sfrat_times(rng, size)
    return {"No": columns["FN"], "Time between failures": columns["IF"]}, data


def tracker(rng, size):
    hours = [1 + hour for hour in sorted(rng.sample(range(2000), size))]
    hours = [hour - hours[0] + 9 for hour in hours]
    created = [MIDNIGHT + timedelta(hours=hour) for hour in hours]
    later = [[at + timedelta(hours=rng.randint(1, 900)) for at in created] for _ in range(2)]
    columns = {
        "Issue key": [f"PAY-{number}" for number in _numbers(size)],
        "Created": created,
        "Updated": later[0],
        "Resolved": [at if rng.random() < 0.7 else "" for at in later[1]],
    }
    return columns, FailureTimes([hour / 24 for hour in hours], hours[-1] / 24)


def dated_counts(rng, size):
    found = _falling(rng, size)
    days = [(MIDNIGHT + timedelta(weeks=week)).date() for week in range(size)]
    return {"Date": days, "Bugs": found}, FailureCounts(_numbers(size), found)


def stages(rng, size):
    tests, failed = [rng.randint(40, 90) for _ in range(size)], _falling(rng, size)
    return {"tests": tests, "failures": failed}, Stages(tests, failed)


OTHERS = {
    "Notes": lambda rng, row: rng.choice(["", "slow start", "see the log"]),
    "Owner": lambda rng, row: rng.choice(["north", "south"]),
    "Site": lambda rng, row: 7,
    "Row": lambda rng, row: row + 1,
    "Score": lambda rng, row: rng.randint(0, 40),
    "Share": lambda rng, row: round(rng.random(), 2),
    "Serial": lambda rng, row: rng.randint(10_000, 99_999),
}
LOGS = [counts, totals, sfrat_counts, sfrat_times, times, gaps, tracker, dated_counts, stages]


def changed(columns, rng, renamed):
    size = len(next(iter(columns.values())))
    added = rng.sample(list(OTHERS), rng.choice([0, 0, 1, 2, 3]))
    pairs = [*columns.items(), *((n, [OTHERS[n](rng, row) for row in range(size)]) for n in added)]
    fresh = iter(rng.sample(NAMES, len(pairs)))
    pairs = [(next(fresh) if rng.random() < renamed else name, cells) for name, cells in pairs]
    rng.shuffle(pairs)
    rows = zip(*([name, *cells] for name, cells in pairs), strict=True)
    return "\n".join(",".join(map(str, row)) for row in rows)


def outcomes(log, renamed, seeds):
    for seed in seeds:
        rng = random.Random(seed)
        columns, data = log(rng, rng.randint(8, 24))
        text = changed(columns, rng, renamed)
        try:
            yield text, (read_text(text).data), data
        except ReadError as error:
            yield text, error, data


@pytest.mark.parametrize("log", LOGS)
def test_known_names_read_the_same_in_any_order_and_company(log):
    for text, got, data in outcomes(log, 0, range(12)):
        assert got == data, text


@pytest.mark.parametrize("log", LOGS)
@pytest.mark.parametrize("renamed", [0.5, 1])
def test_other_names_give_the_same_data_or_a_question(log, renamed):
    for text, got, data in outcomes(log, renamed, range(20)):
        assert got.advice if isinstance(got, ReadError) else got == data, text
