"""How often later failures refute a requirement that the gate passed, on real logs.

python -m tests.benchmarks.gate [MODEL ...]

The logs and cuts are those of ../shared/backtest.py. Each limit is a multiple of the upper end of
a 90% range that the product shows: the value's own, or the outlook's beside it. So the limits lie
where a wrong pass is likeliest. Totals count every requirement once.

| Requirement | Is refuted when |
| forecast    | more failures came within the horizon: 0.2, 1 and 3 times the log |
| remaining   | more came in the rest of the log, where that is as long as the part seen |
| intensity   | the next tenth of the log held more than that rate gives 19 times in 20 |
"""

import math
import runpy
import sys
from collections import Counter, defaultdict
from pathlib import Path

from scipy.stats import poisson

from domain import Context, FailureCounts, FailureTimes, InputError, run
from domain.core.digits import as_decimal
from domain.intervals.interval import Interval
from sessions.evaluation.linked_values import Ranged
from sessions.evaluation.requirements import judge
from sessions.evaluation.verdict import Status

BACKTEST = Path(__file__).resolve().parents[3] / "shared" / "backtest.py"
MODELS = ("outlook", "growth", "dynamics")
FACTORS = (0.5, 0.8, 1, 1.25, 2, 4)
MOST_REFUTED = 0.05
SOON = 0.1


def as_data(past):
    if past.grouped:
        return FailureCounts(past.times, past.counts)
    return FailureTimes(past.times, past.end)


def questions(model, log, cut, shared):
    """Each value's name, the inputs that give it, and whether a limit on it is refuted."""
    if log.end >= 2 * cut:
        yield "remaining", {}, lambda limit: log.found(cut, log.end) > limit
    soon = log.snapped(cut * (1 + SOON))
    if log.grouped and soon == cut < log.end:
        soon = float(log.times[log.times > cut][0])
    if cut < soon <= log.end:
        came = log.found(cut, soon)
        yield "intensity", {}, lambda limit: poisson.sf(came - 1, limit * (soon - cut)) < 0.05
    for at, stop, _ in shared["windows"](log) if model != "dynamics" else ():
        if at == cut:
            yield "forecast", {"horizon": stop - cut}, lambda x, s=stop: log.found(cut, s) > x


def passes(result, name, limit):
    def read(text, measure):
        return Ranged(*[Interval(as_decimal(float(text)))] * 2)

    return judge(f"{name} <= {limit!r}", result, read, lambda _: "").status is Status.MET


def tally(counts, result, name, refuted):
    value = result[name]
    ends = {one.ends[1] for one in (value, *value.cross_checks) if one.ends}
    for bound in (end for end in ends if math.isfinite(end)):
        for factor in FACTORS:
            limit = float(factor * bound)
            met, false = passes(result, name, limit), bool(refuted(limit))
            for key in ("all", *(["at"] if factor == 1 else [])):
                counts[key].update(
                    set=1, met=met, refuted=met and false, true=not false, found=met and not false
                )
            # What a gate on the value's own range alone, with no doubts, would have done.
            alone = value.ends is not None and value.ends[1] <= limit
            counts["all"].update(alone=alone, alone_refuted=alone and false)


def share(part, whole):
    return f"{part / whole:6.1%}" if whole else "     -"


def show(title, counts):
    every, at = counts["all"], counts["at"]
    print(
        f"{title:20}{every['set']:6}{every['met']:7}  {share(every['refuted'], every['met'])} "
        f"{share(every['found'], every['true']):>11} |{at['met']:7}  "
        f"{share(at['refuted'], at['met'])} |{every['alone']:7}  "
        f"{share(every['alone_refuted'], every['alone'])}",
        flush=True,
    )
    return every["refuted"] / max(every["met"], 1)


def main(models):
    shared, worst = runpy.run_path(str(BACKTEST)), 0
    logs = shared["corpus"]()
    print(f"{len(logs)} logs, {sum(len(list(shared['cuts'](log))) for log in logs)} cuts")
    print(f"{'':20}{'every limit':33} | at the bound   | own range alone")
    print(f"{'':20}   set passed refuted true passed | passed refuted | passed refuted")
    for model in models:
        by_name = defaultdict(lambda: defaultdict(Counter))
        for log in logs:
            for cut in shared["cuts"](log):
                data = as_data(log.until(cut))
                context = Context(plots=False, tables=False, headlines_only=True)
                for name, inputs, refuted in questions(model, log, cut, shared):
                    try:
                        result = run(model, inputs, data=data, context=context)
                    except InputError:  # too few rows to fit: nothing can pass
                        continue
                    if name in result:
                        tally(by_name[name], result, name, refuted)
        for name, counts in sorted(by_name.items()):
            show(f"{model} {name}", counts)
        whole = {key: sum((c[key] for c in by_name.values()), Counter()) for key in ("all", "at")}
        worst = max(worst, show(f"{model}, all", whole))
    return worst > MOST_REFUTED


if __name__ == "__main__":
    sys.exit(int(main(sys.argv[1:] or MODELS)))
