"""`faultcast diff OLD NEW`: what changed, in inputs, data and results."""

import argparse
from dataclasses import asdict

from sessions.evaluation.changes import as_text, changes
from sessions.evaluation.evaluator import Evaluator
from tui.cli.output import print_json, print_text
from tui.cli.session_files import open_session


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("old", metavar="OLD")
    parser.add_argument("new", metavar="NEW")
    parser.add_argument("--json", action="store_true", help="print JSON")


def run(args: argparse.Namespace) -> int:
    old = Evaluator(open_session(args.old).session)
    new = Evaluator(open_session(args.new).session)
    found = changes(old, new)
    if args.json:
        print_json({"changes": [asdict(change) for change in found]})
    else:
        print_text(as_text(found))
    return 1 if found else 0
