"""What each test of a suite did in each run."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime

from domain.core.data.columns import check_length, items, labels, named
from domain.core.errors import DataError, WrongType

PASSED, FAILED, PASSED_ON_RERUN, NOT_RUN = "p", "f", "r", "-"
_OUTCOMES = PASSED + FAILED + PASSED_ON_RERUN + NOT_RUN


@dataclass(frozen=True, init=False)
class SuiteHistory:
    """The runs are in order, the oldest first."""

    runs: tuple[str, ...]  # their names
    started: tuple[datetime | None, ...]
    outcomes: tuple[tuple[str, str], ...]  # a test's name, and a letter for each run: "ppf-r"

    def __init__(
        self,
        runs: Iterable[str],
        started: Iterable[datetime | None],
        outcomes: Mapping[str, str] | Iterable[tuple[str, str]],
    ) -> None:
        vars(self).update(
            runs=labels(runs, "runs"),
            started=items(started, "started"),
            outcomes=tuple(named(outcomes, "outcomes")),
        )
        check_length(self.started, "started", len(self.runs), "runs")
        if not all(isinstance(moment, datetime | None) for moment in self.started):
            raise WrongType("started must hold a datetime, or None, for each run")
        for name, letters in self.outcomes:
            if not isinstance(letters, str) or letters.strip(_OUTCOMES):
                raise DataError(f'the outcomes of "{name}" must each be one of {_OUTCOMES}')
            check_length(letters, f'"{name}"', len(self.runs), "runs")
