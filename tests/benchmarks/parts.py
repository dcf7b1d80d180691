"""How well the parts' ranges hold, beside filtering the log to each part; and how often one is
marked. The speed of parts is in `tests.benchmarks.app`.

python -m tests.benchmarks.parts FOLDER
"""

import csv
import sys
from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import cache
from itertools import product
from pathlib import Path
from unittest.mock import patch

import numpy as np

from domain import Calendar, Context, FailureTimes
from domain.core.data import known_at
from domain.forecast import Forecast, Parts
from domain.forecast.parts.shares import SHIPPED
from domain.numerics.sampling import central_interval, sample_median
from tests.domain.forecast.made_up import labelled, zipf
from tests.training.scoring import Scores, show

FIRST_CUT, QUARTER = 156 * 7, 91  # days
# Only five projects have severities, and a few bursts of blockers would decide a sparser score.
SPACINGS = {"component": 23 * 7, "severity": 6 * 7}
HADOOP = ("hadoop", "hdfs", "mapreduce", "yarn")  # they are left out together
GRAVE = ("Blocker", "Critical", "Major", "Minor")
SIMULATIONS = 200
# What is scored: the column, the figure, and the days ahead.
QUESTIONS = {
    "New bugs in 13 weeks, the five busiest components": ("component", "new", 91),
    "Open bugs in 4 weeks, by severity": ("severity", "open", 28),
    "Open bugs in 13 weeks, by severity": ("severity", "open", 91),
}
CHOICES = {"short_memory": (30, 45, 60), "drift": (0.15, 0.25, 0.35, 0.5), "scatter": (0.8, 1.5)}


@dataclass(frozen=True, eq=False)
class Cut:
    family: str
    log: FailureTimes  # all of it
    forecast: Forecast  # of what was known at the cut

    def came(self, column, label, figure, days):
        now, log = self.forecast.history.now, self.log
        labels = {"component": log.components, "severity": log.severities}
        times = np.array(log.times)
        own = (np.array(labels[column]) == label) & (times <= now + days)
        if figure == "new":
            return int(np.sum(own & (times > now)))
        return int(np.sum(own & (np.array(log.closed) > now + days)))


def read(path):
    with path.open(newline="") as file:
        rows = sorted(csv.DictReader(file), key=lambda row: row["created"])
    first = datetime.fromisoformat(rows[0]["created"][:10])
    calendar = Calendar(first - timedelta(first.weekday()))

    def times(name):
        texts = (row[name] for row in rows)
        return [calendar.time(datetime.fromisoformat(x)) if x else np.inf for x in texts]

    def labels(name):
        return [row[name] for row in rows] if name in rows[0] else None

    found = times("created")
    closed = np.maximum(times("resolved"), found) if "resolved" in rows[0] else None
    texts = {"components": labels("component"), "severities": labels("priority")}
    return FailureTimes(found, found[-1], calendar, closed, **texts)


@cache
def cuts(folder, column):
    """Mondays of the projects whose bugs have that column."""
    paths = [path for path in sorted((folder / "living").glob("*.csv")) if path.stem != "index"]
    found = []
    for path in paths:
        log, family = read(path), "hadoop" if path.stem in HADOOP else path.stem
        for day in range(FIRST_CUT, int(log.end) - QUARTER, SPACINGS[column]):
            known = known_at(log, day)
            forecast = Forecast.of(known, Context("days"), development="ongoing")
            is_lively = sum(time > day - 364 for time in known.times) >= 13
            if is_lively and column in Parts.of(forecast).columns:
                found.append(Cut(family, log, forecast))
    return found


def samples(forecast, figure, days):
    return forecast.paths.failures(days) if figure == "new" else forecast.backlog.at(days)


def scored(cut, column, figure, days, labels, forecast_of):
    rows = []
    for label in labels:
        low, _, high = central_interval(samples(forecast_of(label), figure, days), 0.9)
        rows.append((low, high, cut.came(column, label, figure, days)))
    return rows


