"""`faultcast report SESSION`: write a session up."""

import argparse
import os
import sys
from pathlib import Path

from sessions.document.data_sources import source_path
from sessions.errors import SessionError
from sessions.reports.report_text import SUFFIXES, format_for, report
from sessions.storage.session_file import write_export
from tui.cli.output import say
from tui.cli.session_files import open_session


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
    sources = (source_path(d, Path(args.session)) for d in session.data_sets if d.source)
    if output and os.path.realpath(output) in map(os.path.realpath, sources):
        raise SessionError(f"{output} is where this session's data came from: choose another name")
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
