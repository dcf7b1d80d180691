"""The flags that every command which reads data shares."""

import argparse
import sys
from pathlib import Path
from typing import Any

from sessions import importing  # the reader itself loads on first use
from sessions.importing import OPTIONS, ReadOptions
from sessions.importing.options import flag


def add_data_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading the data file")
    for option in OPTIONS:
        if option.name == "where":
            group.add_argument("--where", action="append", metavar="COLUMN=VALUE", help=option.help)
        elif option.is_switch:
            group.add_argument(flag(option.name), action="store_true", help=option.help)
        elif option.choices:
            group.add_argument(
                flag(option.name), type=str.lower, choices=option.choices, help=option.help
            )
        else:
            metavar = option.name.rpartition("_")[2].upper()
            group.add_argument(flag(option.name), metavar=metavar, help=option.help)
    group.add_argument(
        "--accept-warnings",
        action="store_true",
        help="you have checked the data's warnings: show them, but let requirements be met",
    )


def read_options(args: argparse.Namespace) -> ReadOptions:
    given: dict[str, Any] = {
        option.name: getattr(args, option.name, "") or "" for option in OPTIONS
    }
    given["where"] = tuple(given["where"])
    return ReadOptions(**given)


def read_data(source: str, args: argparse.Namespace) -> "importing.Reading":
    """Read the file, folder or repository `source`, or standard input when it is "-"."""
    from tui.cli.progress import progress_line

    options = read_options(args)
    with progress_line() as progress:
        if source != "-":
            _refuse_session(source)
            return importing.read_file(Path(source), options, progress)
        if sys.stdin is None:
            raise importing.ReadError("standard input is closed")
        return importing.read_stream(sys.stdin.buffer, "standard input", options, progress)


def _refuse_session(source: str) -> None:
    from sessions.storage.session_marks import holds_session

    if holds_session(Path(source)):
        raise importing.ReadError(
            f"{source} is a session, not a data file. Open it with `faultcast {source}`, "
            f"or print its results with `faultcast report {source}`"
        )
