"""`faultcast report SESSION`: write a session up."""

import argparse

from sessions.reports.report_text import SUFFIXES, format_for, report
from tui.cli.output import print_text
from tui.cli.session_files import open_session, output_path, protect_sources, write_output


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("session", metavar="SESSION")
    parser.add_argument("--format", choices=list(SUFFIXES), help="by default, as --output is named")
    parser.add_argument("--output", metavar="FILE", help="by default, standard output")
    parser.add_argument(
        "--json", dest="format", action="store_const", const="json", help="--format json"
    )


def run(args: argparse.Namespace) -> int:
    file = open_session(args.session)
    output = output_path(args.output)
    protect_sources(file, output)
    kind = args.format or "text"
    if output and not args.format:
        kind = format_for(output)
    text = report(file.session, kind)
    if kind == "text" and not output:
        print_text(text.rstrip("\n"))
    else:
        write_output(text, output)
    return 0
