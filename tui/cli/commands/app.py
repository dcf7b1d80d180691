"""`faultcast [FILE]`: open the app."""

import argparse
import gc
import os
import sys
from importlib import import_module
from pathlib import Path

from domain.core.errors import FaultcastError
from tui.cli.data_flags import add_data_flags, read_data, read_options
from tui.state.start import Start
from tui.terminal import abilities

_INSTEAD = "The commands need none: try faultcast outlook FILE, or see faultcast --help"


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="FILE", nargs="?", help="a session, a data file, or a git repository"
    )
    parser.add_argument("--read-only", action="store_true", help="change nothing on disk")
    parser.add_argument(
        "--ascii",
        action=argparse.BooleanOptionalAction,
        help="draw in plain ASCII; by default, where the terminal is not UTF-8",
    )
    add_data_flags(parser)


def run(args: argparse.Namespace) -> int:
    _check_platform()
    start = _start(args)
    if not abilities.is_terminal():
        raise FaultcastError(f"the app needs a terminal (over SSH, use `ssh -t`). {_INSTEAD}")
    if start.path and not start.file:
        _check_new_session(start.path, args.read_only)
    start.begin_prefetch()
    # Textual would hold a result back for up to a sixtieth of a second after the key's echo.
    # Nothing here animates, so a higher rate paints no more often.
    os.environ.setdefault("TEXTUAL_FPS", "1000")
    from tui.terminal.guard import Guard

    with Guard() as guard:
        # What is loaded now lives to the end, so the collector need never look at it.
        gc.disable()
        # Slow; the guard already holds the keys typed meanwhile.
        from tui.app.application import FaultcastApp

        gc.freeze()
        gc.enable()
        return FaultcastApp(start).run_guarded(guard)


def _check_platform() -> None:
    for module in ("termios", "fcntl"):
        try:
            import_module(module)
        except ImportError:
            raise FaultcastError(
                "the app needs a POSIX terminal, as on Linux, macOS or WSL, and this Python has "
                f"no {module}. {_INSTEAD}"
            ) from None


def _start(args: argparse.Namespace) -> Start:
    plain = abilities.needs_ascii() if args.ascii is None else args.ascii
    start = Start(read_only=args.read_only, ascii=plain, accept_warnings=args.accept_warnings)
    if args.file is None:
        return start
    if args.file == "-":
        start.piped = read_data("-", args)
        abilities.reattach_keyboard()
        return start
    from sessions.storage import session_file

    path = Path(args.file)
    if not session_file.is_session(path):
        if not os.access(path, os.R_OK):
            read_data(args.file, args)  # raises the reader's own account of why
        start.data_file, start.options = path, read_options(args)
    elif os.path.lexists(path) or not sys.stdout.isatty():
        start.file = session_file.load(path)
    else:
        start.path = path
    return start


def _check_new_session(path: Path, read_only: bool) -> None:
    """A session that is not there yet is begun, as in an editor, if it could be saved."""
    if read_only or not os.path.isdir(path.parent):  # noqa: PTH112 (never raises)
        raise FaultcastError(f"cannot read {path}: no such file or directory")
