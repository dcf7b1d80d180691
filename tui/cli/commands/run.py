"""`faultcast run MODEL NAME=VALUE ...`: one calculation."""

import argparse
from dataclasses import replace
from os import terminal_size
from pathlib import Path
from shutil import get_terminal_size

from domain.catalogue import get_model
from domain.core.contract import Model
from domain.core.errors import InputError
from sessions.document.data_sources import add_reading
from sessions.document.session import Calculation, Session
from sessions.evaluation.assessment import Assessment
from sessions.evaluation.outcome import PLOTS, TABLES
from sessions.importing import Reading
from sessions.reports.formats.as_json import answer_record
from tui.cli.answer_page import AnswerPage
from tui.cli.assignments import check_flags, declare_inputs, read_inputs
from tui.cli.data_flags import add_data_flags, read_data, read_options
from tui.cli.output import InputErrors, on_terminal, print_error, print_json, print_styled, width
from tui.cli.saving import calculate
from tui.terminal import abilities

_AT_A_GLANCE = "outlook"  # it leads with its plot, and keeps to one screen even in a pipe
_SCREEN = terminal_size((80, 24))
_PIPED_LINES = 90
_PROMPTS = 2  # lines: the command above, and the next prompt below


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("model", metavar="MODEL", help="see `faultcast models`")
    parser.add_argument("--data", metavar="FILE", help="failure data; - for standard input")
    declare_options(parser)


def declare_options(parser: argparse.ArgumentParser) -> None:
    declare_inputs(parser)
    parser.add_argument(
        "--require",
        action="append",
        metavar="TEXT",
        help="such as 'forecast <= 20'; exit 1 unless each one is met",
    )
    parser.add_argument("--unit", help="the unit of time, where the data name none: hours")
    parser.add_argument(
        "--details", "--tables", action="store_true", help="print every figure, table and note"
    )
    parser.add_argument(
        "--plot",
        action=argparse.BooleanOptionalAction,
        help="draw the main plot, or all with --details; by default, the outlook's on a terminal",
    )
    add_data_flags(parser)


def run(args: argparse.Namespace) -> int:
    model = get_model(args.model)
    check_flags(args, "save", "name", "require", "unit")
    typed = read_inputs(args.inputs)
    inputs = model.named(typed)
    _mention_spare_inputs(model, inputs)
    reading = read_data(args.data, args) if args.data is not None else None

    def addition(session: Session) -> tuple[Session, Calculation]:
        new = Calculation(
            model.title, model.id, inputs, requirement=args.require or "", time_unit=args.unit or ""
        )
        if reading is None:
            return session, new
        source = None if args.data == "-" else Path(args.data)
        options = read_options(args)
        session, data_set = add_reading(session, reading, source, options, args.accept_warnings)
        return session, replace(new, data=data_set.name)

    if args.plot is None:
        args.plot = model.id == _AT_A_GLANCE and on_terminal()
    detail = PLOTS if args.plot and not args.json else TABLES
    try:
        assessment = calculate(addition, args.save, args.name, detail)
    except InputErrors as faults:
        given = dict(zip(inputs, typed, strict=True))
        raise InputErrors(_as_typed(e, given, args.data) for e in faults.errors) from None
    if args.json:
        print_json(answer_record(assessment))
    else:
        _print(model, assessment, reading, args)
    return 0 if assessment.passes else 1


def _mention_spare_inputs(model: Model, inputs: dict[str, str]) -> None:
    known = [spec.name for spec in model.inputs_for(inputs)]
    spare = inputs.keys() - known
    if model.more_inputs and len(known) > 1 and spare:
        print_error(f"{', '.join(sorted(spare))}: not in the expression")


def _as_typed(error: InputError, given: dict[str, str], data: str | None) -> InputError:
    """An input is called what the user called it."""
    reason = error.reason
    if error.field == "data" and data is None:
        reason += " (--data FILE)"
    return InputError(reason, given.get(error.field, error.field), error.column)


def _print(
    model: Model, assessment: Assessment, reading: Reading | None, args: argparse.Namespace
) -> None:
    assert assessment.result is not None
    marker = ""
    if args.plot:
        marker = "ascii" if abilities.needs_ascii() else abilities.finest_marker()
    if model.id == _AT_A_GLANCE:
        columns = width(piped=_SCREEN.columns)
        piped_lines = _SCREEN.lines - _PROMPTS
    else:
        columns = width()
        piped_lines = _PIPED_LINES
    page = AnswerPage(assessment, assessment.result, columns, marker)
    if args.details:
        explanation = reading.explanation if reading else ()
        print_styled(page.in_full(explanation))
    elif on_terminal():
        print_styled(page.within(get_terminal_size(_SCREEN).lines - _PROMPTS))
    else:
        print_styled(page.within(piped_lines))
