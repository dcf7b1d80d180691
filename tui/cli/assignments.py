"""The `NAME=VALUE` arguments and the flags that `run`, `fit` and `calc` share."""

import argparse
from collections.abc import Iterable

from domain.errors import InputError


def declare_inputs(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "inputs",
        nargs="*",
        default=[],
        metavar="NAME=VALUE",
        help="such as t=200, or t='200 +- 5%%'",
    )
    parser.add_argument("--json", action="store_true", help="print strict JSON, a line per result")
    parser.add_argument(
        "--save", metavar="SESSION", help="add the calculation to this session file"
    )
    parser.add_argument("--name", help="the name to save the calculation under")


def as_text(word: str, place: str) -> str:
    """An argument that the locale could not decode is tried as UTF-8."""
    try:
        return word.encode("utf-8", "surrogateescape").decode("utf-8")
    except UnicodeError:
        raise InputError("is not UTF-8 text", place) from None


def read_inputs(words: Iterable[str]) -> dict[str, str]:
    inputs: dict[str, str] = {}
    for word in words:
        name, equals, text = as_text(word.lstrip("\0"), "an input").partition("=")
        name = name.strip()
        if not (equals and name):
            raise InputError(f'"{name}" is not NAME=VALUE. Put a value that has spaces in quotes')
        if name in inputs:
            raise InputError("is given twice", name)
        inputs[name] = text
    return inputs
