"""`faultcast report SESSION`: write a session up."""

import argparse
import sys
from pathlib import Path

from sessions.files import write_export
from sessions.reports import SUFFIXES, format_for, report
from tui.commands.output import say
from tui.commands.session_files import open_session


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("session", metavar="SESSION")
    parser.add_argument("--format", choices=list(SUFFIXES), help="by default, as --output is named")
    parser.add_argument("--output", metavar="FILE", help="by default, standard output")
    parser.add_argument(
        "--json", dest="format", action="store_const", const="json", help="--format json"
    )


def run(args: argparse.Namespace) -> int:
    session = open_session(args.session).session
    output = Path(args.output) if args.output and args.output != "-" else None
    kind = args.format or (format_for(output) if output else "text")
    text = report(session, kind)
    if output:
        write_export(output, text)
    elif kind == "text":
        say(text.rstrip("\n"))
    else:  # the other formats are files, and UTF-8 whatever the terminal is
        sys.stdout.buffer.write(text.encode("utf-8"))
        sys.stdout.flush()
    return 0
