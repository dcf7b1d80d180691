"""`faultcast check SESSION ...`: recompute, compare with the saved results, judge requirements."""

import argparse
from pathlib import Path

from domain.core.errors import InputError
from sessions.errors import SessionError
from sessions.evaluation.outcome import TABLES, VALUES
from sessions.reports.checks.junit import check_junit
from sessions.reports.checks.session_check import SessionCheck, checked
from sessions.reports.checks.summaries import check_lines, check_markdown
from sessions.reports.formats.as_json import assessment_record
from tui.cli.assignments import check_flags
from tui.cli.output import print_error, print_json, print_text
from tui.cli.session_files import open_session, output_path, protect_sources, write_output

_DOCUMENTS = {"junit": check_junit, "markdown": check_markdown}  # one for all the sessions
_SUFFIXES = {".xml": "junit", ".md": "markdown"}


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("sessions", metavar="SESSION", nargs="+")
    parser.add_argument(
        "--tolerance",
        type=float,
        help="relative; by default it depends on the kind of result",
    )
    parser.add_argument(
        "--format", choices=["text", "json", *_DOCUMENTS], help="junit and markdown are for CI"
    )
    parser.add_argument(
        "--output", metavar="FILE", help="write junit or markdown there, and print the text"
    )
    parser.add_argument(
        "--json", dest="format", action="store_const", const="json", help="--format json"
    )


def run(args: argparse.Namespace) -> int:
    if args.tolerance is not None and not 0 <= args.tolerance < 1:
        raise InputError("must be at least 0 and below 1", "--tolerance")
    check_flags(args, "output")
    output = output_path(args.output)
    default = _SUFFIXES.get(output.suffix.lower()) if output else "text"
    kind = args.format or default
    if output and kind not in _DOCUMENTS:
        raise InputError("needs --format junit or --format markdown", "--output")
    detail = TABLES if kind == "json" else VALUES
    checks = []
    for path in args.sessions:
        check = _check(path, detail, args.tolerance, output)
        checks.append(check)
        if check.error:
            print_error(check.error)
        elif kind == "json":
            print_json(_record(check))
        elif kind == "text" or output:
            print_text("\n".join(check_lines(check)))
    if kind in _DOCUMENTS:
        write_output(_DOCUMENTS[kind](checks), output)
    if any(check.error for check in checks):
        return 2
    if all(check.passed for check in checks):
        return 0
    return 1


def _check(path: str, detail: int, tolerance: float | None, output: Path | None) -> SessionCheck:
    try:
        file = open_session(path)
    except SessionError as error:
        return SessionCheck(path, error=str(error))
    protect_sources(file, output)
    return checked(path, file, detail, tolerance)


def _record(check: SessionCheck) -> dict[str, object]:
    return {
        "session": check.path,
        "passed": check.passed,
        "notices": list(check.notices),
        "calculations": [assessment_record(a) | {"passed": a.passes} for a in check.assessments],
    }
