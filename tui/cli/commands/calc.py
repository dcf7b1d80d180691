"""`faultcast calc EXPR NAME=VALUE ...`: the calculator. It loads as little as it can."""

import argparse
import sys
from collections.abc import Mapping

import domain
from domain.core.digits import Real, bounds
from domain.core.errors import InputError
from domain.core.result import Result
from domain.intervals.expressions.parser import MAX_LENGTH
from domain.presenting.figure_text import ends_text
from sessions.reports.json_records import result_record
from tui.cli.assignments import declare_inputs, read_inputs
from tui.cli.output import print_error, print_json, print_text

_DIGITS = 7
_SHOWN = 70  # characters of the expression above the pointer


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("expression", metavar="EXPR", help="a formula; - reads one a line")
    declare_inputs(parser)


def run(args: argparse.Namespace) -> int:
    variables = read_inputs(args.inputs)
    if "expression" in variables:
        raise InputError('a variable cannot be named "expression"')
    if args.expression == "-":
        if args.save is not None:
            raise InputError("--save takes one expression, not standard input")
        return _each_line(variables, args.json)
    if args.save is not None:
        return _saving(args)
    try:
        result = _calculate(args.expression, variables, tables=args.json)
    except InputError as error:
        raise InputError(_pointing(error, args.expression)) from None
    if args.json:
        _print_record(result)
    else:
        print_text(_in_full(result))
    return 0


def _calculate(expression: str, variables: Mapping[str, str], tables: bool) -> Result:
    context = domain.Context(plots=False, tables=tables)
    return domain.run("calculator", {**variables, "expression": expression}, context=context)


def _each_line(variables: Mapping[str, str], as_json: bool) -> int:
    """Each line that is not blank gets one line in answer, whether it fails or not."""
    if not sys.stdin:
        return 0
    status = 0
    for number, raw in enumerate(sys.stdin.buffer, 1):
        line = raw[: 4 * MAX_LENGTH + 8].decode("utf-8-sig", "replace").rstrip()
        if not line:
            continue
        try:
            result = _calculate(line, variables, tables=False)
        except InputError as error:
            status = 2
            if as_json:
                print_json({"error": f"line {number}: {error}"})
            else:
                print_text("error")
                print_error(f"line {number}: {error}")
            continue
        if as_json:
            _print_record(result)
        else:
            print_text("  ".join((_range(result), *result.warnings)))
    return status


def _saving(args: argparse.Namespace) -> int:
    from tui.cli.commands import run as command

    parser = argparse.ArgumentParser()
    command.declare(parser)
    full = parser.parse_args(["calculator"])
    vars(full).update(vars(args), inputs=[f"expression={args.expression}", *args.inputs])
    return command.run(full)


def _print_record(result: Result) -> None:
    print_json(result_record("calculator", result))


def _range(result: Result) -> str:
    interval = result["result"].interval
    assert interval is not None
    return bounds(interval.lo, interval.hi, _DIGITS)


def _in_full(result: Result) -> str:
    interval = result["result"].interval
    assert interval is not None
    lines = [_range(result)]
    if not interval.is_thin:
        ranges: list[tuple[str, Real, Real]] = [("guaranteed", interval.lo, interval.hi)]
        ranges += result["result"].beside
        for method, low, high in ranges:
            lines.append(f"  {method:<15}{ends_text(low, high, _DIGITS, as_centre=True)}")
    return "\n".join((*lines, *(f"Warning: {warning}" for warning in result.warnings)))


def _pointing(error: InputError, expression: str) -> str:
    if error.column is None or error.field != "expression":
        return str(error)
    start = max(0, error.column - _SHOWN + 10)
    shown = " ".join(expression[start : start + _SHOWN].splitlines())
    return f"column {error.column}: {error.reason}\n  {shown}\n  {'^':>{error.column - start}}"
