"""Count the source code under some paths, and keep the counts as a data set."""

import os
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from pathlib import Path

from domain.core.contract import Progress, no_progress
from domain.core.data import CodeCounts
from domain.core.errors import DataError
from domain.presenting.grammar import listed
from domain.presenting.numbers import percent
from sessions.document.data_set import DataSet, option_items
from sessions.measuring.file_kinds import glob_test, shares_by_kind
from sessions.measuring.one_file import LeftOut, language_or_reason
from sessions.measuring.source_files import contents_at, files_in
from sessions.measuring.workers import Task, count_all
from sessions.safe_text import one_line

_MISSED = (LeftOut.TOO_LARGE, LeftOut.TOO_SLOW, LeftOut.UNREADABLE)  # code, and yet not counted
_MOST_NAMED = 3
_KIND_WORDS = {"tests": "tests", "vendored": "vendored code"}


@dataclass(frozen=True)
class Measurement:
    paths: tuple[Path, ...]  # absolute
    since: str
    counts: CodeCounts
    left_out: Mapping[LeftOut, int]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    exclude: tuple[str, ...] = ()  # globs
    submodules: tuple[str, ...] = ()  # that were not looked into

    @property
    def root(self) -> Path:
        return _root(self.paths)

    @property
    def name(self) -> str:
        """For its data set."""
        name = self.root.name or "code"
        if self.since:
            name += f" since {self.since}"
        return one_line(name)

    def kept_in(self, data_set: DataSet) -> DataSet:
        """The counts and where they came from, and none of the code."""
        inside = tuple(path.relative_to(self.root).as_posix() for path in self.paths)
        options: dict[str, str | tuple[str, ...]] = {}
        if self.since:
            options["since"] = self.since
        if len(inside) > 1:
            options["paths"] = inside
        if self.exclude:
            options["exclude"] = self.exclude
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
    paths: Sequence[Path],
    since: str = "",
    progress: Progress = no_progress,
    exclude: Sequence[str] = (),
) -> Measurement:
    """With `since`, only the code that was added or changed after that git revision."""
    paths = tuple(dict.fromkeys(Path(os.path.abspath(path)) for path in paths))  # noqa: PTH100
    root = _root(paths)
    listing = _Listing(root, exclude)
    for path in paths:
        listing.add(path, since, progress)
    tasks = listing.tasks
    skipped = listing.skipped
    rows = []
    files = sorted(tasks)
    answers = count_all([tasks[file] for file in files], list(map(_size, files)), progress)
    for file, answer in zip(files, answers, strict=True):
        if isinstance(answer, LeftOut):
            skipped[file] = answer
        elif any(answer) or not since:
            rows.append((_name(file, root), *answer))
    notes = listing.remarks()
    left_out = Counter(skipped.values())
    if left_out:
        notes.append(f"Left out: {', '.join(f'{n:,} {cause}' for cause, n in left_out.items())}.")
    if not (rows or (since and tasks)):
        raise DataError(" ".join([f"found no source code to count in {root}.", *notes]))
    columns = list(zip(*rows, strict=True)) or [()] * len(fields(CodeCounts))
    counts = CodeCounts(*columns)
    shares = _shares_in_words(counts)
    if shares:
        notes.insert(0, shares)
    if since:
        notes.insert(0, f"Only the code added or changed since {one_line(since)} is counted.")
    missed = [f"{_name(file, root)} ({why})" for file, why in skipped.items() if why in _MISSED]
    warnings: tuple[str, ...] = ()
    if missed:
        warnings = (f"Some code was not counted: {_first_of(missed)}.",)
    return Measurement(
        paths=paths,
        since=since,
        counts=counts,
        left_out=left_out,
        notes=tuple(notes),
        warnings=warnings,
        exclude=tuple(exclude),
        submodules=tuple(_name(folder, root) for folder in listing.submodules),
    )


def measured_again(data_set: DataSet, source: Path, progress: Progress = no_progress) -> DataSet:
    """`source` is where the data set's own is found today."""
    paths = [source / name for name in option_items(data_set, "paths") or [""]]
    since = "".join(option_items(data_set, "since"))
    exclude = option_items(data_set, "exclude")
    return measure(paths, since, progress, exclude).kept_in(data_set)


class _Listing:
    """The files to count, and those that are left out before counting."""

    def __init__(self, root: Path, exclude: Sequence[str]) -> None:
        self._root = root
        self._exclude = {glob: glob_test(glob, root) for glob in exclude}
        self._notes: list[str] = []
        self._used_globs: set[str] = set()
        self.tasks: dict[Path, Task] = {}
        self.skipped: dict[Path, LeftOut] = {}
        self.submodules: list[Path] = []

    def add(self, path: Path, since: str, progress: Progress) -> None:
        languages = {}
        for file in files_in(path, self._notes, self.submodules, progress):
            progress(0, "Looking at the files")
            language, cause = language_or_reason(file)
            if self._is_excluded(file):
                cause = LeftOut.EXCLUDED
            if cause:
                self.skipped[file] = cause
            else:
                languages[file] = language
        old = contents_at(since, path, list(languages)) if since else {}
        self.tasks |= {file: (file, name, old.get(file)) for file, name in languages.items()}

    def remarks(self) -> list[str]:
        notes = list(self._notes)
        names = [_name(folder, self._root) for folder in self.submodules]
        if names:
            notes.append(f"Submodules are not counted: {_first_of(names)}.")
        unused = [one_line(glob) for glob in self._exclude if glob not in self._used_globs]
        if unused:
            notes.append(f"No file matches {_first_of(unused)}, so that excludes nothing.")
        return notes

    def _is_excluded(self, file: Path) -> bool:
        globs = {glob for glob, test in self._exclude.items() if test(_name(file, self._root))}
        self._used_globs |= globs
        return bool(globs)


def _shares_in_words(counts: CodeCounts) -> str:
    shares = {kind: share for kind, share in shares_by_kind(counts).items() if share}
    if not shares:
        return ""
    parts = [f"{percent(share, 2)} is {_KIND_WORDS[kind]}" for kind, share in shares.items()]
    return f"Of the volume, {listed(parts)}; --exclude leaves files out."


def _first_of(names: Sequence[str]) -> str:
    text = ", ".join(names[:_MOST_NAMED])
    if len(names) > _MOST_NAMED:
        text += f" and {len(names) - _MOST_NAMED} more"
    return text


def _root(paths: Sequence[Path]) -> Path:
    return Path(os.path.commonpath(paths))


def _name(file: Path, root: Path) -> str:
    if file == root:
        return one_line(file.name)
    return one_line(file.relative_to(root).as_posix())


def _size(file: Path) -> int:
    try:
        return file.stat().st_size
    except OSError:  # gone since it was listed: its worker will say so
        return 0
