"""`faultcast fit FILE`: short for `run growth --data FILE`."""

import argparse

from tui.cli.commands.run import declare_options
from tui.cli.commands.run import run as run


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("data", metavar="FILE", help="a failure log; - for standard input")
    parser.set_defaults(model="growth")
    declare_options(parser)
