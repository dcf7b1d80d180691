"""A folder of real failure logs. docs/methods/predictor.md says what it must look like."""

import csv
import math
from dataclasses import dataclass, replace
from datetime import UTC, datetime

import numpy as np

from domain.core.data import FailureCounts, FailureTimes

GROUPS = ("classic", "fixes", "industry", "tracker")
FOLDS = 5
# Projects that share code, people or the very same failures are left out together.
_FAMILIES = {
    "hdfs": "hadoop",
    "mapreduce": "hadoop",
    "yarn": "hadoop",
    "sfrat-sys1": "musa-sys1",
    "sfrat-ss1": "musa-ss1a",
    "musa-ss1c": "musa-ss1a",
}
_SECONDS_A_DAY = 86_400


class FolderError(Exception):
    """The folder of logs does not serve. The message is one line."""


@dataclass(frozen=True, eq=False)
class Log:
    """A whole log, from which training and scoring cut pasts. A dated log's unit is the day."""

    project: str
    group: str
    times: np.ndarray  # of single failures, or of the ends of periods
    counts: np.ndarray  # the failures at each of those times
    end: float
    has_periods: bool = False
    release: str = ""
    origin: float | None = None  # of a dated log: its time 0, in days since 1970
    released: float | None = None  # the end of its release day
    closed: np.ndarray | None = None  # when each bug was closed; inf if it never was

    @staticmethod
    def of(data, project, group):
        if isinstance(data, FailureTimes):
            return Log(project, group, np.array(data.times), np.ones(data.failures), data.end)
        counts = np.array(data.counts, float)
        return Log(project, group, np.array(data.ends), counts, data.end, has_periods=True)

    def as_data(self):
        """As the product takes it."""
        times = tuple(self.times.tolist())
        if self.has_periods:
            return FailureCounts(times, tuple(map(int, self.counts)))
        return FailureTimes(times, float(self.end))

    @property
    def family(self):
        return _FAMILIES.get(self.project, self.project)

    @property
    def failures(self):
        return int(self.counts.sum())

    def failures_in(self, start, stop):
        """After `start`, and up to `stop`."""
        return int(self.counts[self._rows_by(start) : self._rows_by(stop)].sum())

    def time_of(self, failure):
        """When a failure came, or its period ended. The first is number 1."""
        return self.times[np.searchsorted(np.cumsum(self.counts), failure)]

    def last_cut_by(self, time):
        """The latest time, up to this one, at which the log can be cut: never inside a period."""
        if not self.has_periods:
            return time
        ends = np.append(0.0, self.times)
        return float(ends[self._rows_by(time)])

    def cut_at(self, time):
        """As if observation had stopped then."""
        rows = self._rows_by(time)
        past = replace(self, times=self.times[:rows], counts=self.counts[:rows], end=time)
        if self.closed is None:
            return past
        closed = self.closed[:rows].copy()
        closed[closed > time] = np.inf
        return replace(past, closed=closed)

    def _rows_by(self, time):
        return int(np.searchsorted(self.times, time, side="right"))


def folds_of(logs):
    """The fold of each family of projects. Each group's families are dealt out in turn."""
    folds = {}
    for group in reversed(GROUPS):
        for family in sorted({log.family for log in logs if log.group == group}):
            folds.setdefault(family, len(folds) % FOLDS)
    return folds


def load_logs(folder):
    """Those of corpus/index.csv in its order, and then the loose files by name."""
    index = folder / "corpus" / "index.csv"
    if not index.is_file():
        raise FolderError(f"{folder} is not a folder of logs: it has no corpus/index.csv")
    logs, tables = [], {}
    for entry in _read_table(index):
        if not all(entry.get(column) for column in ("file", "project", "group")):
            raise FolderError(f"{index}: every row needs a file, a project and a group")
        if entry["group"] not in GROUPS:
            raise FolderError(f"{index}: group {entry['group']!r} is not {' or '.join(GROUPS)}")
        path = index.parent / entry["file"]
        if path not in tables:  # one file may hold many releases
            tables[path] = _read_table(path)
        logs.append(_checked_log(path, tables[path], entry))
    for pattern in ("musa-*.csv", "sfrat-*.csv"):
        for path in sorted(folder.glob(pattern)):
            # musa-sys1g.csv has the failures of musa-sys1.csv, grouped by day.
            entry = {"project": path.stem.removesuffix("g"), "group": "classic"}
            logs.append(_checked_log(path, _read_table(path), entry))
    return tuple(logs)


