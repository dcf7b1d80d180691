"""The column that says what kind of issue each row is, and which kinds are defects."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from functools import lru_cache

from sessions.importing.cells.cell_kinds import labels_in, normalised_names
from sessions.importing.cells.headings import plain_name, words_of
from sessions.importing.cells.vocabulary import tag_of
from sessions.importing.read_job import Job, quoted
from sessions.importing.tables.table import FileColumn, FileTable


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_DEFECTS = _words(
    "bug bugs defect defects error fault failure crash regression incident problem fatal erreur "
    "anomalie bogue fehler erro errore defecto defeito fout błąd chyba hata ошибка баг дефект "
    "помилка virhe hiba bugg fel fejl feil 错误 錯誤 障害 결함 缺陷 故障 バグ 不具合 버그"
)
_BUGS = _words("bug bugs defect defects")
_BUG_FIRST = re.compile(r"\W*(?:bug|defect)(?: ?[:/]|[ -]report)", re.IGNORECASE)
_OTHER_WORK = _words(
    "story task subtask epic feature enhancement improvement request question documentation docs "
    "support wish chore spike proposal idea tarea historia mejora épica tâche récit amélioration "
    "évolution aufgabe verbesserung tarefa história melhoria attività zadanie задача история "
    "улучшение завдання 任务 故事 タスク 機能 작업 任務 功能 tehtävä görev feladat "
    "uppgift taak úkol"
)
_TYPE_NAME = re.compile(
    r"(?:fields )?(?:(?:issue|work|work item|ticket) )?(?:(?:sub)?type|tracker)|level"
    r"|(?:тип|трекер)(?: задач[иі]| запроса)?|(?:tipo|type|typ) (?:d[ei] )?(?:ticket|incidencia"
    r"|item|demande|problema|zgłoszenia)|tipo|typ|vorgangstyp"
    r"|问题类型|課題タイプ|トラッカー|이슈 유형"
)
_NOT_THE_ISSUE = {"project", "parent", "link", "user", "author", "content", "proyecto", "projet"}
_MOST_KINDS = 30  # in a column whose cells can show that they are types
# How surely a column holds the types of issues. 0: it does not.
_TYPE_IN_NAME, _NAMED, _LABELS, _USUAL_KINDS, _NAMED_WITH_USUAL_KINDS = range(1, 6)


@dataclass(frozen=True)
class TypeColumn:
    column: FileColumn
    sorts_work: bool  # its kinds are bug, task and so on, not kinds of defect
    of_labels: bool = False

    def types(self, table: FileTable) -> list[str]:
        return self._named(self._cells(table))

    def _cells(self, table: FileTable) -> list[str]:
        if self.of_labels:
            return label_cells(table)[1]
        return table.cells(self.column)

    def _named(self, cells: list[str]) -> list[str]:
        if self.of_labels:
            return list(map(_type_among_labels, cells))
        return normalised_names(cells)

    def counts(self, table: FileTable) -> list[tuple[str, int]]:
        cells = Counter(self._cells(table))
        counts: Counter[str] = Counter()
        for name, count in zip(self._named(list(cells)), cells.values(), strict=True):
            counts[name] += count
        return counts.most_common()


def is_defect(kind: str) -> bool:
    return _last_word(kind) in _DEFECTS or says_bug(kind)


def says_bug(kind: str) -> bool:
    """As "kind/bug" and "bug: confirmed" do. "Error" or "crash" may only name a topic."""
    return _last_word(kind) in _BUGS or bool(_BUG_FIRST.match(kind))


def is_other_work(kind: str) -> bool:
    return _last_word(kind) in _OTHER_WORK


def type_column(table: FileTable) -> TypeColumn | None:
    """By its cells if they are a tracker's usual kinds, otherwise by its name."""
    ranks = [_rank(table, column) for column in table.columns]
    if not any(ranks):
        return None
    best = max(ranks)
    column = table.columns[ranks.index(best)]
    return TypeColumn(
        column, sorts_work=best > _TYPE_IN_NAME, of_labels=column.heading.has("labels")
    )


