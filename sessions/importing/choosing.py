"""Choose the columns to read, by their names and a look at their cells."""

from dataclasses import replace
from functools import cached_property

from sessions.importing.axis import choose_axis
from sessions.importing.headers import Role, words_of
from sessions.importing.job import Job, listed
from sessions.importing.nameless import doubt_counts, plan_without_names
from sessions.importing.plan import NO_COLUMN, TIMES, Plan, Profile, ask_column, ask_shape, only_one
from sessions.importing.reading import ReadError
from sessions.importing.table import Column, Table

_COUNT_SHAPES = ("counts", "cumulative", "lengths")
_ISSUE_WORDS = {"summary", "title", "key", "url", "status", "state", "assignee", "reporter"}
_ISSUE_WORDS |= {"labels", "description", "тема", "ключ", "статус", "название", "назва"}


def choose(table: Table, job: Job) -> Plan:
    return _Chooser(table, job).plan()


class _Chooser:
    def __init__(self, table: Table, job: Job) -> None:
        self.table, self.job, self.shape = table, job, job.options.shape
        self.all = [Profile(table, column) for column in table.columns]
        self.no_count = job.options.count_column.strip().casefold() == NO_COLUMN
        self.time = self._given(job.options.time_column)
        self.count = None if self.no_count else self._given(job.options.count_column)
        self.tests = self._given(job.options.tests_column)
        given = [p for p in (self.time, self.count, self.tests) if p]
        if len(set(given)) < len(given):
            raise ReadError("one column was chosen for two purposes")
        self.free = [p for p in self.all if p not in given]
        self.is_tracker = any(
            p.role is Role.DETAIL and not _ISSUE_WORDS.isdisjoint(words_of(p.column.title))
            for p in self.all
        ) and any(p.holds == "dates" for p in self._having(Role.FOUND, Role.DATE, among=self.all))

    def plan(self) -> Plan:
        if plan := self._pysrat() or self._stages():
            return plan
        count = None if self.no_count or self.shape in ("times", "gaps") else self._count()
        time = self.time or choose_axis(self.free, count, self.is_tracker, self.job.options)
        if count is None and time is not None and not self.no_count:
            count = self._unnamed_count(time)
        if count is not None and (time is not None or self._stands_alone(count)):
            return self._counts(time, count)
        if time is not None and self._is_plain(time):
            return self._failures(time)
        return plan_without_names(self.all, time, self.count, self.job)

    def _given(self, name: str) -> Profile | None:
        return self.all[self.table.find(name).index] if name.strip() else None

    def _having(self, *roles: Role, among: list[Profile] | None = None) -> list[Profile]:
        return [p for p in among or self.free if p.role in roles]

    def _pysrat(self) -> Plan | None:
        named = {p.column.name.casefold(): p for p in self.all}
        time, fault, mark = (named.get(name) for name in ("time", "fault", "indicator"))
        if self.shape or self.no_count or self.time not in (None, time):
            return None
        if not time or self.count not in (None, fault) or time.holds in ("dates", "durations"):
            return None
        if not mark and (not fault or fault.holds in ("text", "labels")):
            return None
        if fault and not mark and fault.numbers_rows and len(fault.top) > 3 and not time.regular:
            question = f"Does {fault.column} number the failures, or count them? It is ambiguous."
            raise ask_shape(question, *(("times", "counts") if time.rises else ("gaps", "lengths")))
        return Plan("pysrat", time.column, _column(fault), indicator=_column(mark))

    def _stages(self) -> Plan | None:
        if self.shape not in ("", "stages") or (self.is_tracker and not self.shape):
            return None
        sized = [p for p in self._having(Role.TESTS) if p.holds == "numbers"]
        passed = [p for p in self._having(Role.PASSED) if p.holds == "numbers"]
        if not (self.tests or sized or passed or self.shape):
            return None
        counts = [p for p in self._having(Role.COUNT, Role.COUNT_OR_ID) if p.holds != "text"]
        counts = [p for p in counts if "n" not in p.header.tags]
        axes = self._having(*TIMES, Role.PERIOD, Role.DATE) + [self.time] * bool(self.time)
        about_tests = any({"failures", "failure"} & p.header.tags for p in counts) or not counts
        if axes and not (self.shape or self.tests):
            if not about_tests or self.time or any(p.role in TIMES for p in axes if p):
                return None
            if not passed:
                question = "Are the rows stages of pass/fail tests, or periods? It is ambiguous."
                raise ask_shape(question, "stages", "counts")
        if passed and not sized:  # in "Total, Passed, Failed" the total is of tests
            sized = [p for p in self._having(Role.TOTAL) if p.header.tags == {"total"}]
        tests = self.tests or only_one(sized, "the number of tests", "tests_column")
        failed = self.count or only_one(counts, "the failed tests", "count_column")
        if sum(map(bool, (tests, failed, passed))) < 2:
            if not (self.shape or self.tests):
                return None
            rest = [p for p in self.free if p.holds == "numbers" and p not in (tests, failed)]
            rest = [p for p in rest if p.role not in (Role.STAGE, Role.ID, Role.PERIOD)]
            if len(rest) > 2 - bool(tests) - bool(failed) and rest[0].numbers_rows:
                del rest[0]
            if len(rest) != 2 - bool(tests) - bool(failed):
                raise ReadError(
                    "stages need a column of tests and one of failures; "
                    "name them with --tests-column and --count-column"
                )
            tests, failed = tests or rest.pop(0), failed or rest.pop()
        twin = passed[0].column if passed else None
        return Plan("stages", count=_column(failed), tests=_column(tests), twin=twin)

    def _count(self) -> Profile | None:
        if self.count:
            return self.count
        counts, totals = self._counts_and_totals()
        if self.is_tracker:
            counts, totals = (
                [p for p in ps if p.header.sure and p.values] for ps in (counts, totals)
            )
            if counts + totals and any(p.holds == "dates" for p in self._having(Role.FOUND)):
                question = "Is each row one failure, or does a column count them? It is ambiguous."
                raise ask_column(question, "count_column", counts + totals, none=True)
        sure = [p for p in counts if p.header.sure]
        total_first = self.shape == "cumulative" or not sure or not any(p.sample for p in sure)
        if totals and (total_first or any(map(self._sums_its_row, totals))):
            return only_one(totals, "the failures", "count_column")
        return only_one(counts, "the failures", "count_column")

    def _counts_and_totals(self) -> tuple[list[Profile], list[Profile]]:
        found = [p for p in self._having(Role.FOUND) if "date" not in p.header.tags]
        counts = [
            *(p for p in self._having(Role.COUNT) if p.values or not p.sample),
            *(p for p in found if p.holds == "numbers" and "time" not in p.header.tags),
            *(p for p in self._having(Role.COUNT_OR_ID) if p.holds == "numbers"),
        ]
        totals = [p for p in self._having(Role.TOTAL) if p.values or not p.sample]
        counts, totals = ([p for p in ps if not self._is_id(p)] for ps in (counts, totals))
        return [p for p in counts if p.holds != "dates"], totals

    def _is_id(self, p: Profile) -> bool:
        if self.shape in _COUNT_SHAPES:
            return False
        if p.role is Role.COUNT_OR_ID:
            if any(q is not p for q in self._periodic[:2]):
                return False
            large = p.distinct and (min(p.values) > 100 or (p.rises and len(p.values) > 4))
            return p.numbers_rows or (self._dated and large)
        # "Failures" that go 1, 2, 3 beside the time of each are their numbers.
        return self._timed and p.numbers_rows and len(p.top) > 3 and p.top[0] == 1

    @cached_property
    def _periodic(self) -> list[Profile]:
        return [p for p in self.all if p.role is Role.PERIOD or p.regular]

    @cached_property
    def _dated(self) -> bool:
        return any(p.holds == "dates" for p in self.all)

    @cached_property
    def _timed(self) -> bool:
        times = [p for p in self._having(*TIMES, among=self.all) if "t" not in p.header.tags]
        return any(p.role is not Role.TIME or not p.regular for p in times)

    @cached_property
    def _row_sums(self) -> list[float]:
        roles = (Role.COUNT, Role.COUNT_OR_ID, Role.UNKNOWN)
        parts = [p.top for p in self._having(*roles) if p.whole]
        return list(map(sum, zip(*parts, strict=False))) if len(parts) > 1 else []

    def _sums_its_row(self, total: Profile) -> bool:
        """Whether "Total" adds up "Critical" and "Minor", and so is not a running total."""
        return len(total.top) > 1 and total.top == self._row_sums

    def _unnamed_count(self, time: Profile) -> Profile | None:
        """Beside periods or dates, a column of small whole numbers may be counts under any name."""
        if self.is_tracker or self.shape in ("times", "gaps"):
            return None
        if time.role in (Role.FAILURE_TIME, Role.GAP) and self.shape not in _COUNT_SHAPES:
            return None
        roles = (Role.UNKNOWN, Role.OTHER, Role.TESTS, Role.COUNT_OR_ID)
        others = [p for p in self._having(*roles) if p is not time and p.holds == "numbers"]
        others = [p for p in others if not p.numbers_rows or len(self.all) == 2]
        others = [p for p in others if p.role is not Role.COUNT_OR_ID or not self._is_id(p)]
        if not others:
            return None
        periodic = time.role is Role.PERIOD or time.regular or time.names_periods
        periodic = periodic or self.shape in _COUNT_SHAPES
        only = others[0] if len(others) == 1 and others[0].role is Role.UNKNOWN else None
        if only and (periodic or (time.holds == "dates" and not only.column.title)):
            self.job.warn(f"Took {only.column} for the failures; --count-column changes that.")
            return only
        if periodic or (time.distinct and (time.holds == "dates" or time.role is Role.UNKNOWN)):
            question = "Is each row one failure, or does a column count them? It is ambiguous."
            raise ask_column(question, "count_column", others, none=True)
        if any(p.whole for p in others):
            names = listed([p.column.name for p in others if p.whole])
            self.job.warn(f"Each row is one failure. If {names} counts them, use --count-column.")
        return None

    def _stands_alone(self, count: Profile) -> bool:
        """Whether counts with no time beside them can be taken as one period a row."""
        if any(p.role is Role.UNKNOWN and p.rises for p in self.free if p is not count):
            return False
        named = count.header.sure and count.role is not Role.COUNT_OR_ID
        return named or self.shape in ("counts", "cumulative")

    def _is_plain(self, time: Profile) -> bool:
        """Whether the name or the cells of a column with no counts beside it say what it is."""
        if time.holds == "dates" or time.role in (Role.DATE, Role.FOUND):
            return True
        if self.shape in _COUNT_SHAPES:
            raise ReadError("no column holds counts; name one with --count-column")
        if self.shape:
            return True
        if time.role is Role.PERIOD or (time.role is Role.TIME and time.regular):
            if (time.regular or time.holds != "numbers" or time.numbers_rows) and not self.no_count:
                raise ReadError(
                    f"{time.column} holds periods, but no column counts their failures; name one "
                    "with --count-column, or say --shape times if each row is one failure"
                )
            return True
        return time.role in TIMES and (time.header.sure or time.role is Role.GAP)

    def _failures(self, time: Profile) -> Plan:
        if time.holds == "dates" or (time.role in (Role.DATE, Role.FOUND) and not time.values):
            clocks = [p for p in self._having(Role.TIME) if p.header.sure and not p.header.unit]
            clocks = [p for p in clocks if p.sample and all(":" in cell[:3] for cell in p.sample)]
            timed = any(":" in cell for cell in time.sample)
            return Plan(
                "dates", time.column, clock=clocks[0].column if clocks and not timed else None
            )
        gaps = self.shape == "gaps" or (not self.shape and time.role is Role.GAP)
        if not self.shape and "ttf" in time.header.tags and not time.rises:
            gaps = True  # "time to failure" is counted from the last repair as often as from 0
        twins = [p for p in self._having(*TIMES) if p is not time and p.header.sure and p.values]
        twins = [p for p in twins if (p.role is Role.GAP) != gaps]
        twins = [p for p in twins if p.role is not Role.TIME or p.rises]
        marks = [p for p in self._having(Role.INDICATOR, Role.CENSORED) if _is_flag(p)]
        numbers = self._having(Role.ID, Role.COUNT_OR_ID)
        return Plan(
            "times",
            time.column,
            lengths=gaps,
            twin=twins[0].column if twins else None,
            number=next(
                (p.column for p in numbers if p.top[:1] == [1] or "fn" in p.header.tags), None
            ),
            indicator=marks[0].column if marks else None,
        )

    def _counts(self, time: Profile | None, count: Profile) -> Plan:
        if time and not self.shape and _marks_failures(count, time):
            return replace(self._failures(time), indicator=count.column)
        cumulative = self.shape == "cumulative" or (
            self.shape != "counts" and count.role is Role.TOTAL and not self._sums_its_row(count)
        )
        counts, totals = self._counts_and_totals()
        twins = [p for p in (counts if cumulative else totals) if p is not count and p.header.sure]
        twins = [p for p in twins if p.values and not self._sums_its_row(p)]
        if self.count or self.shape:
            twins = []  # the user has said which to believe
        if not (self.shape or cumulative or twins or self._sums_its_row(count)):
            doubt_counts(count, time, self.free, self.job)
        lengths = self.shape == "lengths"
        if time and not lengths and time.role in (Role.GAP, Role.LENGTH):
            # "Interval" may number the periods.
            lengths = "interval" not in time.header.tags or min(time.steps, default=1) <= 0
        twin = twins[0].column if twins else None
        return Plan("counts", _column(time), count.column, lengths, cumulative, twin)


def _column(profile: Profile | None) -> Column | None:
    return profile.column if profile else None


def _marks_failures(count: Profile, time: Profile) -> bool:
    """Whether 1 and 0 beside the time of each failure say which rows are failures."""
    each = time.role in (Role.FAILURE_TIME, Role.GAP) and "interval" not in time.header.tags
    return each and time.holds != "dates" and count.role is not Role.TOTAL and _is_flag(count)


def _is_flag(profile: Profile) -> bool:
    marks = {cell.casefold().removesuffix(".0") for cell in profile.sample}
    if profile.role in (Role.INDICATOR, Role.CENSORED) and profile.holds == "numbers":
        return set(profile.values) >= {0} or set(profile.values) == {1}
    return bool(marks) and marks <= {"0", "1", "true", "false", "yes", "no"}
