"""`faultcast data FILE`: say in plain words how a file is read."""

import argparse
from typing import Any

from domain.data import FailureCounts, FailureTimes, Stages
from domain.printing import counted, number
from sessions.importing import Reading
from tui.cli.data_flags import add_data_flags, read_data
from tui.cli.output import say, say_json


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a data file; - reads standard input")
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
    for warning in reading.warnings:
        say(f"Warning: {warning}")
    return 0


def _headline(reading: Reading) -> str:
    data = reading.data
    failures = counted(data.failures, "failure")
    if isinstance(data, Stages):
        tests = counted(sum(data.tests), "test")
        return f"{failures} in {tests}, over {counted(len(data.tests), 'stage')}."
    end = number(data.end, 10)
    unit = reading.time_unit.removesuffix("s") if data.end == 1 else reading.time_unit
    observed = f"observed for {end} {unit}" if unit else f"to time {end}"
    if isinstance(data, FailureCounts):
        return f"{failures} counted in {counted(len(data.ends), 'period')}, {observed}."
    return f"{counted(data.failures, 'failure time')}, {observed}."


def _as_json(reading: Reading) -> dict[str, Any]:
    data = reading.data
    rows: dict[str, Any]
    if isinstance(data, FailureTimes):
        rows = {"end": data.end, "times": list(data.times)}
    elif isinstance(data, FailureCounts):
        rows = {"end": data.end, "ends": list(data.ends), "counts": list(data.counts)}
    else:
        rows = {"end": None, "tests": list(data.tests), "failed": list(data.failed)}
    return {
        "kind": data.kind,
        "failures": data.failures,
        **rows,
        "time_unit": reading.time_unit,
        "explanation": list(reading.explanation),
        "warnings": list(reading.warnings),
    }