def label_cells(table: FileTable) -> tuple[list[FileColumn], list[str]]:
    """The columns of labels, and the labels of each row in one cell."""
    named = (c for c in table.columns if c.heading.has("labels") and c.heading.sure)
    columns = [c for c in named if _NOT_THE_ISSUE.isdisjoint(words_of(c.title))]
    return columns, table.joined_cells(columns, ",")


def with_types_from_labels(table: FileTable, job: Job) -> FileTable:
    """A bug may be marked by its type or by a label. The column of types gets both."""
    label_columns, labels = label_cells(table)
    if not labels:
        return table
    column = _column_of_work(table)
    if column is None:
        return table
    types = table.cells(column)
    bug = _name_for_bugs(types)
    pairs = list(zip(types, labels, strict=True))
    merged = {pair: _merged_type(*pair, bug) for pair in set(pairs)}
    rows = list(table.rows)
    at = column.index
    marked = 0
    for index, pair in enumerate(pairs):
        kind = merged[pair]
        if kind != pair[0]:
            row = rows[index] + ("",) * (at - len(rows[index]))
            rows[index] = (*row[:at], kind, *row[at + 1 :])
            if kind == bug:
                marked += 1
    if marked:
        job.used.update(label_columns)
        source = quoted(label_columns[0].name)
        job.explain(
            f"{marked:,} are bugs by {source} alone, and count as {quoted(bug)} in {column}."
        )
    return replace(table, rows=rows)


def _name_for_bugs(types: list[str]) -> str:
    for name, _ in Counter(types).most_common():
        if is_defect(name):
            return name
    return "Bug"


def _column_of_work(table: FileTable) -> FileColumn | None:
    """By all its cells, since a tracker that has only begun to use types has few."""
    for column in table.columns:
        if _TYPE_NAME.fullmatch(plain_name(column.title)):
            kinds = set(table.cells(column))
            if any(map(is_defect, kinds)) or any(map(is_other_work, kinds)):
                return column
    return None


def _merged_type(kind: str, labels: str, bug: str) -> str:
    label = _type_among_labels(labels)
    if is_defect(kind):
        return kind
    if says_bug(label) or (is_defect(label) and not is_other_work(kind)):
        return bug
    return kind or label


def _rank(table: FileTable, column: FileColumn) -> int:
    words = words_of(column.title)
    kinds = {cell for cell in table.sample(column) if len(cell) < 200}
    if not _NOT_THE_ISSUE.isdisjoint(words) or not any(map(str.isalpha, "".join(kinds))):
        return 0
    if _is_kind_of_record(table, column, kinds):
        return 0
    if column.heading.has("labels"):
        labels = (cell for same in table.same_named(column) for cell in table.sample(same))
        if any(map(_type_among_labels, labels)):
            return _LABELS
        return 0
    defects = sum(map(is_defect, kinds))
    others = sum(map(is_other_work, kinds))
    if _TYPE_NAME.fullmatch(plain_name(column.title)):
        if len(kinds) <= _MOST_KINDS and (defects or others):
            return _NAMED_WITH_USUAL_KINDS
        return _NAMED
    if len(kinds) > _MOST_KINDS or column.heading.has("issue"):
        return 0
    if defects and others and 2 * (defects + others) > len(kinds):
        return _USUAL_KINDS
    if 1 < len(kinds) < 10 and not {"bug", "defect"}.isdisjoint(map(str.casefold, kinds)):
        return _USUAL_KINDS
    if "type" in map(tag_of, words):
        return _TYPE_IN_NAME
    return 0


def _is_kind_of_record(table: FileTable, column: FileColumn, kinds: set[str]) -> bool:
    """Beside an object of fields, one "type" for all, such as TASK, only says what the list is."""
    is_wrapped = any(c.title.startswith(("fields.", "attributes.")) for c in table.columns)
    return column.title == "type" and len(kinds) == 1 and is_wrapped


@lru_cache(maxsize=4096)
def _type_among_labels(cell: str) -> str:
    for fits in (says_bug, is_defect, is_other_work):
        for label in labels_in(cell):
            if fits(label):
                return label
    return ""


def _last_word(kind: str) -> str:
    """Of "Sub-task", "kind/bug" or "New Feature". In "not a bug" it is the "not" that counts."""
    words = words_of(kind) or ("",)
    if len(words) > 3 or words[0] in ("not", "no", "non"):
        return ""
    return words[-1]
