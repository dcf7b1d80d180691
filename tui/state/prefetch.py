"""Read a log and answer it in a second process, while the first loads Textual.

A thread would gain nothing, as both jobs are Python and would take turns. Whatever goes wrong
here, nothing comes of it, and the app does the work in its usual way.
"""

from __future__ import annotations

import os
import pickle
import select
import signal
import sys
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn

if TYPE_CHECKING:
    from domain.core.contract import Progress
    from sessions.document.session import Session
    from sessions.evaluation.assessment import Assessment
    from sessions.importing import Reading, ReadOptions

_LARGEST = 2_000_000  # bytes; a longer read should show its progress
_SHARED = "sessions.evaluation.assessment", "sessions.document.data_sources"  # both need these
_POLL = 0.1  # seconds
_SIZE_BYTES = 8


def is_worth_prefetching(path: Path) -> bool:
    """Not for a pipe, which can be read only once."""
    with suppress(OSError, ValueError):
        return path.is_file() and path.stat().st_size <= _LARGEST
    return False


class Prefetch:
    """Make it before any thread is started. Ask for the reading, and then for the assessment."""

    def __init__(self, path: Path, options: ReadOptions, accept_warnings: bool) -> None:
        for module in _SHARED:
            import_module(module)
        self._pipe, writing = os.pipe()
        self._child = os.fork()
        if not self._child:
            os.close(self._pipe)
            _send(_results(path, options, accept_warnings), writing)
        os.close(writing)
        _move_to_another_core(self._child)

    def reading(self, progress: Progress) -> Reading | None:
        """`None` if the file is refused or needs a question."""
        found: Reading | None = self._next(progress)
        return found

    def assessment(self, session: Session, progress: Progress) -> Assessment | None:
        """Of that session's one calculation, if it is the session that the second process built."""
        found: tuple[Session, Assessment] | None = self._next(progress)
        self._end()
        if found is None:
            return None
        built, assessment = found
        if built != session:
            return None
        return replace(assessment, calculation=session.calculations[0])

    def _next(self, progress: Progress) -> Any:
        try:
            size = int.from_bytes(self._read(_SIZE_BYTES, progress))
            return pickle.loads(self._read(size, progress))
        except EOFError:
            self._end()
            return None
        except BaseException:  # cancelled
            self._end()
            raise

    def _read(self, size: int, progress: Progress) -> bytes:
        data = b""
        while len(data) < size:
            if not self._child:
                raise EOFError
            ready, _, _ = select.select([self._pipe], [], [], _POLL)
            if not ready:
                progress(0, "")
                continue
            more = os.read(self._pipe, size - len(data))
            if not more:
                raise EOFError
            data += more
        return data

    def _end(self) -> None:
        child = self._child
        if child:
            self._child = 0
            os.close(self._pipe)
            with suppress(OSError):
                os.kill(child, signal.SIGKILL)
                os.waitpid(child, 0)


def _move_to_another_core(process: int) -> None:
    """Linux can leave a child on its parent's core for longer than this one lives."""
    if sys.platform == "linux":
        with suppress(OSError, ValueError, IndexError):
            here = int(Path("/proc/self/stat").read_bytes().rpartition(b")")[2].split()[36])
            allowed = os.sched_getaffinity(0)
            os.sched_setaffinity(process, allowed - {here} or allowed)
            os.sched_setaffinity(process, allowed)


def _send(results: Iterator[object], pipe: int) -> NoReturn:
    try:
        nowhere = os.open(os.devnull, os.O_RDWR)
        for descriptor in range(3):  # the terminal is the app's
            os.dup2(nowhere, descriptor)
        # All is worked out before any is sent: a full pipe would hold the work up.
        parts = [pickle.dumps(found) for found in results]
        with os.fdopen(pipe, "wb") as out:
            out.writelines(len(part).to_bytes(_SIZE_BYTES) + part for part in parts)
    finally:
        os._exit(0)


def _results(path: Path, options: ReadOptions, accept_warnings: bool) -> Iterator[object]:
    import gc

    gc.disable()  # this process is soon over
    from sessions.document import data_sources, edits
    from sessions.document.session import Calculation, Session
    from sessions.evaluation.assessment import assess_one
    from sessions.evaluation.evaluator import Evaluator
    from sessions.importing import read_file

    reading = read_file(path, options)
    if data_sources.type_warning(reading):
        return
    yield reading
    session, data = data_sources.add_reading(Session(), reading, path, options, accept_warnings)
    model = data_sources.model_for(data)
    calculation = Calculation(
        data.name, model, data_sources.opening_inputs(model, data), data=data.name
    )
    session = edits.put_calculation(session, calculation)
    yield session, assess_one(Evaluator(session), calculation)
