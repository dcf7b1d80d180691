"""What one state of a session leaves for the next, so that an edit redoes only its own part."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from domain.core.memo import Memo

if TYPE_CHECKING:
    from sessions.evaluation.outcome import Outcome


@dataclass
class Cache:
    # The latest outcome under each calculation's name, with all that it was made from.
    outcomes: dict[str, tuple[object, Outcome]] = field(default_factory=dict)
    memo: Memo = field(default_factory=Memo)

    def copy(self) -> Cache:
        return Cache(dict(self.outcomes), self.memo)
