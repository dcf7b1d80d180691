"""Fitted by `python -m tests.benchmarks.outlook_backlog --fit`."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ClosingConstants:
    """Times are multiples of the log's length. `pace` and `onset` are set, not fitted."""

    pace: float = 0.5  # closings per open bug, before the log has shown any
    onset: float = 0.03  # the age from which closing slows
    slowing: float = 0.8  # the pace then goes as age ** -slowing
    pull: float = 3.0  # of that shape on each band of age, in closings
    memory: float = 0.25  # a closing this long ago counts for 1/e
    drift: float = 0.5  # the spread of the log of the future pace
    bias: float = -0.15  # its mean
    following: float = 0.15  # as new bugs dry up the team moves on: the pace falls by this power
    keeping_up: float = 0.0  # the correlation of that pace with the number of new bugs
