"""The formats of the session file: what each can say, and the step from one to the next."""

import re
from collections.abc import Collection, Iterable, Mapping
from typing import Any

from domain.catalogue import CATALOGUE
from domain.core.timescale import known_unit
from sessions.document.data_set import DataSet, table_of
from sessions.document.file_keys import DATA_KEYS, LATER_COLUMNS, LATER_OPTIONS, Key
from sessions.document.session import Calculation, Session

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
_FORMAT_3_INPUTS = {"development", "by", "split_by", "part", "only_part", "ship_dates"}
_NAMES_A_PART = re.compile(r"(?:^|;|\band\b)\s*\w+\s*\[")
_DATE = re.compile(r"\d{4}-\d\d?-\d")
_WORD_AFTER_NUMBER = re.compile(r"(?<![\w.])\d[\d.,]*\s*(?:(?:an?|per)\s+)?([A-Za-z]+)")


def format_for(session: Session) -> int:
    """The earliest format whose release would read every part rightly, and so can open the file."""
    needs = [_format_of_data(data_set) for data_set in session.data_sets]
    if any(map(_needs_format_2, session.calculations)):
        needs.append(2)
    if any(map(_needs_format_3, session.calculations)):
        needs.append(3)
    return max(needs, default=1)


def migrated(
    extra: Mapping[str, Any], keys: Iterable[Key], version: int, written: Collection[str]
) -> dict[str, Any]:
    """The user's own keys, with any that this format has a use for moved out of its way."""
    last_free = dict.fromkeys(written, 1)
    last_free |= {key.name: key.since - 1 for key in keys if 1 < key.since <= version}
    kept = {}
    for name, value in extra.items():
        if name in last_free:
            name = f"{name}_format_{last_free[name]}"
        kept[name] = value
    return kept


def is_known(calculation: Calculation) -> bool:
    return any(entry.id == calculation.model for entry in CATALOGUE)


def _format_of_data(data_set: DataSet) -> int:
    needs = [key.since for key in DATA_KEYS if getattr(data_set, key.name)]
    columns = data_set.columns
    if data_set.bugs:
        columns += data_set.bugs.columns
    needs += [LATER_COLUMNS.get(name, 1) for name in columns]
    needs += [LATER_OPTIONS.get(name, 1) for name in data_set.options]
    if data_set.kind == "code" or table_of(data_set).is_dated:
        needs.append(2)
    return max(needs, default=1)


def _needs_format_2(calculation: Calculation) -> bool:
    revisions = (calculation.revision or 1, *calculation.linked_revisions.values())
    if calculation.doubts or (calculation.results and max(revisions) > 1):
        return True
    if calculation.model == "calculator" or not is_known(calculation):
        return False
    inputs = _FORMAT_1_INPUTS.get(calculation.model)
    if inputs is None or calculation.inputs.keys() - inputs.split():
        return True
    return any(map(_names_a_time, (*calculation.inputs.values(), calculation.requirement)))


def _needs_format_3(calculation: Calculation) -> bool:
    if calculation.model == "calculator":
        return False
    has_new_input = bool(calculation.inputs.keys() & _FORMAT_3_INPUTS)
    return has_new_input or bool(_NAMES_A_PART.search(calculation.requirement))


def _names_a_time(typed: str) -> bool:
    """As 2027-03-31, 3 weeks and 2 a week do."""
    return bool(_DATE.search(typed)) or any(map(known_unit, _WORD_AFTER_NUMBER.findall(typed)))
