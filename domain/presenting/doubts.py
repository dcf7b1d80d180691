"""Doubts as the warnings that go with them."""

from collections.abc import Iterable
from typing import NamedTuple

from domain.core.value import Doubt
from domain.presenting.grammar import capitalised

POOR_FIT = Doubt(
    "poor-fit",
    "the curve fits this log poorly",
    "Set the requirement on the outlook, which needs no curve.",
)


class Caution(NamedTuple):
    """A warning, and the doubt that it puts on the figures, if any."""

    warning: str
    doubt: Doubt | None = None

    @staticmethod
    def of(doubt: Doubt) -> "Caution":
        """Where the doubt and its remedy say it all."""
        return Caution(f"{capitalised(doubt.text)}. {doubt.remedy}", doubt)


def doubts_of(cautions: Iterable[Caution]) -> list[Doubt]:
    return [caution.doubt for caution in cautions if caution.doubt]
