"""What the reader hands back: a reading, or an error that says how to get one."""

import shlex
from collections.abc import Iterable
from dataclasses import dataclass

from domain.data import FailureData
from domain.errors import DataError
from sessions.importing.options import flag


@dataclass(frozen=True)
class Preview:
    """The top of the table as text. `columns` are names that the column options accept."""

    sheets: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()
    rows: tuple[tuple[str, ...], ...] = ()


@dataclass(frozen=True)
class Reading:
    data: FailureData
    time_unit: str  # plural, or empty when the file does not say
    explanation: tuple[str, ...]  # how the file was read, and what was left out
    warnings: tuple[str, ...]  # to be shown even to someone who only asked for a fit
    preview: Preview


class ReadError(DataError):
    """A file that cannot be read as it stands. `preview` is set once its table was reached."""

    def __init__(self, reason: str, row: int | None = None) -> None:
        super().__init__(reason)
        self.reason = reason
        self.row = row
        self.source = ""  # the file and sheet, filled in on the way out
        self.row_word = "row"
        self.preview: Preview | None = None

    def __str__(self) -> str:
        row = "" if self.row is None else f"{self.row_word} {self.row}"
        place = ", ".join(filter(None, (self.source, row)))
        return f"{place}: {self.reason}" if place else self.reason


class Ambiguous(ReadError):
    """A file with more than one reading. Setting `option` to one of `choices` settles it."""

    def __init__(
        self,
        question: str,
        option: str = "",
        choices: Iterable[tuple[str, str]] = (),
        row: int | None = None,
    ) -> None:
        self.question = question
        self.option = option
        self.choices = tuple(choices)
        ways = [
            f"{flag(option)} {shlex.quote(value)}" + (f" ({meaning})" if meaning else "")
            for value, meaning in self.choices[:12]
        ]
        super().__init__(f"{question} Settle it with {' or '.join(ways)}.", row)
