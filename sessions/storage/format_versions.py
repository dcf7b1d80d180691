"""Formats 1 and 2 of the session file: what each can say, and the step from one to the next."""

import re
from collections.abc import Collection, Mapping
from typing import Any

from domain.models.catalogue import CATALOGUE
from domain.timescale import known_unit
from sessions.document.data_set import DataSet, table_of
from sessions.document.session import Calculation, Session

FORMAT = 2

NEW_DATA_KEYS = (
    *("accepted", "type_warning", "start", "period", "columns", "efforts"),
    *("only", "release_dates", "bugs"),
)
"""In a file of format 1, these are the user's own keys."""

NEW_CALCULATION_KEYS = ("doubts", "revision", "linked_revisions")

_TARGETS = "target_intensity target_mttf"
_FORMAT_1_INPUTS = {
    "halstead": "volume e_critical",
    "program-length": "operators operands",
    "musa": f"b0 t0 c t {_TARGETS}",
    "hyperexponential": f"a p b t {_TARGETS}",
    "laprie": f"p1 xi1 p2 xi2 t {_TARGETS}",
    "s-shaped": f"a b t {_TARGETS}",
    "growth": "horizon confidence until model overlay mission target_intensity target_reliability "
    "next failure cost_test_fix cost_field_fix cost_testing",
    "dynamics": f"f0 a t step k left {_TARGETS}",
    "secondary": "period",
    "staged": "tests failures confidence weight required",
    "mills": "own_found seeded seeded_found confidence",
}
_DATE = re.compile(r"\d{4}-\d\d?-\d")
_WORD_AFTER_NUMBER = re.compile(r"(?<![\w.])\d[\d.,]*\s*(?:(?:an?|per)\s+)?([A-Za-z]+)")


def format_for(session: Session) -> int:
    """1 where release 1.0 would read every part rightly, so that it can open the file."""
    is_new = any(map(_is_new_data, session.data_sets)) or any(
        map(_is_new_calculation, session.calculations)
    )
    return FORMAT if is_new else 1


def migrated(extra: Mapping[str, Any], taken: Collection[str]) -> dict[str, Any]:
    """The user's own keys, with any that the format has a use for moved out of its way."""
    return {f"{key}_format_1" if key in taken else key: value for key, value in extra.items()}


def is_known(calculation: Calculation) -> bool:
    return any(entry.id == calculation.model for entry in CATALOGUE)


def _is_new_data(data_set: DataSet) -> bool:
    uses_new_key = any(getattr(data_set, key) for key in ("doubts", *NEW_DATA_KEYS))
    return uses_new_key or data_set.kind == "code" or table_of(data_set).is_dated


def _is_new_calculation(calculation: Calculation) -> bool:
    revisions = (calculation.revision or 1, *calculation.linked_revisions.values())
    if calculation.doubts or (calculation.results and max(revisions) > 1):
        return True
    if calculation.model == "calculator" or not is_known(calculation):
        return False
    inputs = _FORMAT_1_INPUTS.get(calculation.model)
    if inputs is None or calculation.inputs.keys() - inputs.split():
        return True
    return any(map(_names_a_time, (*calculation.inputs.values(), calculation.requirement)))


def _names_a_time(typed: str) -> bool:
    """As 2027-03-31, 3 weeks and 2 a week do."""
    return bool(_DATE.search(typed)) or any(map(known_unit, _WORD_AFTER_NUMBER.findall(typed)))
