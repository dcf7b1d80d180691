"""`faultcast outlook FILE`: short for `run outlook --data FILE`."""

import argparse

from tui.cli.commands.run import declare_options
from tui.cli.commands.run import run as run


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "data",
        metavar="FILE",
        help="a failure log or a git repository; - for standard input",
    )
    parser.set_defaults(model="outlook")
    parser.epilog = (
        "For example: faultcast outlook bugs.csv horizon='6 weeks' --require 'forecast <= 20'. "
        "With severities and components: faultcast outlook bugs.csv release=4.2 by=component "
        "--require 'open[Blocker] <= 0; open[Critical] <= 5'. "
        "`faultcast models outlook` lists the inputs."
    )
    declare_options(parser)
