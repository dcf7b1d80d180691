"""`faultcast data FILE`: say in plain words how a file is read, and what is kept of it."""

import argparse
from typing import Any

from domain.core.data import FailureCounts, Stages
from domain.core.digits import number
from domain.presenting.numbers import counted, failures_counted
from sessions.document.data_summary import kept_details
from sessions.document.data_warnings import ACCEPTED
from sessions.importing import Reading
from sessions.importing.own_format import DETAILS, as_record
from tui.cli.data_flags import add_data_flags, read_data
from tui.cli.output import print_json, print_text


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file",
        metavar="FILE",
        help="a data file, a git repository or a folder of test reports; - reads standard input",
    )
    parser.add_argument("--json", action="store_true", help="print strict JSON, with the data")
    add_data_flags(parser)


def run(args: argparse.Namespace) -> int:
    reading = read_data(args.file, args)
    if args.json:
        print_json(_as_json(reading))
        return 0
    print_text(_headline(reading))
    for sentence in reading.explanation:
        print_text(f"  {sentence}")
    if kept := kept_details(reading.data):
        print_text("Kept:")
        for name, text in kept.items():
            print_text(f"  {name:{max(map(len, kept))}}  {text}")
    for warning in reading.warnings:
        if args.accept_warnings and warning in reading.doubts:
            print_text(f"{ACCEPTED}{warning}")
        else:
            print_text(f"Warning: {warning}")
    return 0


def _headline(reading: Reading) -> str:
    data = reading.data
    failures = failures_counted(data)
    if isinstance(data, Stages):
        tests = counted(sum(data.tests), "test")
        return f"{failures} in {tests}, over {counted(len(data.tests), 'stage')}."
    digits = 4 if data.calendar else 10
    end = number(data.end, digits)
    unit = reading.time_unit
    if data.end == 1:
        unit = unit.removesuffix("s")
    observed = f"observed for {end} {unit}" if unit else f"to time {end}"
    if isinstance(data, FailureCounts):
        return f"{failures} counted in {counted(len(data.ends), 'period')}, {observed}."
    return f"{counted(data.failures, 'failure time')}, {observed}."


def _as_json(reading: Reading) -> dict[str, Any]:
    data = reading.data
    rows = _stages(data) if data.kind == "stages" else as_record(data)
    return {
        "kind": data.kind,
        "failures": data.failures,
        **rows,
        **{key: None for key in (*DETAILS, "history") if key not in rows},
        "time_unit": reading.time_unit,
        "explanation": reading.explanation,
        "warnings": reading.warnings,
        "doubts": reading.doubts,
    }


def _stages(stages: Stages) -> dict[str, Any]:
    history = None
    if stages.history:
        started: list[str | None] = []
        for moment in stages.history.started:
            if moment is None:
                started.append(None)
            else:
                started.append(moment.isoformat())
        history = {
            "runs": stages.history.runs,
            "started": started,
            "outcomes": dict(stages.history.outcomes),
        }
    return {"end": None, "tests": stages.tests, "failed": stages.failed, "history": history}
