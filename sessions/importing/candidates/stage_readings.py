"""Readings of pass/fail tests: a stage a row, or a test a row."""

from collections.abc import Iterator
from itertools import product

from sessions.importing.candidates.plan import Candidate, ColumnPlan, Support
from sessions.importing.candidates.table_profile import (
    TIMES,
    Profiles,
    TableProfile,
    best_named,
    column_of,
    first_column,
    or_none,
)
from sessions.importing.cells.cell_kinds import result_of
from sessions.importing.cells.headings import Role, words_of
from sessions.importing.columns.profiles import ColumnProfile
from sessions.importing.outcomes import ReadError
from sessions.importing.tables.table import FileColumn

_TEST_WORDS = {"test", "testcase", "case", "scenario", "run", "result", "outcome", "verdict"}


def stages(profile: TableProfile) -> Iterator[Candidate]:
    """Tests and failures in each row."""
    asked = profile.shape == "stages" or profile.tests is not None
    if profile.shape not in ("", "stages") or (profile.from_tracker and not asked):
        return
    passed = [p for p in profile.named(Role.PASSED) if p.holds == "numbers"]
    tests = _tests_columns(profile, has_passed=bool(passed))
    failed = _failed_columns(profile)
    if sum(map(bool, (tests, failed, passed))) < 2:
        if asked:
            yield from _unnamed_stages(profile, tests, failed)
        return
    support = Support.LAYOUT if asked else _support_for_stages(profile, failed, bool(passed))
    if support is None:
        return
    cross_check = first_column(passed)
    for size, lost in product(or_none(tests), or_none(failed)):
        plan = ColumnPlan(
            "stages", count=column_of(lost), tests=column_of(size), cross_check=cross_check
        )
        yield Candidate(plan, support)


def _tests_columns(profile: TableProfile, has_passed: bool) -> Profiles:
    if profile.tests:
        return [profile.tests]
    sized = [p for p in profile.named(Role.TESTS) if p.holds == "numbers"]
    if has_passed and not sized:  # in "Total, Passed, Failed" the total is of tests
        sized = [p for p in profile.named(Role.TOTAL) if p.heading.has("alone")]
    return best_named(sized)


def _failed_columns(profile: TableProfile) -> Profiles:
    if profile.count:
        return [profile.count]
    ids = [p for p in profile.named(Role.COUNT_OR_ID) if p.numbers_rows and len(p.top) > 3]
    counts = [p for p in profile.named(Role.COUNT, Role.COUNT_OR_ID) if p not in ids]
    counts = [p for p in counts if p.holds != "text" and not p.heading.has("n")]
    return best_named(counts)


def _support_for_stages(profile: TableProfile, counts: Profiles, passed: bool) -> Support | None:
    """Beside a time, tests may be the effort that was spent in each period."""
    if profile.time or profile.named(*TIMES):
        return None
    periods = profile.named(Role.PERIOD, Role.DATE)
    of_tests = not counts or any(
        p.heading.has("failures", "failure") and not p.heading.has("fc") for p in counts
    )
    if not of_tests and (
        periods or profile.dated or any(p.regular for p in profile.named(Role.UNKNOWN))
    ):
        return None
    if periods and not passed:
        return Support.COUNT
    return Support.LAYOUT


def _unnamed_stages(
    profile: TableProfile, tests: Profiles, failed: Profiles
) -> Iterator[Candidate]:
    rest = _spare_numbers(profile, tests, failed)
    one_a_row = not profile.tests and bool(_result_columns(profile))
    if one_a_row and all(p.numbers_rows or p.is_flag for p in rest):
        return
    pairs = [(a, b) for a, b in product(tests or rest, failed or rest) if a is not b]
    if not (pairs or one_a_row):
        raise ReadError(
            "stages need a column of tests and one of failures, or a column of results: pass and "
            'fail, or 1 and 0 under a name such as "Passed" or "Failed"'
        )
    for size, lost in [pair for pair in pairs if could_be_stages(*pair)] or pairs[:1]:
        yield Candidate(ColumnPlan("stages", count=lost.column, tests=size.column), Support.LAYOUT)


def _spare_numbers(profile: TableProfile, tests: Profiles, failed: Profiles) -> Profiles:
    rest = [p for p in profile.free if p.holds == "numbers" and p not in tests + failed]
    rest = [p for p in rest if p.role not in (Role.STAGE, Role.ID, Role.PERIOD)]
    needed = sum(not named for named in (tests, failed))
    numbering = [p for p in rest if p.numbers_rows]
    if numbering and len(rest) > needed:
        rest.remove(numbering[0])
    return rest


def could_be_stages(tests: ColumnProfile, failed: ColumnProfile) -> bool:
    pairs = zip(tests.top, failed.top, strict=False)
    return tests.whole and failed.whole and all(0 < run >= lost for run, lost in pairs)


def results(profile: TableProfile) -> Iterator[Candidate]:
    """One test a row, which passed or failed."""
    asked = profile.shape == "stages"
    if (profile.shape or profile.one_failure_per_row or _has_log(profile)) and not asked:
        return
    if profile.tests or any(p.whole and not p.is_flag for p in profile.named(Role.TESTS)):
        return
    of_tests = any(_TEST_WORDS.intersection(words_of(p.column.title)) for p in profile.all)
    for result in _result_columns(profile):
        plan = ColumnPlan("results", time=_stage_column(profile, result), count=result.column)
        if asked or of_tests:
            yield Candidate(plan, Support.LAYOUT)
        elif not profile.dated or "failed" in map(result_of, result.sample):
            yield Candidate(plan, Support.TIME)  # ties with a list of dated bugs


def _has_log(profile: TableProfile) -> bool:
    """Whether names and cells show a failure log, whatever passed or failed beside it."""
    times = [p for p in profile.all if p.role in TIMES]
    timed = any(p.values and (p.role is Role.GAP or p.rises) for p in times)
    counted = any(p.heading.sure and p.values for p in profile.named(Role.COUNT, Role.TOTAL))
    return timed or counted or any(p.role is Role.FOUND for p in profile.dated)


def _result_columns(profile: TableProfile) -> Profiles:
    asked = profile.shape == "stages"
    among = [profile.count] if profile.count else profile.free
    worded = [p for p in among if p.holds_results or (asked and p.holds_any_results)]
    if worded:
        return best_named(worded)
    flags = [p for p in among if p.heading.has("passed", "failures", "failure") and p.is_flag]
    # Under "Failed", 0 and 1 are counts unless the user says otherwise.
    flags = [p for p in flags if asked or p.heading.has("passed") or p.holds != "numbers"]
    if len(flags) == 1 and (asked or not profile.named(*TIMES)):
        return flags
    return []


def _stage_column(profile: TableProfile, result: ColumnProfile) -> FileColumn | None:
    if profile.time:
        return profile.time.column
    free = [p for p in profile.free if p is not result and p.sample]
    repeated = [p for p in free if not p.distinct and not p.constant]
    named = [p for p in repeated if p.role is Role.STAGE]
    named += [p for p in repeated if {"run", "batch", "cycle"} & set(words_of(p.column.title))]
    named += [p for p in repeated if p.role is Role.PERIOD]
    return first_column(named + [p for p in profile.dated if p in free])
