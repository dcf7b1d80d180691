"""Advice is tried on the file before it is given, and comes with what it led to."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress

from domain.core.data import FailureData
from domain.core.digits import number
from domain.core.errors import DataError
from domain.presenting.numbers import counted, failures_counted
from sessions.importing.options import ReadOptions
from sessions.importing.outcomes import Ambiguous, ReadError, Reading
from sessions.importing.remarks import Advice

_MOST_OFFERS = 12  # of one message, though every sheet of a workbook is tried
_MOST_SETTINGS = 3
_MOST_ROWS = 4_000_000  # read in all the trials of one file


@dataclass
class Tried:
    advice: list[Advice] = field(default_factory=list)  # that works
    data: list[FailureData] = field(default_factory=list)  # that each gives
    refusals: list[tuple[Advice, ReadError]] = field(default_factory=list)

    def all_alike(self, question: Ambiguous) -> bool:
        """Whether every answer gives the same data, so that nothing need be asked."""
        same = len(self.data) > 1 and all(data == self.data[0] for data in self.data)
        whole = [one.settings for one in self.advice] == [one.settings for one in question.advice]
        return same and whole and question.option.endswith(("_column", "shape"))


class AdviceTrials:
    def __init__(
        self, read: Callable[[ReadOptions], Reading], options: ReadOptions, rows: int
    ) -> None:
        self._read = read
        self._options = options
        self._left = min(100, max(4, _MOST_ROWS // max(1, rows)))

    def of(self, offers: Iterable[Advice]) -> Tried:
        tried = Tried()
        for advice in offers:
            if len(tried.advice) < _MOST_OFFERS or advice.option in ("sheet", "where"):
                self._try(advice, tried)
        return tried

    def changing(self, offers: Sequence[Advice], reading: Reading) -> list[Advice]:
        """Those that work, and give other data than the reading has. Some know that already."""
        tried = self.of(one for one in offers if not one.outcome)
        changing = compress(tried.advice, (data != reading.data for data in tried.data))
        return [*(one for one in offers if one.outcome), *changing]

    def _try(self, advice: Advice, tried: Tried) -> None:
        """An answer that leads to another question is offered with each answer to that."""
        if not self._left:
            return
        self._left -= 1
        try:
            reading = self._read(advice.applied_to(self._options))
        except Ambiguous as question:
            again = question.option != "where" and question.option in dict(advice.settings)
            if again or len(advice.settings) >= _MOST_SETTINGS:
                return
            for more in question.advice:
                self._try(replace(advice, also=advice.also + more.settings), tried)
        except ReadError as error:
            tried.refusals.append((advice, error))
        except DataError as error:
            tried.refusals.append((advice, ReadError(str(error))))
        else:
            tried.advice.append(replace(advice, outcome=outcome_of(reading)))
            tried.data.append(reading.data)


def outcome_of(reading: Reading) -> str:
    data = reading.data
    failures = failures_counted(data)
    if data.kind == "stages":
        return f"{failures} in {counted(sum(data.tests), 'test')}"
    is_whole = data.end.is_integer() and data.end < 1e12
    end = f"{data.end:.0f}" if is_whole else number(data.end, 4)
    unit = reading.time_unit
    if unit:
        if data.end == 1:
            unit = unit.removesuffix("s")
        return f"{failures} in {end} {unit}"
    if data.kind == "counts" and data.end == len(data.ends):
        return f"{failures} in {counted(len(data.ends), 'period')}"
    return f"{failures} until {end}"
