"""`faultcast run MODEL NAME=VALUE ...`: one calculation."""

import argparse
import sys
from dataclasses import replace
from itertools import accumulate
from pathlib import Path
from shutil import get_terminal_size

from domain.errors import InputError
from domain.models.catalogue import get_model
from domain.result import Result
from sessions.document.data_sources import add_reading
from sessions.document.edits import free_name, put_calculation
from sessions.document.session import Calculation, Session
from sessions.evaluation.assessment import Assessment, assess_one, with_result
from sessions.evaluation.evaluator import Evaluator
from sessions.evaluation.outcome import TABLES
from sessions.evaluation.requirements import Status
from sessions.importing import Reading
from sessions.reports.formats.as_text import render
from sessions.reports.json_records import result_record
from sessions.reports.outline import Paragraph, answer, details, findings
from sessions.storage import session_file
from sessions.storage.safe_writes import folder_lock
from tui.cli.assignments import as_text, declare_inputs, read_inputs
from tui.cli.data_flags import add_data_flags, read_data, read_options
from tui.cli.output import complain, say, say_json, width

_ROWS_SHOWN = 40


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("model", metavar="MODEL", help="see `faultcast models`")
    parser.add_argument("--data", metavar="FILE", help="failure data; - for standard input")
    declare_options(parser)


def declare_options(parser: argparse.ArgumentParser) -> None:
    declare_inputs(parser)
    parser.add_argument(
        "--require", metavar="TEXT", help="such as 'intensity <= 0.01'; exit 1 unless it is met"
    )
    parser.add_argument("--unit", help="the unit of time, as a label: hours")
    parser.add_argument("--tables", action="store_true", help="print the long tables too")
    add_data_flags(parser)


def run(args: argparse.Namespace) -> int:
    model = get_model(args.model)
    for flag in ("save", "name", "require", "unit"):
        text = getattr(args, flag)
        if text is not None and not text.strip():  # as from a variable that was never set
            raise InputError("is empty", f"--{flag}")
        if text and flag != "save":
            setattr(args, flag, as_text(text, f"--{flag}"))
    inputs = read_inputs(args.inputs)
    calculation = Calculation(
        model.title, model.id, inputs, requirement=args.require or "", time_unit=args.unit or ""
    )
    if model.more_inputs:
        known = [spec.name for spec in model.inputs_for(inputs)]
        if len(known) > 1 and (spare := inputs.keys() - known):
            complain(f"{', '.join(sorted(spare))}: not in the expression")
    reading = read_data(args.data, args) if args.data is not None else None
    if not args.save:
        return _calculate(Session(), calculation, reading, args)
    with folder_lock(Path(args.save)):
        old = session_file.existing(Path(args.save))
        return _calculate(old.session if old else Session(), calculation, reading, args, old)


def _calculate(
    session: Session,
    calculation: Calculation,
    reading: Reading | None,
    args: argparse.Namespace,
    old: session_file.SessionFile | None = None,
) -> int:
    if args.name and session.calculation(args.name):
        raise InputError(f'{args.save} already has a calculation named "{args.name}"')
    name = args.name or free_name(calculation.name, session.calculations)
    calculation = replace(calculation, name=name)
    if reading:
        source = None if args.data == "-" else Path(args.data)
        session, data_set = add_reading(session, reading, source, read_options(args))
        calculation = replace(calculation, data=data_set.name)
    assessment = assess_one(Evaluator(session), calculation, TABLES)
    result, verdict = assessment.result, assessment.verdict
    if result is None:
        raise InputError("; ".join(_explained(e, calculation) for e in assessment.outcome.errors))
    if verdict and verdict.status is Status.INVALID:
        raise InputError(verdict.reason, "--require")
    if args.save:
        if old and old.has_comments:
            backup = session_file.backup_path(old.path)
            complain(f"comments cannot be written back; a backup with them is kept as {backup}")
        session_file.save(
            put_calculation(session, with_result(calculation, assessment.outcome)), args.save
        )
    if args.json:
        judged = (
            {"requirement": {"status": verdict.status, "reason": verdict.reason}} if verdict else {}
        )
        say_json(result_record(calculation.model, result) | judged)
    else:
        _print(assessment, result, args.tables)
    return 0 if assessment.passes else 1


def _print(assessment: Assessment, result: Result, all_tables: bool) -> None:
    """A long answer ends as it began, since a terminal shows only its end."""
    rows = accumulate(len(table.rows) for table in result.tables)
    count = len(result.tables) if all_tables else max(sum(n <= _ROWS_SHOWN for n in rows), 1)
    blocks = [*findings(assessment), *answer(result)]
    blocks += details(replace(result, tables=result.tables[:count]))
    if more := [table.name for table in result.tables[count:]]:
        blocks.append(Paragraph(f"--tables also prints: {', '.join(more)}."))
    text = render(blocks, width())
    say(text)
    if result.summary and sys.stdout.isatty() and text.count("\n") >= get_terminal_size().lines:
        say("\n" + render([*findings(assessment), Paragraph("\n".join(result.summary))], width()))


def _explained(error: InputError, calculation: Calculation) -> str:
    hint = " (--data FILE)" if error.field == "data" and not calculation.data else ""
    return f"{error}{hint}"
