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
        elif option.choices:
            group.add_argument(
                flag(option.name), type=str.lower, choices=option.choices, help=option.help
            )
        else:
            metavar = option.name.rpartition("_")[2].upper()
            group.add_argument(flag(option.name), metavar=metavar, help=option.help)


def read_options(args: argparse.Namespace) -> ReadOptions:
    given: dict[str, Any] = {
        option.name: getattr(args, option.name, "") or "" for option in OPTIONS
    }
    given["where"] = tuple(given["where"])
    return ReadOptions(**given)


def read_data(source: str, args: argparse.Namespace) -> "importing.Reading":
    """Read the file `source`, or standard input when it is "-"."""
    if source != "-":
        return importing.read_file(Path(source), read_options(args))
    if sys.stdin is None:
        raise importing.ReadError("standard input is closed")
    return importing.read_stream(sys.stdin.buffer, "standard input", read_options(args))
