"""What the reader hands back: a reading, or an error that says how to get one."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from domain.core.data import FailureData
from domain.core.errors import DataError, WrongType
from domain.presenting.grammar import joined
from sessions.importing.remarks import Advice, Remark, Wording, as_flag, as_remark

PREVIEW_ROWS = 50


@dataclass(frozen=True)
class Preview:
    """The top of the table as text. `columns` are names that the column options accept."""

    sheets: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()
    rows: tuple[tuple[str, ...], ...] = ()
    type_column: str = ""  # of a tracker's export; `where` takes "COLUMN=TYPE"
    type_counts: tuple[tuple[str, int], ...] = ()  # before any filter, the most common first
    defect_types: tuple[str, ...] = ()  # those of the types whose names mean a defect


@dataclass(frozen=True)
class Reading:
    data: FailureData
    time_unit: str  # plural, or empty when the file does not say
    explanation: tuple[Remark, ...]  # how the file was read, and what was left out
    warnings: tuple[Remark, ...]  # to be shown even to someone who only asked for a fit
    preview: Preview
    doubts: tuple[Remark, ...] = ()  # the warnings that put the data themselves in doubt

    def __post_init__(self) -> None:
        for name in ("explanation", "warnings", "doubts"):
            object.__setattr__(self, name, tuple(map(as_remark, getattr(self, name))))


class ReadError(DataError):
    """A file that cannot be read as it stands. `preview` is set once its table was reached."""

    def __init__(self, reason: str, row: int | None = None) -> None:
        super().__init__(reason)
        self.reason = as_remark(reason)
        self.row = row
        self.source = ""  # the file and sheet, filled in on the way out
        self.row_word = "row"
        self.preview: Preview | None = None

    @property
    def advice(self) -> tuple[Advice, ...]:
        """Settings under which the file does read."""
        return self.reason.advice

    @property
    def fault(self) -> str:
        """The row and the cause alone, to go inside another sentence."""
        cause = self.reason.worded(advice=False).rstrip(".")
        if self.row is None:
            return cause
        return f"in {self.row_word} {self.row}, {cause}"

    def worded(self, wording: Wording = as_flag, advice: bool = True) -> str:
        row = "" if self.row is None else f"{self.row_word} {self.row}"
        place = joined(self.source, row, by=", ")
        reason = as_remark(self.reason).worded(wording, advice)
        if not place:
            return reason
        return f"{place}: {reason}"

    def __str__(self) -> str:
        return self.worded()

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (str(self.reason),), self.__dict__


class Ambiguous(ReadError):
    """A file with more than one reading. Setting `option` to one of `choices` settles it."""

    def __init__(
        self,
        question: str,
        option: str = "",
        choices: Iterable[tuple[str, str] | Advice] = (),
        row: int | None = None,
    ) -> None:
        self.question = question
        self.option = option
        advice = []
        for choice in choices:
            if isinstance(choice, Advice):
                advice.append(choice)
            else:
                advice.append(Advice(option, choice[0], meaning=choice[1]))
        super().__init__(Remark(question, advice=advice, lead="Settle it with"), row)

    @property
    def choices(self) -> tuple[tuple[str, str], ...]:
        """Each value of `option` and what it gives. `advice` has any further settings too."""
        found: dict[str, str] = {}
        for one in self.advice:
            if one.option == "date_order":  # programs expect the bare date that it gives
                found.setdefault(one.value, one.meaning)
            else:
                found.setdefault(one.value, one.words)
        return tuple(found.items())

    def note_refusals(self, refusals: list[tuple[Advice, ReadError]]) -> None:
        """Say why an answer is not on offer, where a bad row is all that stands in its way."""
        by_row = {error.row: (advice, error) for advice, error in refusals[::-1] if error.row}
        for advice, error in list(by_row.values())[-2:]:
            answer = advice.meaning or f'"{advice.value}"'
            self.question += f" Taken as {answer}, it is refused: {error.fault}."
        self.reason = Remark(self.question, advice=self.advice, lead=self.reason.lead)


class NotALog(ReadError):
    """No column can be failure data, as on a sheet of notes."""


class WrongObject(WrongType, AttributeError):
    """An argument that lacks what the function needs of it."""


def option_error(option: str, reason: str, row: int | None = None) -> ReadError:
    """An option that cannot apply. `reason` goes on from its name, as in " needs dates"."""
    return ReadError(Remark(Advice(option), reason), row)