def ranges(folder, column, figure, days):
    """Each family is scored with the choice of constants that does best on the others."""
    choices = [dict(zip(CHOICES, values, strict=True)) for values in product(*CHOICES.values())]
    rows = defaultdict(lambda: defaultdict(list))  # by method, and then by family
    for cut in cuts(folder, column):
        split = Parts.of(cut.forecast).by(column)
        labels = split.labels[:5] if column != "severity" else set(GRAVE) & set(split.labels)
        asked = cut, column, figure, days, labels
        rows["as shipped"][cut.family] += scored(*asked, split.part)
        rows["filtering to the part"][cut.family] += scored(
            *asked, lambda label, split=split: Forecast(split.part(label).history, "ongoing")
        )
        for place, choice in enumerate(choices):
            with patch.dict(SHIPPED, {column: replace(SHIPPED[column], **choice)}):
                rows[place][cut.family] += scored(*asked, Parts(cut.forecast).by(column).part)

    def total(by_family, without=None):
        scores = Scores()
        for row in (row for name, own in by_family.items() if name != without for row in own):
            scores.add("", *row)
        return scores

    left_out = {}
    for family in rows["as shipped"]:
        best = min(range(len(choices)), key=lambda place: total(rows[place], family).total[2])
        left_out[family] = rows[best][family]
    methods = {name: rows[name] for name in ("as shipped", "filtering to the part")}
    show({name: total(own) for name, own in {"projects left out": left_out, **methods}.items()})


def agreement(folder):
    print("The rows' medians added up, over the whole's: 5%, 50% and 95% of the cuts")
    for column, figure, days in QUESTIONS.values():
        ratios = []
        for cut in cuts(folder, column):
            split = Parts.of(cut.forecast).by(column)
            parts = (samples(part, figure, days) for part in (*split.named, *split.rest))
            whole = sample_median(samples(cut.forecast, figure, days))
            if whole >= 20:
                ratios.append(sum(map(sample_median, parts)) / whole)
        print(
            f"  {figure} in {days} days by {column}:",
            np.quantile(ratios, (0.05, 0.5, 0.95)).round(2),
        )


def limits_together(folder):
    """Each limit is at the upper end of its range, where a pass is likeliest to be wrong."""
    chances, held = [], []
    for cut in cuts(folder, "severity"):
        split, holds, did_hold = Parts.of(cut.forecast).by("severity"), True, True
        for label in set(GRAVE[:2]) & set(split.labels):
            outcomes = split.part(label).backlog.at(28)
            limit = central_interval(outcomes, 0.9)[2]
            holds = holds & (outcomes <= limit)
            did_hold &= cut.came("severity", label, "open", 28) <= limit
        chances.append(np.mean(holds))
        held.append(did_hold)
    print(f"Limits on Blocker and Critical that only just pass, 4 weeks ahead, at {len(held)} cuts")
    print(
        f"  said to hold together {np.mean(chances):.0%} of the time, and did {np.mean(held):.0%}"
    )


def marked(forecast):
    split = Parts.of(forecast).by("component")
    return [part for part in split.named if part.is_marked]


def marks(folder):
    steady, falling = np.full(365, 6.0), 20 * np.exp(-np.arange(200) / 90)
    print(f"Simulated logs on which chance alone marks a part, of {SIMULATIONS} each")
    for name, rates, burst in (
        ("steady", steady, 1),
        ("falling", falling, 1),
        ("in bursts", steady, 3),
    ):
        for count in (12, 30, 60):
            logs = (labelled(rates, zipf(count), seed, burst=burst) for seed in range(SIMULATIONS))
            share = np.mean([bool(marked(Forecast.of(log, Context()))) for log in logs])
            print(f"  {name}, {count} components: {share:.1%}")
    usual = 6 * zipf(30)["c5"]
    for times in (2, 3, 4):
        surge = {"c5": (times - 1) * usual}
        logs = (labelled(steady, zipf(30), seed, surge) for seed in range(SIMULATIONS))
        names = ([part.name for part in marked(Forecast.of(log, Context()))] for log in logs)
        share = np.mean(["c5" in found for found in names])
        print(f"A part with {28 * usual:.0f} bugs in 4 weeks gets {times} times that: {share:.0%}")
    real = cuts(folder, "component")
    found = [(cut, part) for cut in real for part in marked(cut.forecast)]
    stays = [
        cut.came("component", part.name, "new", 28) > np.mean(part.by_period[:-1])
        for cut, part in found
    ]
    share = len({cut for cut, _ in found}) / len(real)
    print(
        f"Real cuts with a mark: {share:.0%}. Above its usual 4 weeks later: {np.mean(stays):.0%}"
    )


def main(folder):
    for title, question in QUESTIONS.items():
        print(title, flush=True)
        ranges(folder, *question)
    agreement(folder)
    limits_together(folder)
    marks(folder)


if __name__ == "__main__":
    if len(sys.argv) != 2 or not (Path(sys.argv[1]) / "living").is_dir():
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
