"""A data set's warnings: those that hold a requirement back, and those that were accepted."""

from collections.abc import Iterable
from dataclasses import replace

from sessions.document.data_set import DataSet

ACCEPTED = "Accepted after checking: "


def shown_warnings(data_set: DataSet) -> list[str]:
    """What every result from these data repeats. Accepted warnings come last, and say so."""
    warnings = _unsettled(data_set, f"{data_set.warnings}\n{data_set.doubts or ''}")
    accepted = _lines(data_set.accepted)
    return [
        *(text for text in warnings if text not in accepted),
        *(ACCEPTED + text for text in warnings if text in accepted),
    ]


def doubts_of(data_set: DataSet) -> list[str]:
    """The warnings that hold a requirement back until they are accepted."""
    if data_set.doubts is None:
        return _unsettled(data_set, data_set.warnings)
    return _unsettled(data_set, data_set.doubts)


def open_doubts(data_set: DataSet) -> list[str]:
    accepted = _lines(data_set.accepted)
    return [text for text in doubts_of(data_set) if text not in accepted]


def accepting(data_set: DataSet, warnings: Iterable[str]) -> DataSet:
    """Just these are accepted, word for word: a warning that changes must be checked again."""
    wanted = set(warnings)
    return replace(data_set, accepted="\n".join(w for w in doubts_of(data_set) if w in wanted))


def _unsettled(data_set: DataSet, warnings: str) -> list[str]:
    """Each line once, less the one that a filter by type settles."""
    settled = data_set.type_warning if "type" in data_set.only else ""
    return [text for text in dict.fromkeys(_lines(warnings)) if text != settled]


def _lines(text: str) -> list[str]:
    return [line for line in text.splitlines() if line.strip()]
