"""What calculating gives, and how much of it is wanted."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from domain.core.contract import Arguments
from domain.core.errors import InputError
from domain.core.result import Result

HEADLINES, VALUES, LISTS, TABLES, PLOTS = range(5)
"""How much of a result is wanted. Each level holds those before it."""


@dataclass(frozen=True)
class Outcome:
    """A result, or what stands in its way."""

    result: Result | None
    errors: tuple[InputError, ...] = ()
    rests_on: tuple[str, ...] = ()  # statistical ranges among its inputs, in words
    detail: int = PLOTS
    revisions: Mapping[str, int] = field(default_factory=dict)  # its model's, and its links'
    arguments: Arguments = field(default_factory=dict, compare=False, repr=False)
    on_typing: tuple[str, ...] = ()  # those of its warnings that say how an input was read
