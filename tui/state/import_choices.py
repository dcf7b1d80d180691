"""What the user has chosen on the import screen, and what the file gives under those choices."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any, Self

from domain.core.contract import Progress
from domain.core.data import FailureLog
from domain.core.errors import DataError
from sessions.document.data_units import reading_in
from sessions.importing import Preview, ReadError, Reading, ReadOptions
from sessions.importing.options import OPTIONS_OF

Read = Callable[[ReadOptions, Progress], Reading]

UNIT = "unit"


@dataclass(frozen=True)
class ImportChoices:
    """Issue types are `where` conditions to the reader, but have a field of their own."""

    options: ReadOptions
    unit: str = ""  # blank for the file's own
    typed_where: str | None = None  # while it is being typed
    applicable: tuple[str, ...] = OPTIONS_OF["a file"]  # the options that this source takes

    def read(self, read: Read, progress: Progress) -> Reading | ReadError:
        try:
            return self.applied_to(read(self.options, progress))
        except ReadError as error:
            return error

    def applied_to(self, reading: Reading) -> Reading | ReadError:
        try:
            return reading_in(reading, self.unit)
        except DataError as error:
            return ReadError(str(error))

    def types(self, preview: Preview) -> list[str]:
        """Those that count. With none named, all do."""
        named = {x.partition("=")[2].strip().casefold() for x in self._type_conditions(preview)}
        return [x for x, _ in preview.type_counts if not named or x.casefold() in named]

    def with_types(self, preview: Preview, types: Iterable[str]) -> Self:
        ticked = [f"{preview.type_column}={name}" for name in types]
        return self._with_where(*self._other_conditions(preview), *ticked)

    def text(self, name: str, preview: Preview) -> str:
        if name == UNIT:
            return self.unit
        if name != "where":
            return str(getattr(self.options, name))
        if self.typed_where is None:
            return ";".join(self._other_conditions(preview))
        return self.typed_where

    def with_text(self, name: str, text: str, preview: Preview) -> Self:
        if name == UNIT:
            return replace(self, unit=text)
        if name == "where":
            return replace(self, typed_where=text)
        value: Any = text
        return replace(self, options=replace(self.options, **{name: value}))

    def settled(self, preview: Preview) -> Self:
        """Ready to be read. A type that was typed takes the place of those that were ticked."""
        if self.typed_where is None:
            return self
        where = [part.strip() for part in self.typed_where.split(";") if part.strip()]
        if not any(_is_on_type(condition, preview) for condition in where):
            where += self._type_conditions(preview)
        return replace(self._with_where(*where), typed_where=None)

    def _with_where(self, *conditions: str) -> Self:
        return replace(self, options=replace(self.options, where=conditions))

    def _type_conditions(self, preview: Preview) -> list[str]:
        return [x for x in self.options.where if _is_on_type(x, preview)]

    def _other_conditions(self, preview: Preview) -> list[str]:
        return [x for x in self.options.where if not _is_on_type(x, preview)]


def _is_on_type(condition: str, preview: Preview) -> bool:
    if not preview.type_counts:
        return False
    return condition.casefold().startswith(f"{preview.type_column}=".casefold())


def is_dated(outcome: Reading | ReadError) -> bool:
    if not isinstance(outcome, Reading):
        return False
    return isinstance(outcome.data, FailureLog) and outcome.data.calendar is not None
