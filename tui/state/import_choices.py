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
        named = {x.partition("=")[2].strip().casefold() for x in self._where(preview, True)}
        return [x for x, _ in preview.type_counts if not named or x.casefold() in named]

    def with_types(self, preview: Preview, types: Iterable[str]) -> Self:
        where = (*self._where(preview, False), *(f"{preview.type_column}={x}" for x in types))
        return replace(self, options=replace(self.options, where=where))

    def text(self, name: str, preview: Preview) -> str:
        if name == "where":
            others = ";".join(self._where(preview, False))
            return others if self.typed_where is None else self.typed_where
        return self.unit if name == UNIT else str(getattr(self.options, name))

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
        where = tuple(filter(None, map(str.strip, self.typed_where.split(";"))))
        typed = replace(self, options=replace(self.options, where=where), typed_where=None)
        types = [] if typed._where(preview, True) else self._where(preview, True)
        return replace(typed, options=replace(self.options, where=(*where, *types)))

    def _where(self, preview: Preview, of_types: bool) -> list[str]:
        start = f"{preview.type_column}=".casefold()
        return [
            condition
            for condition in self.options.where
            if (bool(preview.type_counts) and condition.casefold().startswith(start)) == of_types
        ]


def is_dated(outcome: Reading | ReadError) -> bool:
    log = outcome.data if isinstance(outcome, Reading) else None
    return isinstance(log, FailureLog) and log.calendar is not None
