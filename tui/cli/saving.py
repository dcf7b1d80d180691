"""`--save`: add a calculation to a session, while other commands may be adding theirs."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from domain.core.errors import InputError
from sessions.document.edits import free_name, put_calculation
from sessions.document.session import Calculation, Session
from sessions.evaluation.assessment import Assessment, assess_one, with_result
from sessions.evaluation.cache import Cache
from sessions.evaluation.evaluator import Evaluator
from sessions.evaluation.outcome import TABLES
from sessions.evaluation.verdict import Status
from sessions.storage import session_file
from sessions.storage.safe_writes import folder_lock
from tui.cli.output import InputErrors, print_error

Addition = Callable[[Session], tuple[Session, Calculation]]
"""Puts the data that a new calculation needs into a session, and gives both. It must be quick."""


def calculate(
    addition: Addition, save: str | None = None, name: str | None = None, detail: int = TABLES
) -> Assessment:
    """The assessment, which has a result. With `save`, it is added to that session file.

    The folder is locked only to read the file again, merge and write. If what the calculation
    could rest on was changed meanwhile, it is done again first.
    """
    cache = Cache()
    while True:
        before = _session_at(save)
        session, calculation = _added(before, addition, name, save)
        assessment = assess_one(Evaluator(session, cache), calculation, detail)
        _refuse_faults(assessment)
        if save is None:
            return assessment
        on_wait = partial(print_error, f"waiting for another save beside {save}")
        with folder_lock(Path(save), on_wait):
            file = session_file.existing(Path(save))
            latest = file.session if file else Session()
            if not _has_only_grown(before, latest):
                continue
            if latest != before:
                session, calculation = _added(latest, addition, name, save)
            if file and file.has_comments:
                backup = session_file.backup_path(file.path)
                print_error(
                    f"comments cannot be written back; a backup with them is kept as {backup}"
                )
            saved = with_result(calculation, assessment.outcome)
            session_file.save(put_calculation(session, saved), save)
        return replace(assessment, calculation=calculation)


def _session_at(path: str | None) -> Session:
    if path is None:
        return Session()
    file = session_file.existing(Path(path))
    return file.session if file else Session()


def _added(
    session: Session, addition: Addition, name: str | None, path: str | None
) -> tuple[Session, Calculation]:
    if name and session.calculation(name):
        raise InputError(f'{path} already has a calculation named "{name}"')
    session, calculation = addition(session)
    name = name or free_name(calculation.name, session.calculations)
    return session, replace(calculation, name=name)


def _has_only_grown(before: Session, after: Session) -> bool:
    # By their text, since a NaN in a hand-written file would never equal itself.
    def same(old: object, new: object) -> bool:
        return old == new or repr(old) == repr(new)

    return (
        (before.variables, before.time_unit) == (after.variables, after.time_unit)
        and all(same(c, after.calculation(c.name)) for c in before.calculations)
        and all(same(d, after.data_set(d.name)) for d in before.data_sets)
    )


def _refuse_faults(assessment: Assessment) -> None:
    if assessment.result is None:
        raise InputErrors(assessment.outcome.errors)
    if assessment.verdict and assessment.verdict.status is Status.INVALID:
        raise InputError(assessment.verdict.reason, "--require")
