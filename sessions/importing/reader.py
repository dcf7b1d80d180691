"""From a file, a stream or pasted text to failure data."""

import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

from domain.contract import Progress, no_progress
from domain.errors import DataError
from sessions.importing import limits
from sessions.importing.job import Job, quoted
from sessions.importing.options import AUTOMATIC, OPTIONS, ReadOptions, flag
from sessions.importing.reading import ReadError, Reading


def read_file(
    path: Path, options: ReadOptions = AUTOMATIC, progress: Progress = no_progress
) -> Reading:
    """Read a file of any supported format, whatever its extension. Raises `ReadError`."""

    def load(job: Job) -> bytes:
        try:
            file = Path(path).open("rb")  # noqa: SIM115
        except ValueError:
            raise ReadError("this is not a possible file name") from None
        with file:
            limits.check_size(os.fstat(file.fileno()).st_size)
            return _load(file, job)

    return _read(load, str(path), options, progress)


def read_stream(
    file: BinaryIO, name: str, options: ReadOptions = AUTOMATIC, progress: Progress = no_progress
) -> Reading:
    """Read an open binary file, which need not be seekable. `name` is for messages."""
    return _read(lambda job: _load(file, job), name, options, progress)


def read_text(
    text: str, options: ReadOptions = AUTOMATIC, progress: Progress = no_progress
) -> Reading:
    """Read typed or pasted text."""

    def load(job: Job) -> str:
        limits.check_size(len(text))
        return text

    return _read(load, "", options, progress)


def _load(file: BinaryIO, job: Job) -> bytes:
    blocks, size = [], 0
    while block := file.read(limits.MEGABYTE):
        size += len(block)
        limits.check_size(size)
        blocks.append(block)
        job.report(0.05 * size / limits.MAX_BYTES, "Reading the file")
    return b"".join(blocks)


def _read(
    load: Callable[[Job], bytes | str], name: str, options: ReadOptions, progress: Progress
) -> Reading:
    # The vocabulary and its patterns take time to load, which commands without data should not pay.
    from sessions.importing.formats import read_content

    job = Job(options, progress)
    try:
        job.options = _checked(options)
        reading = read_content(load(job), job)
    except ReadError as error:
        failure = error
    except DataError as error:
        failure = ReadError(str(error))
    except IsADirectoryError:
        failure = ReadError("this is a folder, not a file")
    except OSError as error:
        failure = ReadError(f"cannot be read: {(error.strerror or str(error)).lower()}")
    except MemoryError:
        failure = ReadError("there is not enough memory to read it")
    else:
        job.report(1.0, "Done")
        return reading
    failure.source = ", ".join(filter(None, (name, failure.source)))
    failure.row_word = job.row_word
    raise failure from None


def _checked(options: ReadOptions) -> ReadOptions:
    """Options may come from a session file that someone edited."""
    for option in OPTIONS:
        value = getattr(options, option.name)
        if option.choices and value:
            if value.strip().lower() not in option.choices:
                choices = ", ".join(option.choices)
                raise ReadError(f"{flag(option.name)} is one of {choices}, not {quoted(value)}")
            options = replace(options, **{option.name: value.strip().lower()})
    return options
