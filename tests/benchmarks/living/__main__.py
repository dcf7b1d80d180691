"""The outlook on living projects, beside its peers. It needs the `benchmark` extra.

python -m tests.benchmarks.living FOLDER              fits anew with each project left out
python -m tests.benchmarks.living FOLDER --shipped    with the constants that ship, in less time
"""

import argparse
import sys
import time
from collections import defaultdict
from datetime import datetime
from pathlib import Path

import numpy as np

from domain import Context, run
from domain.core.result import Tone
from domain.forecast.backlog.lifetimes import lifetimes_of
from domain.forecast.history import history_of
from domain.forecast.ongoing.constants import SHIPPED
from domain.forecast.ongoing.model import OngoingModel
from domain.forecast.stopped import StoppedModel
from domain.inputs.development import development_of
from domain.numerics.sampling import central_interval
from tests.benchmarks.living import peers
from tests.training import ongoing
from tests.training.living import (
    EXPORTS,
    HORIZONS,
    LEAST_IN_EXPORT,
    date_of,
    exported,
    is_lively,
    living_folds,
    mondays,
    without_closings,
)
from tests.training.logs import FolderError, load_living_logs, load_logs
from tests.training.scoring import Scores, cuts_of, show

PEERS = {
    "negative-binomial level": peers.local_level,
    "AutoETS": peers.auto_ets,
    "resampling": peers.resampling,
}
WEEKS = [days // 7 for days in HORIZONS]


def left_out_constants(living, corpus):
    """For each family of projects, the constants that were fitted without it."""
    folds, examples = living_folds((*living, *corpus)), ongoing.make_examples(living, corpus)
    by_fold = {
        fold: ongoing.fitted([one for one in examples if folds[one["family"]] != fold])
        for fold in set(folds.values())
    }
    return {family: by_fold[fold] for family, fold in folds.items()}


def model_of(export, constants):
    history = history_of(export, "", (), "days")
    if development_of(export).is_ongoing:
        return OngoingModel(history, constants)
    return StoppedModel(history)


def weekly_counts(export):
    """Whole weeks, the last of which ends with the export. They are at least as AutoETS needs."""
    weeks = max(int(np.ceil(export.end / 7)), 8)
    return np.diff(
        np.searchsorted(export.times, export.end - 7 * np.arange(weeks, -1, -1), "right")
    )


def exports(living, reach):
    for log in map(without_closings, living):
        for cut in mondays(log):
            if log.failures_in(cut - reach, cut) >= LEAST_IN_EXPORT:
                yield log, cut, exported(log, cut, reach)


def forecasts(living, constants):
    for title, reach in EXPORTS.items():
        scores, gaps, bounds = defaultdict(Scores), [], []
        for log, cut, export in exports(living, reach):
            paths = model_of(export, constants[log.family]).paths
            ours = [central_interval(paths.failures(days), 0.9) for days in HORIZONS]
            ranges = {"outlook": [interval[::2] for interval in ours]}
            ranges |= {name: peer(weekly_counts(export), WEEKS) for name, peer in PEERS.items()}
            came = [log.failures_in(cut, cut + days) for days in HORIZONS]
            for name, by_horizon in ranges.items():
                for days, (low, high), count in zip(HORIZONS, by_horizon, came, strict=True):
                    scores[name].add(days, low, high, count)
            gaps.append(np.log1p(ours[-1][1]) - np.log1p(came[-1]))
            high = central_interval(paths.failures(np.inf), 0.9)[2]
            bounds.append((high < np.inf, high < log.failures_in(cut, log.end)))
        print(f"New bugs in 2 to 26 weeks, from the {title}")
        show(scores)
        finite, passed = np.mean(bounds, axis=0)
        print(f"  26-week median over what came: {np.exp(np.mean(gaps)):.2f}")
        print(f"  all to come: finite at {finite:.1%} of cuts, passed at {passed:.1%}")


def young_logs(corpus, constants):
    """Dated logs that begin with their product, and are taken as ongoing for want of a sign."""
    scores = defaultdict(Scores)
    for log in (without_closings(log) for log in corpus if log.origin is not None):
        for cut in cuts_of(log):
            export = exported(log, cut)
            if not development_of(export).is_ongoing:
                continue
            models = {"as ongoing": model_of(export, constants[log.family])}
            models["told that it has stopped"] = StoppedModel(history_of(export, "", (), "days"))
            for name, model in models.items():
                for days in (days for days in HORIZONS if cut + days <= log.end):
                    low, _, high = central_interval(model.paths.failures(days), 0.9)
                    scores[name].add(log.group, low, high, log.failures_in(cut, cut + days))
    print("New bugs in 2 to 26 weeks, early in one release or product")
    show(scores)


def year_ends(living, constants):
    scores, expected, came = Scores(), 0, 0
    for log in map(without_closings, living):
        for year in range(date_of(log, 0).year, date_of(log, log.end).year):
            christmas = datetime(year, 12, 25)
            cut = (christmas - date_of(log, 0)).days - christmas.weekday()
            if is_lively(log, cut) and cut + 14 <= log.end:
                paths = model_of(exported(log, cut), constants[log.family]).paths
                low, median, high = central_interval(paths.failures(14), 0.9)
                count = log.failures_in(cut, cut + 14)
                scores.add("", low, high, count)
                expected, came = expected + median, came + count
    print(f"The fortnight of Christmas: expected {expected:.0f}, came {came}")
    show({"outlook": scores})


def open_bugs(living, constants):
    scores = defaultdict(Scores)
    for log in (log for log in living if log.closed is not None):
        for cut in mondays(log):
            export = exported(log, cut)
            lifetimes = lifetimes_of(history_of(export, "", (), "days"))
            model = model_of(export, constants[log.family])
            backlog = model.open_bugs(lifetimes, model.paths)
            weekly = lifetimes.open_at(export.end - 7 * np.arange(156, -1, -1))
            for days in HORIZONS[1:]:
                came = np.sum((log.times <= cut + days) & (log.closed > cut + days))
                ours = central_interval(backlog.at(days), 0.9)[::2]
                changes = weekly[days // 7 :] - weekly[: -(days // 7)]
                simple = np.maximum(backlog.now + np.quantile(changes, (0.05, 0.95)), 0)
                scores["outlook"].add(days, *ours, came)
                scores[f"outlook: {log.family}"].add(days, *ours, came)
                scores["the changes of the last three years"].add(days, *simple, came)
    print("Open bugs in 4 to 26 weeks")
    show(dict(sorted(scores.items())))


def answer(export):
    context = Context(plots=False, tables=False)
    return run("outlook", {"horizon": "26 weeks"}, data=export, context=context)


def trends(living):
    quieter, is_same = defaultdict(list), []
    for log, cut, export in exports(living, np.inf):
        result = answer(export)
        is_quieter = log.failures_in(cut, cut + 91) < log.failures_in(cut - 91, cut)
        quieter[result.tone].append(is_quieter)
        is_same.append(answer(exported(log, cut, 364))["trend"].text == result["trend"].text)
    print(
        f"The trend's word is the same from the last year alone at {np.mean(is_same):.0%} of cuts"
    )
    for name, tone in (("green", Tone.GOOD), ("red", Tone.BAD)):
        shares = quieter[tone]
        print(
            f"  after {len(shares)} {name} badges, the next quarter was quieter {sum(shares)} times"
        )


def speed(living):
    seconds = defaultdict(float)
    for _, _, export in exports(living, np.inf):
        counts = weekly_counts(export)
        for work, arguments in ((answer, [export]), (peers.auto_ets_by_paths, [counts, [26]])):
            start = time.process_time()
            work(*arguments)
            seconds[work] += time.process_time() - start
    ratio = seconds[peers.auto_ets_by_paths] / seconds[answer]
    print(f"An answer is {ratio:.1f} times as fast as AutoETS with {peers.PATHS:,} paths")


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path, help="of logs")
    parser.add_argument("--shipped", action="store_true", help="they were fitted to these logs")
    arguments = parser.parse_args()
    try:
        living, corpus = load_living_logs(arguments.folder), load_logs(arguments.folder)
    except FolderError as error:
        sys.exit(str(error))
    constants = defaultdict(lambda: SHIPPED)
    if not arguments.shipped:
        constants = left_out_constants(living, [log for log in corpus if log.origin is not None])
    forecasts(living, constants)
    young_logs(corpus, constants)
    year_ends(living, constants)
    open_bugs(living, constants)
    trends(living)
    speed(living)


if __name__ == "__main__":
    main()
