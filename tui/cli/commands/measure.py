"""`faultcast measure PATH ...`: Halstead's counts of source code."""

import argparse
from dataclasses import replace
from pathlib import Path
from shutil import get_terminal_size

from domain.catalogue import get_model
from domain.core.plots import Bars
from sessions.document.data_set import DataSet
from sessions.document.edits import free_name, put_data_set
from sessions.document.session import Calculation, Session
from sessions.evaluation.assessment import Assessment
from sessions.measuring.file_kinds import shares_by_kind
from sessions.measuring.measurement import Measurement, measure
from sessions.reports.formats.as_json import answer_record
from tui.cli.answer_page import AnswerPage
from tui.cli.assignments import check_flags
from tui.cli.output import print_json, print_styled, width
from tui.cli.progress import progress_line
from tui.cli.saving import calculate
from tui.terminal import abilities

_AROUND_BARS = 10  # lines: the answer, the hint and the prompts


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("paths", metavar="PATH", nargs="+", help="a folder or a source file")
    parser.add_argument(
        "--since", metavar="REV", help="only the code added or changed since this tag or commit"
    )
    parser.add_argument(
        "--exclude",
        metavar="GLOB",
        action="append",
        default=[],
        help="leave out files or folders, such as tests or '*_test.go'; may be repeated",
    )
    parser.add_argument("--save", metavar="SESSION", help="add the counts to this session file")
    parser.add_argument("--name", help="the name to save the calculation under")
    parser.add_argument("--details", action="store_true", help="print each file's counts too")
    parser.add_argument("--json", action="store_true", help="print strict JSON")


def run(args: argparse.Namespace) -> int:
    check_flags(args, "since", "save", "name")
    with progress_line() as progress:
        found = measure(list(map(Path, args.paths)), args.since or "", progress, args.exclude)
    model = get_model("source-size")
    counts = found.kept_in(DataSet(found.name))

    def addition(session: Session) -> tuple[Session, Calculation]:
        data_set = replace(counts, name=free_name(counts.name, session.data_sets))
        calculation = Calculation(model.title, model.id, data=data_set.name)
        return put_data_set(session, data_set), calculation

    assessment = calculate(addition, args.save, args.name)
    if args.json:
        print_json(_record(assessment, found))
    else:
        _print(assessment, found, args.details)
    return 0


def _record(assessment: Assessment, found: Measurement) -> dict[str, object]:
    record = answer_record(assessment)
    return record | {
        "volume": record["values"]["volume"]["value"],
        "files": record["tables"]["files"],
        "left_out": {cause.name.lower(): count for cause, count in found.left_out.items()},
        "since": found.since or None,
        "exclude": found.exclude,
        "shares": shares_by_kind(found.counts),
        "submodules": found.submodules,
        "notes": [*record["notes"], *found.notes],
    }


def _print(assessment: Assessment, found: Measurement, details: bool) -> None:
    assert assessment.result is not None
    lines = get_terminal_size((80, 24)).lines
    result = replace(assessment.result, summary=(*assessment.result.summary, *found.notes))
    if not details:
        most = max(lines - _AROUND_BARS - len(result.warnings), 3)
        bars = (replace(b, bars=b.bars[:most]) for b in result.plots if isinstance(b, Bars))
        result = replace(result, plots=tuple(bars), notes=())
    marker = "ascii" if abilities.needs_ascii() else "blocks"
    page = AnswerPage(assessment, result, width(80), marker)
    if details:
        print_styled(page.in_full(()))
    else:
        print_styled(page.within(lines - 2))