def load_living_logs(folder):
    """Whole histories of projects: those of living/index.csv."""
    index = folder / "living" / "index.csv"
    if not index.is_file():
        raise FolderError(f"{folder} has no living/index.csv")
    logs = []
    for entry in _read_table(index):
        if not all(entry.get(column) for column in ("file", "group")):
            raise FolderError(f"{index}: every row needs a file and a group")
        path = index.parent / entry["file"]
        log = _checked_log(path, _read_table(path), entry | {"project": path.stem})
        if log.origin is None:
            raise FolderError(f"{path}: it has no column 'created'")
        logs.append(log)
    return tuple(logs)


def _read_table(path):
    try:
        lines = path.read_text(encoding="utf-8-sig").splitlines(keepends=True)
        rows = list(csv.DictReader(lines, restval=""))
    except OSError as error:
        raise FolderError(f"{path}: {error.strerror}") from None
    except (UnicodeError, csv.Error):
        raise FolderError(f"{path}: not a CSV file in UTF-8") from None
    if not rows:
        raise FolderError(f"{path}: it has no rows")
    return rows


def _checked_log(path, rows, entry):
    try:
        log = _log_of(rows, entry)
    except KeyError as error:
        raise FolderError(f"{path}: it has no column {error}") from None
    except ValueError as error:
        raise FolderError(f"{path}: {error}") from None
    if (np.diff(log.times) < 0).any():
        raise FolderError(f"{path}: its rows are not in order of time")
    if log.has_periods and (np.diff(log.times, prepend=0) == 0).any():
        raise FolderError(f"{path}: a period has no length")
    if (log.counts < 0).any() or (log.counts % 1).any():
        raise FolderError(f"{path}: its counts of failures are not whole numbers from 0 up")
    return log


def _log_of(rows, entry):
    header = rows[0].keys()
    if "created" in header:
        return _dated_log(rows, entry)
    if "FT" in header:
        times = _numbers(rows, "FT")
        return Log(entry["project"], entry["group"], times, np.ones(len(times)), times[-1])
    if "T" in header:
        ends = _numbers(rows, "T")
        if "CFC" in header and "FC" not in header:
            counts = np.diff(_numbers(rows, "CFC"), prepend=0)
        else:
            counts = _numbers(rows, "FC")
    elif "time" in header:
        ends = np.cumsum(_numbers(rows, "time"))
        counts = _numbers(rows, "fault")
        if not counts.any():  # single failures, each at the end of its row's time
            times = ends[_numbers(rows, "indicator") > 0]
            return Log(entry["project"], entry["group"], times, np.ones(len(times)), ends[-1])
    else:
        raise ValueError("it has none of the columns created, FT, T and time")
    return Log(entry["project"], entry["group"], ends, counts, ends[-1], has_periods=True)


def _numbers(rows, column):
    numbers = []
    for row in rows:
        try:
            number = float(row[column])
        except ValueError:
            number = math.nan
        if not 0 <= number < math.inf:
            raise ValueError(f"{row[column]!r} in column {column} is not a number from 0 up")
        numbers.append(number)
    return np.array(numbers)


def _dated_log(all_rows, entry):
    release = entry.get("release", "")
    rows = [row for row in all_rows if row.get("release", "") == release]
    if not rows:
        raise ValueError(f"no row has the release {release!r}")
    created = np.array([_time_of_report(row["created"]) for row in rows])
    # The clock starts at the midnight before the first report, which is thus never at time 0.
    origin = np.ceil(created[0]) - 1
    end = created[-1]
    if entry.get("observed_until"):
        end = max(end, _days_since_1970(entry["observed_until"]))
    log = Log(
        project=entry["project"],
        group=entry["group"],
        times=created - origin,
        counts=np.ones(len(rows)),
        end=end - origin,
        release=release,
        origin=origin,
    )
    if entry.get("released"):
        log = replace(log, released=_days_since_1970(entry["released"]) + 1 - origin)
    if "resolved" in rows[0]:
        closed = np.full(len(rows), np.inf)
        for place, row in enumerate(rows):
            if row["resolved"]:
                closed[place] = max(_days_since_1970(row["resolved"]), created[place])
        log = replace(log, closed=closed - origin)
    return log


def _time_of_report(text):
    """A report with only a date is put at noon."""
    days = _days_since_1970(text)
    if len(text) == len("2000-01-01"):
        return days + 0.5
    return days


def _days_since_1970(text):
    try:
        moment = datetime.fromisoformat(text)
    except ValueError:
        raise ValueError(f"{text!r} is not a date such as 2026-03-31") from None
    if moment.tzinfo is None:
        moment = moment.replace(tzinfo=UTC)
    return moment.timestamp() / _SECONDS_A_DAY
