"""One way to read a table, and how much speaks for it."""

from dataclasses import dataclass
from enum import IntEnum

from sessions.importing.remarks import Advice
from sessions.importing.shapes.plan import ColumnPlan


class Support(IntEnum):
    """The cells must allow a reading before it is proposed at all. This ranks what they allow."""

    CELLS = 1  # no name helps
    TIME = 2  # the time is named, or is a date
    COUNT = 3  # the failures are named
    LAYOUT = 4  # the columns together are a known layout


@dataclass(frozen=True)
class Candidate:
    plan: ColumnPlan
    support: Support
    doubt: str = ""  # a warning, if it is taken
    instead: tuple[Advice, ...] = ()  # goes with the warning
