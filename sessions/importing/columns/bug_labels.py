"""The columns that name a bug, and say where it is and what became of it."""

import re
from collections.abc import Callable

from sessions.importing.cells.cell_kinds import is_missing, labels_in, normalised_names
from sessions.importing.cells.headings import plain_name
from sessions.importing.cells.issue_states import is_non_bug, is_open
from sessions.importing.columns.issue_types import label_cells
from sessions.importing.columns.profiles import ColumnProfile
from sessions.importing.tables.table import FileColumn, FileTable

Labelled = tuple[list[FileColumn], list[str]]  # the columns that were used, and a label a row

# Each in order of preference, as plain names.
_KEYS = (
    *("issue key", "key", "clave de incidencia", "clé", "clé de ticket", "schlüssel"),
    *("vorgangsschlüssel", "chave", "chiave", "klucz", "ключ", "ключ задачи", "identifier"),
    *("id readable", "iid", "number", "bug id", "issue id", "id", "#", "url", "html url"),
)
_TITLES = (
    *("title", "summary", "subject", "short desc", "fields name", "name", "resumen", "résumé"),
    *("titre", "título", "titel", "zusammenfassung", "resumo", "тема", "название", "概要", "要約"),
)
_STATES = (
    *("status", "state", "status name", "state name", "status category", "workflow state"),
    *("issue status", "issue state", "bug status", "bug state", "current status", "ticket status"),
    *("estado", "statut", "état", "stato", "статус", "状态", "ステータス"),
)
_COMPONENTS = (
    *("component", "components", "component s", "componente", "componentes", "composants"),
    *("komponente", "komponenten", "компонент", "компоненты", "模块", "コンポーネント"),
    *("subsystem", "module", "модуль", "area path", "area", "category"),
)
_RESOLUTIONS = (
    *("resolution", "resolución", "résolution", "resolução", "risoluzione", "lösung", "решение"),
    *("解决结果", "解決状況", "state reason", "resolved reason", "reason"),
)
_COMPONENT_LABEL = re.compile(r"(?:area|comp(?:onent)?|module|scope) ?[:/-]+ ?(.+)|A-(.+)", re.I)


def key_columns(table: FileTable) -> list[FileColumn]:
    """All that could tell issues apart, the best first."""
    return _named(table, _KEYS)


def title_columns(table: FileTable) -> list[FileColumn]:
    return _named(table, _TITLES)


def state_columns(table: FileTable) -> list[FileColumn]:
    return _named(table, _STATES)


def resolution_columns(table: FileTable) -> list[FileColumn]:
    """In some languages the date of resolution has the same name."""
    named = _named(table, _RESOLUTIONS)
    return [column for column in named if ColumnProfile(table, column).holds != "dates"]


def components_of(table: FileTable) -> Labelled | None:
    """The first, where a bug has several. Without a column, labels such as "area/storage"."""
    for column in _named(table, _COMPONENTS):
        components = mapped(_first_component, table.cells(column))
        if any(components):
            return table.same_named(column), normalised_names(components)
    columns, labels = label_cells(table)
    components = mapped(_component_among, labels)
    if not any(components):
        return None
    return columns, normalised_names(components)


def resolutions_of(table: FileTable) -> Labelled | None:
    """Blank while there is none. A status or a label can say "duplicate" too."""
    columns = resolution_columns(table)[:1]
    found = [""] * len(table.rows)
    if columns:
        found = mapped(_resolution, table.cells(columns[0]))
    states = [([column], table.cells(column)) for column in state_columns(table)[:1]]
    for source, cells in (*states, label_cells(table)):
        marks = mapped(_non_bug_among, cells)
        if any(marks):
            pairs = zip(found, marks, strict=True)
            found = [own if is_non_bug(own) else mark or own for own, mark in pairs]
            columns += source
    if not columns:
        return None
    for _, cells in states:  # a bug that is open has none, whatever was said of it before
        still_open = set(filter(is_open, set(cells)))
        found = [
            "" if state in still_open else own for own, state in zip(found, cells, strict=True)
        ]
    return columns, normalised_names(found)


def mapped(label_of: Callable[[str], str], cells: list[str]) -> list[str]:
    """Cells repeat, so each is worked out once."""
    return list(map({cell: label_of(cell) for cell in set(cells)}.__getitem__, cells))


def _named(table: FileTable, names: tuple[str, ...]) -> list[FileColumn]:
    by_name: dict[str, FileColumn] = {}
    for column in table.columns:
        name = plain_name(column.title)
        if name not in names:
            name = name.removeprefix("fields ")
        by_name.setdefault(name, column)
    return [by_name[name] for name in names if name in by_name]


def _first_component(cell: str) -> str:
    if is_missing(cell):
        return ""
    return labels_in(cell)[0]


def _component_among(cell: str) -> str:
    for label in labels_in(cell):
        match = _COMPONENT_LABEL.fullmatch(label)
        if match:
            return match[1] or match[2]
    return ""


def _resolution(cell: str) -> str:
    if is_missing(cell) or is_open(cell):
        return ""
    return cell


def _non_bug_among(cell: str) -> str:
    for label in labels_in(cell):
        if is_non_bug(label):
            return label
    return ""
