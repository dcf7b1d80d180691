"""The `NAME=VALUE` arguments and the flags that the calculating commands share."""

import argparse
from collections.abc import Iterable

from domain.core.errors import InputError
from tui.cli.output import InputErrors


def declare_inputs(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "inputs",
        nargs="*",
        default=[],
        metavar="NAME=VALUE",
        help="such as t='200 +- 5%%' or horizon='6 weeks'; see `faultcast models MODEL`",
    )
    parser.add_argument("--json", action="store_true", help="print strict JSON, a line per result")
    parser.add_argument(
        "--save", metavar="SESSION", help="add the calculation to this session file"
    )
    parser.add_argument("--name", help="the name to save the calculation under")


def check_flags(args: argparse.Namespace, *flags: str) -> None:
    """An empty one, as from an unset shell variable, must not pass for an absent one."""
    for flag in flags:
        text = getattr(args, flag)
        if isinstance(text, list):  # the conditions of a flag that may be repeated
            text = "; ".join(text) if all(map(str.strip, text)) else ""
        if text is not None and not text.strip():
            raise InputError("is empty", f"--{flag}")
        if text and flag not in ("save", "output"):  # a file's name is used as it is
            setattr(args, flag, as_text(text, f"--{flag}"))


def as_text(word: str, place: str) -> str:
    """An argument that the locale could not decode is tried as UTF-8."""
    try:
        return word.encode("utf-8", "surrogateescape").decode("utf-8")
    except UnicodeError:
        raise InputError("is not UTF-8 text", place) from None


def read_inputs(words: Iterable[str]) -> dict[str, str]:
    inputs: dict[str, str] = {}
    errors = []
    for word in words:
        name, equals, text = as_text(word.lstrip("\0"), "an input").partition("=")
        name = name.strip()
        if not (equals and name):
            reason = f'"{name}" is not NAME=VALUE. Put a value that has spaces in quotes'
            errors.append(InputError(reason))
        elif name in inputs:
            errors.append(InputError("is given twice", name))
        else:
            inputs[name] = text
    if errors:
        raise InputErrors(errors)
    return inputs
