"""`faultcast check SESSION ...`: recompute, compare with the saved results, judge requirements."""

import argparse

from domain.errors import InputError
from sessions.errors import SessionError
from sessions.evaluation.assessment import assess_one
from sessions.evaluation.evaluator import Evaluator
from sessions.reports.formats.as_json import assessment_record
from sessions.reports.outline import findings
from sessions.safe_text import one_line
from tui.cli.output import complain, say, say_json
from tui.cli.session_files import open_session


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("sessions", metavar="SESSION", nargs="+")
    parser.add_argument(
        "--tolerance",
        type=float,
        help="relative; by default it depends on the kind of result",
    )
    parser.add_argument("--json", action="store_true", help="print JSON, a line per session")


def run(args: argparse.Namespace) -> int:
    if args.tolerance is not None and not 0 <= args.tolerance < 1:
        raise InputError("must be at least 0 and below 1", "--tolerance")
    return max(_check(path, args) for path in args.sessions)


def _check(path: str, args: argparse.Namespace) -> int:
    try:
        file = open_session(path)
    except SessionError as error:
        complain(str(error))
        return 2
    evaluator = Evaluator(file.session)
    assessments = [
        assess_one(evaluator, c, tolerance=args.tolerance) for c in file.session.calculations
    ]
    # A misspelt `requirement` must not let a release through.
    doubts = [notice.text for notice in file.notices if notice.decisive]
    if not assessments:
        doubts.append("the session holds no calculations")
    failed = sum(not assessment.passes for assessment in assessments)
    passed = not failed and not doubts
    if args.json:
        records = [assessment_record(a) | {"passed": a.passes} for a in assessments]
        notices = [notice.text for notice in file.notices]
        say_json({"session": path, "passed": passed, "notices": notices, "calculations": records})
        return 0 if passed else 1
    for assessment in assessments:
        say(f"{'ok  ' if assessment.passes else 'FAIL'}  {one_line(assessment.calculation.name)}")
        for finding in findings(assessment):
            say(f"      {one_line(finding.text)}")
        # Whoever relies on a requirement must see the reasons to distrust what met it.
        for warning in (
            assessment.result.warnings if assessment.result and assessment.verdict else ()
        ):
            say(f"      Warning: {one_line(warning)}")
    for doubt in doubts:
        say(f"FAIL  {one_line(doubt)}")
    requirements = sum(assessment.verdict is not None for assessment in assessments)
    say(
        f"{path}: {'passed' if passed else 'FAILED'}; {len(assessments) - failed} of "
        f"{len(assessments)} calculations ok, {requirements} with a requirement"
    )
    return 0 if passed else 1
