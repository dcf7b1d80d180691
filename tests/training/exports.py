"""What the trainers for releases and for open bugs share: tracker exports, and their command."""

import argparse
import sys
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

from domain.core.data import FailureTimes
from domain.core.timescale import Calendar
from tests.training.logs import FolderError, load_logs


def read_command_line(description, serves, what_serves):
    """The folder's logs for which `serves` holds, and whether to fit."""
    parser = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path, help="of logs")
    parser.add_argument("--fit", action="store_true", help="fit the constants, and print them")
    arguments = parser.parse_args()
    try:
        logs = tuple(filter(serves, load_logs(arguments.folder)))
    except FolderError as error:
        sys.exit(str(error))
    # Each family is scored by what was learned from the others.
    if len({log.family for log in logs}) < 2:
        sys.exit(f"{arguments.folder}: two unrelated projects with {what_serves} are needed")
    return logs, arguments.fit


def fit_and_score(corpus, families, fitted, score):
    """Print the constants of all the families, and the scores of each by the others' constants."""
    print(fitted(corpus, families))
    without = {}
    for name in families:
        without[name] = fitted(corpus, [other for other in families if other != name])
    print("With each family of projects left out of the fit:")
    score(corpus, without.get)


def release_name(log):
    return log.release or log.project


def export(logs, today):
    """Releases of one project as a tracker would have exported them on that day since 1970."""
    origin = min(log.origin for log in logs)
    known = [log.cut_at(today - log.origin) for log in logs]
    times = np.concatenate([log.times + log.origin for log in known]) - origin
    names = np.concatenate([[release_name(log)] * len(log.times) for log in known])
    order = times.argsort(kind="stable")
    closed = None
    if logs[0].closed is not None:
        closed = (np.concatenate([log.closed + log.origin for log in known]) - origin)[order]
    return FailureTimes(
        times[order],
        today - origin,
        Calendar(datetime(1970, 1, 1) + timedelta(origin)),
        closed,
        names[order].tolist(),
        release_dates={
            release_name(log): log.origin + log.released - origin
            for log in logs
            if log.released is not None
        },
    )
