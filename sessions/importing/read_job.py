"""One read in progress: its options, and what it has to tell the user so far."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Protocol, TypeVar

from domain.core.contract import Progress, no_progress
from domain.core.data import FailureData
from sessions.importing.options import OPTIONS, OPTIONS_OF, ReadOptions
from sessions.importing.outcomes import Preview, ReadError, Reading, option_error
from sessions.importing.remarks import Advice, Remark, as_remark

T = TypeVar("T")

CHUNK = 20_000  # rows between two reports of progress
_BLOCK = 250_000  # and characters
_LISTED_RUNS = 30


class _Named(Protocol):
    @property
    def name(self) -> str: ...


@dataclass
class Job:
    options: ReadOptions
    progress: Progress = no_progress
    explanation: list[Remark] = field(default_factory=list)
    warnings: list[Remark] = field(default_factory=list)
    harmless: set[str] = field(default_factory=set)  # the warnings that raise no doubt
    row_word: str = "row"  # what the user's editor or spreadsheet numbers
    decimal_mark: str = ""  # once a column has shown it
    done: float = 0.0
    trial: bool = False  # advice is being tried, and only its outcome matters
    used: set[_Named] = field(default_factory=set)  # columns
    kept: dict[str, list[str]] = field(default_factory=dict)  # the columns of each detail
    memo: dict[object, Any] = field(default_factory=dict)  # work that trials can share

    def scratch(self, date_order: str = "") -> "Job":
        """For a column that is only a detail, and whose remarks nobody needs."""
        options = replace(self.options, date_order=date_order or self.options.date_order)
        return Job(options, self.progress, decimal_mark=self.decimal_mark, done=self.done)

    def keep(self, columns: Sequence[_Named], what: str) -> None:
        self.used.update(columns)
        self.kept.setdefault(what, []).extend(column.name for column in columns)

    def explain(self, *parts: str | Advice) -> None:
        remark = Remark(*parts)
        if remark not in self.explanation:
            self.explanation.append(remark)

    def warn(self, sentence: str, advice: Iterable[Advice] = ()) -> None:
        """For what puts the data in doubt. The advice is tried before it is handed out."""
        remark = Remark(sentence, advice=(*as_remark(sentence).advice, *advice))
        if remark not in self.warnings:
            self.warnings.append(remark)

    def caution(self, sentence: str, advice: Iterable[Advice] = ()) -> None:
        """A warning that the user should see, but that leaves the data sound."""
        remark = Remark(sentence, advice=advice)
        self.harmless.add(remark)
        self.warn(remark)

    def leave_out(
        self, numbers: Sequence[int], why: str, say: Callable[[str], None] | None = None
    ) -> None:
        """The only way for a row to go: with its number and a reason, by default to `explain`."""
        if numbers and not self.trial:
            (say or self.explain)(f"Left out {self.name_rows(numbers)}: {why}.")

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
        ranges = ", ".join(_range_text(first, last) for first, last in runs)
        return f"{len(ordered)} {self.row_word}s ({ranges}{more})"

    def fault(self, error: ReadError) -> str:
        """The row and the cause of an error that does not stop the read."""
        error.row_word = self.row_word
        return error.fault

    def refuse_options(self, source: str) -> None:
        """Those that do not apply to this key of `OPTIONS_OF`."""
        for option in OPTIONS:
            if option.name not in OPTIONS_OF[source] and getattr(self.options, option.name):
                raise option_error(option.name, f" does not apply to {source}")

    def reading(self, data: FailureData, unit: str, preview: Preview) -> Reading:
        """The data, with all that was said of them. A calendar has its own unit."""
        if data.kind != "stages" and data.calendar:
            unit = data.calendar.unit
        doubts = tuple(warning for warning in self.warnings if warning not in self.harmless)
        return Reading(
            data,
            unit,
            explanation=tuple(self.explanation),
            warnings=tuple(self.warnings),
            preview=preview,
            doubts=doubts,
        )

    def report(self, share: float, doing: str) -> None:
        self.done = max(self.done, share)
        self.progress(self.done, doing)

    def chunks(self, items: Sequence[T], doing: str) -> Iterator[Sequence[T]]:
        """One pass over `items`. More may follow, so each takes a part of the share left."""
        before = self.done
        for start in range(0, len(items), CHUNK):
            self.report(before + (1 - before) * 0.15 * start / len(items), doing)
            yield items[start : start + CHUNK]

    def blocks(self, text: str, doing: str) -> Iterator[str]:
        """The pass of a parser over the whole text, which comes first."""
        for start in range(0, len(text), _BLOCK):
            self.report(0.05 + 0.35 * start / len(text), doing)
            yield text[start : start + _BLOCK]


def _range_text(first: int, last: int) -> str:
    if first == last:
        return str(first)
    return f"{first}-{last}"


def quoted(text: str, most: int = 40) -> str:
    """A cell for a message: short, on one line, and with no control codes."""
    shown = "".join(c if c.isprintable() else " " for c in text[:most])
    if len(text) > most:
        shown += "..."
    return f'"{shown}"'


def quoted_list(names: Sequence[str], most: int = 12) -> str:
    """Such as `"a", "b" and 3 more`."""
    shown = ", ".join(map(quoted, names[:most]))
    if len(names) > most:
        return f"{shown} and {len(names) - most} more"
    return shown


def plain(value: float) -> str:
    return f"{value:.12g}"
