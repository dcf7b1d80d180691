"""Forecasts from effort beside the outlook's, on the public logs and on logs made by the model.

python -m tests.benchmarks.campaigns.effort_backtest
"""

import math
from collections import defaultdict

import numpy as np

from domain import Context, run
from domain.core.data import known_at
from sessions.evaluation.verdict import Status
from tests.domain.methods.effort.effort_logs import corpus_logs, made_up
from tests.domain.verdicts import judged

QUICK = Context(plots=False, tables=False)
CUTS = (0.4, 0.5, 0.6, 0.7, 0.8)  # shares of a log's periods
REACHES = (0.2, 1)  # times the periods seen, but not past the end of the log


def score(low, high, came):
    """The interval score of a 90% range, on ln(1 + count). Lower is better."""
    low, high, came = np.log1p([low, high, came])
    return high - low + 20 * max(0, low - came) + 20 * max(0, came - high)


def windows(log):
    periods = len(log.counts)
    for seen in sorted({round(share * periods) for share in CUTS}):
        if seen >= 6 and sum(log.counts[:seen]) >= 15:
            for stop in sorted({min(seen + math.ceil(r * seen), periods) for r in REACHES}):
                yield seen, stop


def plan_of(log, seen, stop):
    """The effort that was in fact spent. One log has lines taken out, which no plan can say."""
    spent = {name: (str(max(x, 0)) for x in column[seen:stop]) for name, column in log.efforts}
    return "; ".join(f"{name}={' '.join(amounts)}" for name, amounts in spent.items())


def forecasts(log, seen, stop):
    past, horizon = known_at(log, log.ends[seen - 1]), log.ends[stop - 1] - log.ends[seen - 1]
    asked = {
        "effort, told the plan": ("effort", {"plan": plan_of(log, seen, stop)}),
        "effort, usual effort": ("effort", {"plan": f"{stop - seen} periods"}),
        "outlook": ("outlook", {"horizon": horizon}),
    }
    for name, (model, inputs) in asked.items():
        yield name, run(model, inputs, data=past, context=QUICK)["forecast"]


def compare(logs):
    rows = defaultdict(lambda: defaultdict(list))
    for log_name, log in logs.items():
        for seen, stop in windows(log):
            came = sum(log.counts[seen:stop])
            for name, value in forecasts(log, seen, stop):
                held = value.low <= came <= value.high
                rows[name][log_name].append((held, came > value.high, score(*value.ends, came)))
    means = {name: np.array([np.mean(x, 0) for x in by.values()]) for name, by in rows.items()}
    print(f"{sum(map(len, rows['outlook'].values()))} forecasts; means over {len(logs)} logs")
    for name, by_log in means.items():
        held, overrun, mean = by_log.mean(0)
        wins = sum(by_log[:, 2] < means["outlook"][:, 2])
        print(f"  {name:24}held {held:.0%}  overrun {overrun:.0%}  score {mean:.2f}  wins {wins}")


def gate(logs):
    """Requirements set as tight as the fit and the outlook allow, and at twice what came."""
    passes = refuted = true_passes = cases = 0
    for log in logs.values():
        for seen, stop in windows(log):
            past, came = known_at(log, log.ends[seen - 1]), sum(log.counts[seen:stop])
            plan = plan_of(log, seen, stop)
            value = run("effort", {"plan": plan}, data=past, context=QUICK)["forecast"]
            tightest = max(value.high, value.cross_checks[0].high)
            tight, generous = (
                judged("effort", f"forecast <= {limit}", past, plan=plan).status is Status.MET
                for limit in (tightest, 2 * came + 5)
            )
            passes, refuted = passes + tight, refuted + (tight and came > tightest)
            cases, true_passes = cases + 1, true_passes + generous
    print(f"At the tightest limit, {passes} of {cases} pass, and {refuted} of those are refuted")
    print(f"At twice what came, plus 5, {true_passes} of {cases} pass")


def coverage(runs=200):
    """On logs that follow the model: the defects left, and the true coefficient of hours."""
    held = []
    for seed in range(runs):
        log, left = made_up(seed)
        remaining = run("effort", {}, data=log, context=QUICK)["remaining"]
        told = run("effort", {"covariates": "all", "link": "cloglog"}, data=log)
        hours = told.table("coefficients").records()[0]
        held.append(
            (remaining.low <= left <= remaining.high, hours["low"] <= 0.04 <= hours["high"])
        )
    print("Held, of {} made-up logs: defects left {:.0%}, β {:.0%}".format(runs, *np.mean(held, 0)))


if __name__ == "__main__":
    print("Public logs")
    compare(corpus_logs())
    gate(corpus_logs())
    print("Logs that follow the model")
    compare({seed: made_up(seed)[0] for seed in range(20)})
    coverage()
