"""The errors that a user can cause, and so must be able to read."""

from collections.abc import Iterable
from typing import Any


class FaultcastError(Exception):
    """Bad input. The message names the place and the cause, and is shown without a traceback."""


class InputError(FaultcastError, ValueError):
    """A problem with one input of a model, or with several together when `field` is empty."""

    def __init__(self, reason: str, field: str = "", column: int | None = None) -> None:
        super().__init__(reason, field, column)
        self.reason = reason
        self.field = field
        self.column = column  # counted from 1

    def __str__(self) -> str:
        place = []
        if self.field:
            place.append(self.field)
        if self.column is not None:
            place.append(f"column {self.column}")
        if not place:
            return self.reason
        return f"{', '.join(place)}: {self.reason}"


class UndefinedError(FaultcastError, ArithmeticError):
    """An operation has no finite result somewhere in the range that it was given."""


class DataError(FaultcastError, ValueError):
    """Failure data that cannot be used as they stand."""


class BadValue(FaultcastError, ValueError):
    """An argument of a Python call that is out of its range."""


class WrongType(FaultcastError, TypeError, AttributeError):
    """An argument of a Python call that is not of a usable type. Callers catch it as either."""


class UnknownName(FaultcastError, KeyError):
    """A result has no value or table of that name."""

    __str__ = Exception.__str__  # KeyError would put the message in quotes


class Cancelled(Exception):
    """Raised by a progress callback to stop long work."""


def expect(argument: object, kind: Any, name: str, words: str) -> None:
    """Refuse an argument of a public function that is not of that class or union."""
    if not isinstance(argument, kind):
        raise WrongType(f"{name} must be {words}, not {type(argument).__name__}")


def suggestion(word: str, known: Iterable[str], likeness: float = 0.6) -> str:
    """Return ` Did you mean "x"?` for the nearest known word, or nothing."""
    from difflib import get_close_matches  # only ever needed on the way to an error

    by_lower = {name.lower(): name for name in known}
    near = get_close_matches(word.lower(), by_lower, n=1, cutoff=likeness)
    if not near:
        return ""
    return f' Did you mean "{by_lower[near[0]]}"?'
