"""All the text that a data set's failure data are made from, and the columns of each kind."""

from contextlib import suppress
from dataclasses import dataclass

from domain.core.data import LABELS
from domain.core.errors import DataError
from sessions.document.rows.cells import NOON, read_moment

COLUMNS = {
    "times": ("Failure time",),
    "gaps": ("Time since last",),
    "counts": ("Period ends", "Failures"),
    "cumulative": ("Time", "Found so far"),
    "stages": ("Tests", "Failures"),
    "code": ("File", "Operators", "Operands", "Distinct operators", "Distinct operands"),
}
"""The kinds of data set, and what the first cells of a row hold."""

_OF_A_FAILURE = ("closed", *LABELS)
FURTHER_COLUMNS = {
    "times": _OF_A_FAILURE,
    "gaps": _OF_A_FAILURE,
    "counts": ("fixed",),
    "cumulative": ("fixed",),
    "stages": (),
    "code": (),
}

TIMELESS = ("stages", "code")

_DATED_TITLES = {"times": "Found", "counts": "Last day", "cumulative": "Date"}


@dataclass(frozen=True)
class TypedTable:
    """The fields are those of `DataSet`."""

    kind: str
    rows: str
    end: str = ""
    time_unit: str = ""
    start: str = ""
    period: str = ""
    columns: tuple[str, ...] = ()
    efforts: tuple[str, ...] = ()
    release_dates: tuple[tuple[str, str], ...] = ()
    bugs: "TypedTable | None" = None
    runs: str = ""
    outcomes: str = ""

    @property
    def lines(self) -> list[str]:
        return lines_of(self.rows)

    @property
    def has_single_failures(self) -> bool:
        return self.kind in ("times", "gaps")

    @property
    def is_dated(self) -> bool:
        if self.start.strip():
            return True
        first = self.rows[:100].partition("\n")[0].partition(";")[0].strip()
        with suppress(DataError):
            return self.kind in _DATED_TITLES and read_moment(first, NOON) is not None
        return False

    @property
    def titles(self) -> tuple[str, ...]:
        if self.kind not in COLUMNS:
            raise DataError(f'unknown kind "{self.kind}": the kinds are {", ".join(COLUMNS)}')
        first, *others = COLUMNS[self.kind]
        if self.is_dated:
            first = _DATED_TITLES.get(self.kind, first)
        return (first, *others, *map(str.capitalize, self.columns), *self.efforts)


def lines_of(rows: str) -> list[str]:
    if not rows.strip():
        return []
    return rows.rstrip().split("\n")
