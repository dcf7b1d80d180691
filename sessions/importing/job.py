"""One read in progress: its options, and what it has to tell the user so far."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from domain.contract import Progress, no_progress
from sessions.importing.options import ReadOptions
from sessions.importing.remarks import Remark, as_remark

T = TypeVar("T")

CHUNK = 20_000  # rows between two reports of progress
_LISTED_RUNS = 30


@dataclass
class Job:
    options: ReadOptions
    progress: Progress = no_progress
    explanation: list[Remark] = field(default_factory=list)
    warnings: list[Remark] = field(default_factory=list)
    row_word: str = "row"  # what the user's editor or spreadsheet numbers
    decimal_mark: str = ""  # once a column has shown it
    done: float = 0.0

    def explain(self, sentence: str) -> None:
        if sentence not in self.explanation:
            self.explanation.append(as_remark(sentence))

    def warn(self, sentence: str) -> None:
        if sentence not in self.warnings:
            self.warnings.append(as_remark(sentence))

    def leave_out(self, numbers: Sequence[int], why: str, warn: bool = False) -> None:
        """The only way for a row to go: with its number and a reason."""
        if numbers:
            (self.warn if warn else self.explain)(f"Left out {self.name_rows(numbers)}: {why}.")

    def name_rows(self, numbers: Iterable[int]) -> str:
        """Such as `row 4`, or `5 rows (2-4, 7, 9)`."""
        ordered = sorted(numbers)
        if len(ordered) == 1:
            return f"{self.row_word} {ordered[0]}"
        runs: list[list[int]] = []
        more = ""
        for index, number in enumerate(ordered):
            if runs and number <= runs[-1][1] + 1:
                runs[-1][1] = number
            elif len(runs) < _LISTED_RUNS:
                runs.append([number, number])
            else:
                more = f" and {len(ordered) - index} more"
                break
        listed = ", ".join(str(a) if a == b else f"{a}-{b}" for a, b in runs)
        return f"{len(ordered)} {self.row_word}s ({listed}{more})"

    def report(self, share: float, doing: str) -> None:
        self.done = max(self.done, share)
        self.progress(self.done, doing)

    def chunks(self, items: Sequence[T], doing: str) -> Iterator[Sequence[T]]:
        """One pass over `items`. More may follow, so each takes a part of the share left."""
        before = self.done
        for start in range(0, len(items), CHUNK):
            self.report(before + (1 - before) * 0.15 * start / len(items), doing)
            yield items[start : start + CHUNK]


def quoted(text: str, most: int = 40) -> str:
    """A cell for a message: short, on one line, and with no control codes."""
    shown = "".join(c if c.isprintable() else " " for c in text[:most])
    return f'"{shown}{"..." if len(text) > most else ""}"'


def listed(names: Sequence[str], most: int = 12) -> str:
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(map(quoted, names[:most])) + more


def plain(value: float) -> str:
    return f"{value:.12g}"
