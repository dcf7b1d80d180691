"""The open session, where it is saved, what is selected in it, and its undo history."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from domain.catalogue import get_model
from sessions.document import edits
from sessions.document.data_set import DataSet
from sessions.document.history import History, Step
from sessions.document.session import Calculation, Session
from tui.state.open_copies import OpenCopies

if TYPE_CHECKING:
    from sessions.storage.session_file import SessionFile


class Place(NamedTuple):
    kind: Literal["overview", "calculation", "group", "model"]
    name: str = ""


OVERVIEW = Place("overview")


class Workspace:
    def __init__(self, read_only: bool = False) -> None:
        self.read_only = read_only
        self._copies = OpenCopies()
        self.begin(Session())

    def begin(self, session: Session, path: Path | None = None, digest: str = "") -> None:
        """Work on another session. `digest` is that of its file, as it was read."""
        self.history = History(session)
        self.saved: Session | None = session
        self._looked_at: list[Session] = []
        self.path, self.digest = path, digest
        self.place = OVERVIEW
        self.notices: tuple[str, ...] = ()
        self._look_for_copies()

    def open(self, file: SessionFile) -> None:
        self.begin(file.session, file.path, file.digest)
        self.notices = tuple(notice.text for notice in file.notices)

    def mark_saved(self, file: SessionFile) -> None:
        self.history.session = self.saved = file.session
        self._looked_at = []
        self.history.end_run()
        self.path, self.digest = file.path, file.digest
        self._look_for_copies()

    def _look_for_copies(self) -> None:
        self.is_open_elsewhere = self._copies.join(self.path)

    @property
    def session(self) -> Session:
        return self.history.session

    @property
    def is_unsaved(self) -> bool:
        if any(self.session is one for one in self._looked_at):
            return False
        return self.saved is None or self.saved.without_results() != self.session.without_results()

    @contextmanager
    def only_looking(self, even_if_saved: bool = False) -> Iterator[None]:
        """For a change that is no work to lose, such as opening a log or choosing its release.

        After other changes it counts as they do. So it does in a session that has a file, unless
        it is only a way to read that session.
        """
        is_untouched = (even_if_saved or self.path is None) and not self.is_unsaved
        yield
        if is_untouched:
            self._looked_at.append(self.session)

    @property
    def selected(self) -> Calculation | None:
        """The session's own calculation that is on view."""
        if self.place.kind == "calculation":
            return self.session.calculation(self.place.name)
        return None

    def view(self) -> tuple[Session, Calculation | None]:
        """What is on view. A model being browsed comes in a session that has its example data."""
        if self.place.kind == "model":
            return _preview(self.session, self.place.name)
        return self.session, self.selected

    def go(self, place: Place) -> None:
        self.place = place
        self.history.end_run()
        self._look_for_copies()

    def change(
        self, session: Session, action: str, run: Hashable = None, place: Place | None = None
    ) -> None:
        session = edits.forget_stale_results(self.session, session)
        self.history.change(session, action, self.place, run)
        self.place = place or self.place

    def edit(self, action: str, run: Hashable = None, **changes: Any) -> None:
        """Change the calculation on view. A model being browsed joins the session by this."""
        session, calculation = self.view()
        assert calculation is not None
        if run:
            run = calculation.name, run
        self.put(session, replace(calculation, **changes), action, run)

    def put(
        self, session: Session, calculation: Calculation, action: str, run: Hashable = None
    ) -> None:
        place = Place("calculation", calculation.name)
        self.change(edits.put_calculation(session, calculation), action, run, place)

    def set_input(self, name: str, text: str) -> None:
        _, calculation = self.view()
        assert calculation is not None
        inputs = {key: value for key, value in {**calculation.inputs, name: text}.items() if value}
        self.edit(f"edit {name}", name, inputs=inputs)

    def undo(self) -> str | None:
        """Gives the action that was undone, if any."""
        return self._return_to(self.history.undo(self.place))

    def redo(self) -> str | None:
        return self._return_to(self.history.redo(self.place))

    def _return_to(self, step: Step | None) -> str | None:
        if step is None:
            return None
        assert isinstance(step.place, Place)
        self.place = step.place
        if self.place.kind == "calculation" and self.selected is None:
            self.place = OVERVIEW
        return step.action


def _preview(session: Session, model_id: str) -> tuple[Session, Calculation]:
    """The model's worked example; or, where it is a model of data, the user's latest data."""
    model = get_model(model_id)
    calculation = Calculation(edits.free_name(model.title, session.calculations), model.id)
    if model.data is None or model.data.example is None:
        return session, replace(calculation, inputs=model.example())
    from sessions.document.data_sources import suits  # not for the first screen

    example = DataSet.of(model.data.example_name or "Example", model.data.example)
    own = [d for d in session.data_sets if d.source and suits(model.data, d)]
    if own:
        return session, replace(calculation, data=own[-1].name)
    if example not in session.data_sets:
        example = replace(example, name=edits.free_name(example.name, session.data_sets))
        session = edits.put_data_set(session, example)
    return session, replace(calculation, inputs=model.example(), data=example.name)
