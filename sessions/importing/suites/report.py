"""One report of a test runner, in any dialect, with each test in it once."""

import re
import sys
from collections import Counter, defaultdict
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta

from domain.core.data.suite_history import FAILED, NOT_RUN, PASSED, PASSED_ON_RERUN

# In the name of a file, a folder or a suite. The first attempt is no rerun.
RERUN = re.compile(
    r"(?<![a-z])(?:re-?runs?|retry|retries|attempts|attempt(?![-_ ]?0*1(?!\d)))"
    r"(?![a-z]|[-_ ]?0+(?!\d))",
    re.IGNORECASE,
)
_MOST_ATTEMPTS = 6


@dataclass
class SuiteReport:
    name: str  # of its file
    outcomes: dict[str, str] = field(default_factory=dict)  # of the tests that ran, by name
    skipped: set[str] = field(default_factory=set)
    # Suites that list no tests, each with how many ran, failed and were skipped.
    totals: dict[str, tuple[int, int, int]] = field(default_factory=dict)
    repeats: int = 0  # further listings of a test
    unlisted_tests: int = 0  # that its totals state, but that it does not list
    unlisted_failures: int = 0  # likewise, or that belong to no test
    unknown: Counter[str] = field(default_factory=Counter)  # results that mean nothing here
    started: datetime | None = None
    ended: datetime | None = None  # at the earliest


def after_rerun(earlier: str, later: str) -> str:
    """The outcome of a test that was attempted twice. A pass does not undo a failure."""
    if later == PASSED and earlier != PASSED:
        return PASSED_ON_RERUN
    return later


def _could_be_attempts(letters: str) -> bool:
    """Nobody reruns a pass."""
    return len(letters) <= _MOST_ATTEMPTS and PASSED not in letters[:-1]


def stated(attributes: dict[str, str], *names: str) -> int:
    """The sum of these attributes, of those that hold a count."""
    texts = (attributes.get(name, "").strip() for name in names)
    return sum(int(text) for text in texts if text.isdecimal() and len(text) < 13)


class ReportBuilder:
    """The parser's target. It builds no tree, as the output of tests can be long."""

    def __init__(self, name: str) -> None:
        self.report = SuiteReport(name)
        self._suites: dict[str, dict[str, str]] = defaultdict(dict)

    def close(self) -> SuiteReport:
        """A name that is in several suites is several tests, as in a suite for each browser."""
        report = self.report
        firsts = [tests for suite, tests in self._suites.items() if not RERUN.search(suite)]
        suites_with: Counter[str] = Counter()
        if len(firsts) > 1:
            suites_with.update(name for tests in firsts for name in tests)
        for suite, tests in self._suites.items():
            for name, outcome in tests.items():
                if suites_with.get(name, 0) > 1:
                    name = f"{suite}: {name}"
                self._put(report.outcomes, sys.intern(name), outcome)
        report.skipped -= report.outcomes.keys()
        return report

    def add(self, suite: str, listings: Mapping[str, str], counts_once: bool = False) -> None:
        """The tests of a suite, each with a letter for every time that it is listed.

        `counts_once`: the suite's total shows that these are attempts. Then all but the last
        failed, though pytest writes them as it does a pass.
        """
        reruns_failures = FAILED not in listings.values()
        tests = self._suites[suite]
        for name, letters in listings.items():
            attempts = letters.replace(NOT_RUN, "")
            if not attempts:
                self.report.skipped.add(name)
                continue
            outcome = attempts[-1]
            failures = len(attempts) - attempts.count(PASSED)
            further = len(attempts) - 1
            if further and counts_once:
                outcome = after_rerun(FAILED, outcome)
            elif failures > 1 and not (reruns_failures and _could_be_attempts(attempts)):
                # These are several tests of one name, and none of their failures may be lost.
                tests |= {f"{name} #{n}": FAILED for n in range(2, failures + 1)}
                outcome = FAILED
                further = len(attempts) - failures
            elif failures:
                outcome = after_rerun(FAILED, outcome)
            self.report.repeats += further
            self._put(tests, name, outcome)

    def add_totals(self, suite: str, ran: int, failed: int, skipped: int) -> None:
        if ran or skipped:
            old = self.report.totals.get(suite, (0, 0, 0))
            self.report.totals[suite] = old[0] + ran, old[1] + min(failed, ran), old[2] + skipped
        self.report.unlisted_failures += max(failed - ran, 0)

    def note_time(self, timestamp: str, seconds: str = "") -> None:
        """A moment of the run, and for how long it went on after that."""
        report = self.report
        with suppress(ValueError, OverflowError):
            moment = datetime.fromisoformat(timestamp.strip())
            if moment.tzinfo:
                moment = moment.astimezone(UTC).replace(tzinfo=None)
            if moment.year > 1970:  # some tools write time 0 where they have none
                report.started = min(moment, report.started or moment)
                report.ended = max(moment, report.ended or moment)
                report.ended = max(moment + timedelta(seconds=float(seconds)), report.ended)

    def _put(self, outcomes: dict[str, str], name: str, outcome: str) -> None:
        if name in outcomes:
            self.report.repeats += 1
            outcome = after_rerun(outcomes[name], outcome)
        outcomes[name] = outcome


def full_name(group: str, name: str) -> str:
    if name.startswith(group):
        return name
    return f"{group}.{name}"
