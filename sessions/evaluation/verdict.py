"""What the gate says of a requirement."""

from dataclasses import dataclass
from enum import StrEnum

from domain.core.contract import Timing
from domain.core.value import Doubt
from domain.presenting.grammar import joined
from domain.presenting.numbers import likelihood


class Status(StrEnum):
    """From best to worst."""

    MET = "met"
    UNDECIDED = "undecided"
    NOT_MET = "not met"
    INVALID = "invalid"


SIGNS = {Status.MET: "✓", Status.UNDECIDED: "?", Status.NOT_MET: "✗", Status.INVALID: "!"}


@dataclass(frozen=True)
class Verdict:
    status: Status
    why: str  # no full stop
    conditions: str = ""  # the parts of the requirement that decide it
    remedy: str = ""  # a sentence on what would settle it
    chance: float | None = None  # of meeting it
    doubts: tuple[Doubt, ...] = ()  # those that stand in its way
    limits: tuple["Verdict", ...] = ()  # on each condition, where there are several
    timing: Timing | None = None
    is_joint: bool = False  # its limits are on the same futures, and so are shown together
    is_overruled: bool = False  # the value's own range would decide, but a cross-check disagrees

    @property
    def advice(self) -> str:
        """When it would pass, and what else would settle it."""
        return joined(self.timing.says if self.timing else "", self.remedy)

    @property
    def reason(self) -> str:
        """One line, with no full stop: why, how likely, and what would settle it."""
        parts = (self.why, self.chance_in_words, self.advice)
        return ". ".join(part.rstrip(".") for part in parts if part)

    @property
    def chance_in_words(self) -> str:
        if self.chance is None:
            return ""
        what = "them all" if self.limits else "it"
        return f"Meeting {what} is {likelihood(self.chance)} likely"
