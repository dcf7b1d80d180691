"""The `faultcast` command. It imports only what the chosen command needs."""

import argparse
import atexit
import gc
import os
import re
import sys
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from typing import NoReturn

from domain.core.errors import FaultcastError, suggestion
from sessions.safe_text import one_line
from tui.cli.output import InputErrors, print_error
from tui.version import __version__

COMMANDS = {
    "outlook": "how many more bugs will come, from a log or a git repository",
    "models": "list the models, or one model's inputs",
    "run": "one calculation: run MODEL NAME=VALUE ...",
    "calc": "the range of a formula: calc EXPR NAME=VALUE ...",
    "fit": "fit and compare growth curves on a failure log",
    "measure": "the size of source code, for a rough count of its defects",
    "data": "show how a data file is read",
    "report": "write a session up as text, markdown, html, csv or json",
    "check": "recompute sessions, compare with saved results, judge requirements",
    "diff": "what changed between two sessions",
}
"""In the order of the help. Each is a module of `tui.cli.commands`."""

BAD_INPUT = 2
_OBJECTS_BETWEEN_COLLECTIONS = 50_000
_ESCAPE = "\0"  # no real argument can hold it


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise FaultcastError(f"{message} (see {self.prog} --help)")

    def refuse(self, words: Sequence[str]) -> NoReturn:
        flags = re.findall(r"(?<![\w-])--[a-z][-a-z]*", self.format_help())
        flag = words[0].partition("=")[0]
        hint = suggestion(flag, flags, 0.8)
        if flag.startswith("--") and hint:
            raise FaultcastError(f"there is no flag {flag}.{hint}")
        self.error(f"unrecognized arguments: {' '.join(words)}")


def main(argv: Sequence[str] | None = None) -> int:
    # No matrix here is large enough for threads to pay, and they cost memory and start-up time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if argv is None and sys.argv[1:2] == ["calc"]:  # scripts run it in loops
        # Loading makes many objects and no garbage, and at exit none is worth collecting.
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        atexit.register(gc.freeze)
    try:
        if sys.stdout is None:
            raise FaultcastError("standard output is closed")
        if argv is None:
            argv = sys.argv[1:]
        return _dispatch(list(argv))
    except InputErrors as errors:
        for line in errors.lines:
            print_error(line)
        return BAD_INPUT
    except FaultcastError as error:
        print_error(str(error))
        return BAD_INPUT
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except OSError as error:
        print_error(f"{error.filename or 'cannot read or write'}: {error.strerror or error}")
        return BAD_INPUT
    except KeyboardInterrupt:
        return 130
    except Exception as error:
        from sessions.storage.fault_log import logged_fault

        print_error(one_line(logged_fault(error)))
        return BAD_INPUT


def _dispatch(words: list[str]) -> int:
    if len(words) > 1 and words[0] == "--json" and words[1] in COMMANDS:
        words[:2] = words[1], "--json"
    if words and words[0] in COMMANDS:
        name = words.pop(0)
        parser = Parser(
            f"faultcast {name}",
            description=COMMANDS[name],
            # Left to find the width, argparse loads shutil, and every compression module with it.
            formatter_class=partial(argparse.HelpFormatter, width=79),
            allow_abbrev=False,
        )
    else:
        name = "app"
        parser = _main_parser()
        if words and re.fullmatch(r"\w[-\w]*", words[0]) and not os.path.lexists(words[0]):
            hint = _suggested_command(words[0])
            raise FaultcastError(f'"{words[0]}" is neither a command nor a file.{hint}')
    command = import_module(f"tui.cli.commands.{name}")
    command.declare(parser)
    if name == "calc":
        words = [_escaped(word) for word in words if word != "--"]
    args, unknown = parser.parse_known_intermixed_args(words)
    if unknown:
        parser.refuse(unknown)
    for key, value in vars(args).items():
        if isinstance(value, str):
            setattr(args, key, value.removeprefix(_ESCAPE))
    status: int = command.run(args)
    return status


def _suggested_command(word: str) -> str:
    from domain.catalogue import CATALOGUE

    runs = {entry.id: f"run {entry.id}" for entry in CATALOGUE}
    if word.lower() in runs.keys() - COMMANDS:
        return f' Did you mean "{runs[word.lower()]}"?'
    # In a short word, two swapped letters leave little likeness.
    jumbled = [name for name in COMMANDS if sorted(name) == sorted(word.lower())]
    near = suggestion(word, jumbled, 0) or suggestion(word, COMMANDS, 0.66)
    return near or suggestion(f"run {word}", runs.values(), 0.85) or " See faultcast --help"


def _escaped(word: str) -> str:
    """A formula may start with a minus: a mark in front keeps it from being taken for a flag."""
    is_flag = re.fullmatch(r"-h?|--([a-z][-a-z]+(=.*)?)?", word, re.DOTALL)
    if word.startswith("-") and not is_flag:
        return _ESCAPE + word
    return word


def _main_parser() -> Parser:
    listing = "\n".join(f"  {name:<9}{text}" for name, text in COMMANDS.items())
    parser = Parser(
        "faultcast",
        usage="faultcast [FILE] [options]\n       faultcast COMMAND ...",
        description=(
            "How reliable is this software, and how sure can you be?\n"
            "With no command, opens the app on a session, a data file or a git repository.\n\n"
            f"commands (each has --help):\n{listing}"
        ),
        epilog="Exit status: 0 done, 1 a check or comparison failed, 2 bad input.",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"faultcast {__version__}")
    return parser
