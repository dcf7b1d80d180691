"""What is kept of source code that was measured."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar, Literal

from domain.core.data.columns import check_length, labels, whole_numbers
from domain.core.errors import DataError


@dataclass(frozen=True)
class CodeCounts:
    """Halstead's counts of source code, one entry for each file."""

    files: tuple[str, ...]
    operators: tuple[int, ...]
    operands: tuple[int, ...]
    distinct_operators: tuple[int, ...]
    distinct_operands: tuple[int, ...]
    kind: ClassVar[Literal["code"]] = "code"

    def __post_init__(self) -> None:
        object.__setattr__(self, "files", labels(self.files, "files"))
        for name in ("operators", "operands", "distinct_operators", "distinct_operands"):
            object.__setattr__(self, name, whole_numbers(getattr(self, name), name))
            check_length(getattr(self, name), name, len(self.files), "files")
        for row, counts in enumerate(self.rows(), 1):
            _, operators, operands, distinct_operators, distinct_operands = counts
            if not (
                min(operators, 1) <= distinct_operators <= operators
                and min(operands, 1) <= distinct_operands <= operands
            ):
                raise DataError(f"row {row}: a distinct count must lie between 1 and its total")

    def rows(self) -> Iterator[tuple[str, int, int, int, int]]:
        counts = self.operators, self.operands, self.distinct_operators, self.distinct_operands
        return zip(self.files, *counts, strict=True)
