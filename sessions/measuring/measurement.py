"""Count the source code under some paths, and keep the counts as a data set."""

import os
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from domain.contract import Progress, no_progress
from domain.data import CodeCounts
from domain.errors import DataError
from sessions.document.data_set import DataSet
from sessions.measuring.one_file import LeftOut, language_or_reason
from sessions.measuring.source_files import contents_at, files_in
from sessions.measuring.workers import Task, count_all
from sessions.safe_text import one_line

_MISSED = (LeftOut.TOO_LARGE, LeftOut.TOO_SLOW, LeftOut.UNREADABLE)  # code, and yet not counted


@dataclass(frozen=True)
class Measurement:
    paths: tuple[Path, ...]  # absolute
    since: str
    counts: CodeCounts
    left_out: Mapping[LeftOut, int]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]

    @property
    def root(self) -> Path:
        return _root(self.paths)

    @property
    def name(self) -> str:
        """For its data set."""
        return one_line(f"{self.root.name or 'code'}{self.since and f' since {self.since}'}")

    def kept_in(self, data_set: DataSet) -> DataSet:
        """The counts and where they came from, and none of the code."""
        inside = tuple(path.relative_to(self.root).as_posix() for path in self.paths)
        options: dict[str, str | tuple[str, ...]] = {"since": self.since} if self.since else {}
        if len(inside) > 1:
            options["paths"] = inside
        warnings = "\n".join(self.warnings)
        return replace(
            data_set,
            source=str(self.root),
            folder="",
            options=options,
            notes="\n".join(self.notes),
            warnings=warnings,
            doubts=warnings,
        ).holding(self.counts)


def measure(
    paths: Sequence[Path], since: str = "", progress: Progress = no_progress
) -> Measurement:
    """With `since`, only the code that was added or changed after that git revision."""
    paths = tuple(dict.fromkeys(Path(os.path.abspath(path)) for path in paths))  # noqa: PTH100
    notes: list[str] = []
    skipped: dict[Path, LeftOut] = {}
    tasks: dict[Path, Task] = {}
    for path in paths:
        languages = {}
        for file in files_in(path, notes, progress):
            progress(0, "Looking at the files")
            language, cause = language_or_reason(file)
            if cause:
                skipped[file] = cause
            else:
                languages[file] = language
        old = contents_at(since, path, list(languages)) if since else {}
        tasks |= {file: (file, language, old.get(file)) for file, language in languages.items()}
    files = sorted(tasks)
    answers = count_all([tasks[file] for file in files], list(map(_size, files)), progress)
    root, rows = _root(paths), []
    for file, answer in zip(files, answers, strict=True):
        if isinstance(answer, LeftOut):
            skipped[file] = answer
        elif any(answer) or not since:
            rows.append((_name(file, root), *answer))
    left_out = Counter(skipped.values())
    if left_out:
        notes.append(f"Left out: {', '.join(f'{n:,} {cause}' for cause, n in left_out.items())}.")
    if not (rows or (since and tasks)):
        raise DataError(" ".join([f"found no source code to count in {root}.", *notes]))
    if since:
        notes.insert(0, f"Only the code added or changed since {one_line(since)} is counted.")
    missed = [f"{_name(file, root)} ({why})" for file, why in skipped.items() if why in _MISSED]
    more = f" and {len(missed) - 3} more" if len(missed) > 3 else ""
    warnings = (f"Some code was not counted: {', '.join(missed[:3])}{more}.",) if missed else ()
    counts = CodeCounts(*(zip(*rows, strict=True) if rows else [()] * 5))
    return Measurement(paths, since, counts, left_out, tuple(notes), warnings)


def measured_again(data_set: DataSet, source: Path, progress: Progress = no_progress) -> DataSet:
    """`source` is where the data set's own is found today."""
    inside, since = data_set.options.get("paths", ""), data_set.options.get("since", "")
    paths = [source / name for name in ([inside] if isinstance(inside, str) else inside)]
    return measure(paths, "".join(since), progress).kept_in(data_set)


def _root(paths: Sequence[Path]) -> Path:
    return Path(os.path.commonpath(paths))


def _name(file: Path, root: Path) -> str:
    return one_line(file.name if file == root else file.relative_to(root).as_posix())


def _size(file: Path) -> int:
    try:
        return file.stat().st_size
    except OSError:  # gone since it was listed: its worker will say so
        return 0
