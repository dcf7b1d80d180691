"""The ways in: a file, a folder, a stream or pasted text."""

import gc
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

from domain.core.contract import Progress, no_progress
from domain.core.errors import DataError, expect
from domain.presenting.grammar import joined
from sessions.importing import limits
from sessions.importing.options import AUTOMATIC, OPTIONS, OPTIONS_OF, ReadOptions
from sessions.importing.outcomes import ReadError, Reading, WrongObject, option_error
from sessions.importing.read_job import Job, quoted


def read_file(
    path: Path | str, options: ReadOptions = AUTOMATIC, progress: Progress = no_progress
) -> Reading:
    """Read a file in any format, a git repository or a folder of test runs. Raises `ReadError`."""
    expect(path, str | os.PathLike, "path", "a path")

    def read(job: Job) -> Reading:
        if str(path) and os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises for some names)
            return _read_folder(Path(path), job)
        try:
            file = Path(path).open("rb")  # noqa: SIM115
        except ValueError:
            raise ReadError("this is not a possible file name") from None
        with file:
            limits.check_size(os.fstat(file.fileno()).st_size)
            return _read_content(_load(file, job), job)

    return _guarded(read, str(path), options, progress)


def read_stream(
    file: BinaryIO, name: str, options: ReadOptions = AUTOMATIC, progress: Progress = no_progress
) -> Reading:
    """Read an open file, which need not be seekable. `name` is for messages."""
    if not hasattr(file, "read"):
        raise WrongObject(f"file must be an open file, not {type(file).__name__}")
    return _guarded(
        lambda job: _read_content(_load(file, job), job), str(name or ""), options, progress
    )


def read_text(
    text: str, options: ReadOptions = AUTOMATIC, progress: Progress = no_progress
) -> Reading:
    """Read typed or pasted text."""
    if not isinstance(text, str | bytes):
        raise WrongObject(f"text must be text, not {type(text).__name__}")
    return _guarded(lambda job: _read_content(text, job), "", options, progress)


def _load(file: BinaryIO, job: Job) -> bytes | str:
    blocks: list[bytes] = []  # or text, from a file that was opened as text
    size = 0
    while True:
        try:
            block = file.read(limits.MEGABYTE)
        except ValueError as error:  # closed, or opened as text in the wrong encoding
            raise ReadError(f"cannot be read: {error}") from None
        if not block:
            break
        size += len(block)
        limits.check_size(size)
        blocks.append(block)
        job.report(0.05 * size / limits.MAX_BYTES, "Reading the file")
    if not blocks:
        return b""
    empty = blocks[0][:0]  # bytes or text, as the blocks are
    return empty.join(blocks)


def options_for(path: Path) -> tuple[str, ...]:
    """The names of the options that apply to what is there."""
    if not os.path.isdir(path):  # noqa: PTH112
        return OPTIONS_OF["a file"]
    from sessions.git import is_repository  # it loads subprocess, which a file does not need

    if is_repository(path):
        return OPTIONS_OF["a git repository"]
    return OPTIONS_OF["test reports"]


def _read_folder(path: Path, job: Job) -> Reading:
    from sessions.git import is_repository
    from sessions.importing.history.repository import read_repository
    from sessions.importing.suites.stages import read_reports

    if is_repository(path):
        return read_repository(path, job)
    return read_reports(path, job)


def _read_content(content: bytes | str, job: Job) -> Reading:
    # The vocabulary and its patterns take time to load, which commands without data should not pay.
    from sessions.importing.pipeline import Pipeline
    from sessions.importing.suites.dialects import dialect_of

    limits.check_size(len(content))
    if dialect_of(content):
        from sessions.importing.suites.stages import read_one_report

        return read_one_report(content, job)
    job.refuse_options("a file")
    with _collector_paused():
        return Pipeline(content, job).read()


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Rows hold no cycles, and searching a million of them again and again is a fifth of a read."""
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()


def _guarded(
    read: Callable[[Job], Reading], name: str, options: ReadOptions, progress: Progress
) -> Reading:
    """Every way to fail becomes a `ReadError` that names the source."""
    if not isinstance(options, ReadOptions):
        raise WrongObject(f"options must be ReadOptions, not {type(options).__name__}")
    expect(progress, Callable, "progress", "a function")
    job = Job(options, progress)
    try:
        job.options = _checked(options)
        reading = read(job)
    except ReadError as error:
        failure = error
    except DataError as error:
        failure = ReadError(str(error))
    except OSError as error:
        failure = ReadError(f"cannot be read: {(error.strerror or str(error)).lower()}")
    except MemoryError:
        failure = ReadError("there is not enough memory to read it")
    else:
        job.report(1.0, "Done")
        return reading
    failure.source = joined(name, failure.source, by=", ")
    failure.row_word = job.row_word
    raise failure from None


def _checked(options: ReadOptions) -> ReadOptions:
    """Options may come from a session file that someone edited."""
    for option in OPTIONS:
        value = getattr(options, option.name)
        if option.choices and value:
            if value.strip().lower() not in option.choices:
                choices = ", ".join(option.choices)
                raise option_error(option.name, f" is one of {choices}, not {quoted(value)}")
            options = replace(options, **{option.name: value.strip().lower()})
    return options
