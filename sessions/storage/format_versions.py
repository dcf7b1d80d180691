"""Formats 1 and 2 of the session file: what each can say, and the step from one to the next."""

from collections.abc import Collection, Mapping
from typing import Any

from sessions.document.data_set import DataSet, table_of
from sessions.document.session import Calculation, Session

FORMAT = 2

NEW_DATA_KEYS = (
    *("accepted", "type_warning", "start", "period", "columns", "efforts"),
    *("only", "release_dates", "bugs"),
)
"""In a file of format 1, these are the user's own keys."""

NEW_CALCULATION_KEYS = ("doubts", "revision", "linked_revisions")

_NEW_MODELS = ("outlook", "demonstration", "effort", "source-size")


def format_for(session: Session) -> int:
    """1 where release 1.0 would come to the same results and verdicts, so that it can open it."""
    is_new = any(map(_is_new_data, session.data_sets)) or any(
        map(_is_new_calculation, session.calculations)
    )
    return FORMAT if is_new else 1


def migrated(extra: Mapping[str, Any], taken: Collection[str]) -> dict[str, Any]:
    """The user's own keys, with any that the format has a use for moved out of its way."""
    return {f"{key}_format_1" if key in taken else key: value for key, value in extra.items()}


def _is_new_data(data_set: DataSet) -> bool:
    uses_new_key = any(getattr(data_set, key) for key in ("doubts", *NEW_DATA_KEYS))
    return uses_new_key or data_set.kind == "code" or table_of(data_set).is_dated


def _is_new_calculation(calculation: Calculation) -> bool:
    revisions = (calculation.revision or 1, *calculation.linked_revisions.values())
    is_revised = bool(calculation.results) and max(revisions) > 1
    return is_revised or bool(calculation.doubts) or calculation.model in _NEW_MODELS
