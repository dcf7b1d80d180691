"""What puts a demonstration test in doubt, and what its figures take for granted."""

from collections.abc import Iterator

from domain.core.value import Doubt
from domain.methods.demonstration.analysis import Campaign
from domain.methods.demonstration.sequential import Ruling

_NEW_TEST = "Test one unchanged build under a steady load, or use Outlook on this log."


def doubts(test: Campaign) -> Iterator[tuple[str, Doubt]]:
    """Each with its warning."""
    log, lines, decision = test.log, test.lines, test.decision
    if log is None:
        return
    if lines and decision and decision.ruling is Ruling.ACCEPT:
        latest = lines.decide(log.end, log.failures)
        if latest.ruling is Ruling.REJECT:
            yield (
                "The failures since it was accepted would reject it. Do not sign on this test.",
                Doubt("overturned", "the failures since then would reject it", _NEW_TEST, True),
            )
    from domain.methods.demonstration.steadiness import (
        unsteadiness,  # loads numpy, which only a log needs
    )

    if change := test.memo.get(("unsteadiness", log), lambda: unsteadiness(log)):
        yield (
            f"The failure rate is not constant: it {change}. These figures assume that it is. "
            + _NEW_TEST,
            Doubt(
                "unsteady-rate", f"the failure rate is not constant: it {change}", _NEW_TEST, True
            ),
        )


def notes(test: Campaign, from_stages: bool) -> Iterator[str]:
    if from_stages:
        yield "Only the last stage counts: the earlier ones may have tested other builds."
    if test.length is not None:
        yield (
            "The lower bound holds for a test whose length was fixed beforehand. If you watch it "
            "and stop when it looks good, go by the verdict."
        )
    if test.decision and test.log is None:
        yield "The verdict is on these totals. Had a line been crossed earlier, that would decide."
    if test.decision and test.log and test.log.kind == "counts" and not test.log.bugs:
        yield "The lines are checked at the end of each period, as counts say no more."
