"""Undo and redo."""

from collections.abc import Hashable
from dataclasses import dataclass

from sessions.document.session import Session

MOST_STEPS = 1000


@dataclass(frozen=True)
class Step:
    """A session, and what was done to leave it."""

    session: Session
    action: str
    place: object  # where the user was, for the screen to return to


class History:
    def __init__(self, session: Session) -> None:
        self.session = session
        self._undo: list[Step] = []
        self._redo: list[Step] = []
        self._run: Hashable = None

    def change(self, session: Session, action: str, place: object, run: Hashable = None) -> None:
        """Changes in a row with the same `run`, such as typing in one field, undo as one."""
        if session == self.session:
            return
        if run is None or run != self._run:
            self._undo.append(Step(self.session, action, place))
            del self._undo[:-MOST_STEPS]
        self.session = session
        self._run = run
        self._redo.clear()

    def end_run(self) -> None:
        self._run = None

    def undo(self, place: object) -> Step | None:
        return self._step(self._undo, self._redo, place)

    def redo(self, place: object) -> Step | None:
        return self._step(self._redo, self._undo, place)

    def _step(self, source: list[Step], target: list[Step], place: object) -> Step | None:
        if not source:
            return None
        step = source.pop()
        target.append(Step(self.session, step.action, place))
        self.session = step.session
        self._run = None
        return step
