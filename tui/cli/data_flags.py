"""The flags that every command which reads data shares."""

import argparse
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from domain.contract import Progress, no_progress
from sessions import importing  # the reader itself loads on first use
from sessions.importing import OPTIONS, ReadOptions
from sessions.importing.options import flag

_QUIET_SECONDS = 0.5  # a read that ends sooner shows no progress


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
    options = read_options(args)
    with _progress_line() as progress:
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


@contextmanager
def _progress_line() -> Iterator[Progress]:
    """One line on a terminal, which is rubbed out at the end."""
    due, shown = time.monotonic() + _QUIET_SECONDS, ""

    def write(text: str) -> None:
        nonlocal shown
        print(f"\r{text:{len(shown)}}\r", end="", file=sys.stderr, flush=True)
        shown = text

    def show(share: float, doing: str) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + 0.1
            write(f"{share:4.0%} {doing}"[:58])

    try:
        yield show if sys.stderr and sys.stderr.isatty() else no_progress
    finally:
        if shown:
            write("")
