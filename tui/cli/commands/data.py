"""`faultcast data FILE`: say in plain words how a file is read, and what is kept of it."""

import argparse
import math
from typing import Any

from domain.data import FailureCounts, FailureTimes, Stages
from domain.printing import counted, number
from sessions.document.data_summary import kept_details
from sessions.document.data_warnings import ACCEPTED
from sessions.importing import Reading
from tui.cli.data_flags import add_data_flags, read_data
from tui.cli.output import say, say_json

_DETAILS = ("start", "closed", "releases", "types", "severities", "release_dates")
_OF_PERIODS = ("fixed", "efforts", "bugs")


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file",
        metavar="FILE",
        help="a data file, a git repository or a folder of JUnit reports; - reads standard input",
    )
    parser.add_argument("--json", action="store_true", help="print strict JSON, with the data")
    add_data_flags(parser)


def run(args: argparse.Namespace) -> int:
    reading = read_data(args.file, args)
    if args.json:
        say_json(_as_json(reading))
        return 0
    say(_headline(reading))
    for sentence in reading.explanation:
        say(f"  {sentence}")
    if kept := kept_details(reading.data):
        say("Kept:")
        for name, text in kept.items():
            say(f"  {name:{max(map(len, kept))}}  {text}")
    for warning in reading.warnings:
        is_accepted = args.accept_warnings and warning in reading.doubts
        say(f"{ACCEPTED if is_accepted else 'Warning: '}{warning}")
    return 0


def _headline(reading: Reading) -> str:
    data = reading.data
    failures = counted(data.failures, "failure")
    if isinstance(data, Stages):
        tests = counted(sum(data.tests), "test")
        return f"{failures} in {tests}, over {counted(len(data.tests), 'stage')}."
    end = number(data.end, 4 if data.calendar else 10)
    unit = reading.time_unit.removesuffix("s") if data.end == 1 else reading.time_unit
    observed = f"observed for {end} {unit}" if unit else f"to time {end}"
    if isinstance(data, FailureCounts):
        return f"{failures} counted in {counted(len(data.ends), 'period')}, {observed}."
    return f"{counted(data.failures, 'failure time')}, {observed}."


def _as_json(reading: Reading) -> dict[str, Any]:
    data = reading.data
    rows: dict[str, Any]
    if isinstance(data, FailureTimes):
        rows = _times(data)
    elif isinstance(data, FailureCounts):
        rows = _counts(data)
    else:
        rows = {"end": None, "tests": data.tests, "failed": data.failed}
    return {
        "kind": data.kind,
        "failures": data.failures,
        **rows,
        **{key: None for key in (*_DETAILS, *_OF_PERIODS) if key not in rows},
        "time_unit": reading.time_unit,
        "explanation": reading.explanation,
        "warnings": reading.warnings,
        "doubts": reading.doubts,
    }


def _times(log: FailureTimes) -> dict[str, Any]:
    return {
        "end": log.end,
        "times": log.times,
        "start": log.calendar and log.calendar.start.isoformat(),
        "closed": log.closed and [None if time == math.inf else time for time in log.closed],
        "releases": log.releases,
        "types": log.types,
        "severities": log.severities,
        "release_dates": dict(log.release_dates) or None,
    }


def _counts(log: FailureCounts) -> dict[str, Any]:
    return {
        "end": log.end,
        "ends": log.ends,
        "counts": log.counts,
        "start": log.calendar and log.calendar.start.isoformat(),
        "fixed": log.fixed,
        "efforts": dict(log.efforts) or None,
        "bugs": log.bugs and {"kind": "times", **_times(log.bugs)},
    }
