"""The column that says what kind of issue each row is, and which kinds are defects."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import lru_cache

from sessions.importing.cells.cell_kinds import one_spelling
from sessions.importing.cells.headings import plain_name, words_of
from sessions.importing.cells.vocabulary import tag_of
from sessions.importing.tables.table import FileColumn, FileTable


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_DEFECTS = _words(
    "bug bugs defect defects error fault failure crash regression incident problem fatal erreur "
    "anomalie bogue fehler erro errore defecto defeito fout błąd chyba hata ошибка баг дефект "
    "помилка virhe hiba bugg fel fejl feil 错误 錯誤 障害 결함 缺陷 故障 バグ 不具合 버그"
)
_OTHER_WORK = _words(
    "story task subtask epic feature enhancement improvement request question documentation docs "
    "support wish chore spike proposal idea tarea historia mejora épica tâche récit amélioration "
    "évolution aufgabe verbesserung tarefa história melhoria attività zadanie задача история "
    "улучшение завдання 任务 故事 タスク 機能 작업 任務 功能 tehtävä görev feladat "
    "uppgift taak úkol"
)
_TYPE_NAME = re.compile(
    r"(?:fields )?(?:(?:issue|work|work item|ticket) )?(?:type|tracker)|level"
    r"|(?:тип|трекер)(?: задач[иі]| запроса)?|(?:tipo|type|typ) (?:d[ei] )?(?:ticket|incidencia"
    r"|item|demande|problema|zgłoszenia)|tipo|typ|vorgangstyp"
    r"|问题类型|課題タイプ|トラッカー|이슈 유형"
)
_NOT_THE_ISSUE = {"project", "parent", "link", "user", "author", "content", "proyecto", "projet"}


@dataclass(frozen=True)
class TypeColumn:
    column: FileColumn
    sorts_work: bool  # its kinds are bug, task and so on, not kinds of defect
    of_labels: bool = False

    def types(self, table: FileTable) -> list[str]:
        return self._named(table.cells(self.column))

    def _named(self, cells: list[str]) -> list[str]:
        return list(map(_type_among_labels, cells)) if self.of_labels else one_spelling(cells)

    def counts(self, table: FileTable) -> list[tuple[str, int]]:
        cells = Counter(table.cells(self.column))
        counts: Counter[str] = Counter()
        for name, count in zip(self._named(list(cells)), cells.values(), strict=True):
            counts[name] += count
        return counts.most_common()


def is_defect(kind: str) -> bool:
    return _last_word(kind) in _DEFECTS


def is_other_work(kind: str) -> bool:
    return _last_word(kind) in _OTHER_WORK


def type_column(table: FileTable) -> TypeColumn | None:
    """By its cells if they are a tracker's usual kinds, otherwise by its name."""
    ranked = [(rank, -c.index) for c in table.columns if (rank := _rank(table, c))]
    if not ranked:
        return None
    rank, index = max(ranked)
    column = table.columns[-index]
    return TypeColumn(column, rank > 1, column.heading.has("labels"))


def _rank(table: FileTable, column: FileColumn) -> int:
    words = words_of(column.title)
    kinds = {cell for cell in table.sample(column) if len(cell) < 200}
    if not _NOT_THE_ISSUE.isdisjoint(words) or not any(map(str.isalpha, "".join(kinds))):
        return 0
    if column.heading.has("labels"):
        return 3 if any(map(_type_among_labels, kinds)) else 0
    named = bool(_TYPE_NAME.fullmatch(plain_name(column.title)))
    if len(kinds) > 30 or (column.heading.has("issue") and not named):
        return 2 * named
    defects, others = sum(map(is_defect, kinds)), sum(map(is_other_work, kinds))
    if named:
        return 5 if defects or others else 2
    if defects and others and 2 * (defects + others) > len(kinds):
        return 4
    if 1 < len(kinds) < 10 and not {"bug", "defect"}.isdisjoint(map(str.casefold, kinds)):
        return 4
    return int("type" in map(tag_of, words))


@lru_cache(maxsize=4096)
def _type_among_labels(cell: str) -> str:
    labels = [label.strip() for label in re.split("[,;]", cell)]
    return next(filter(is_defect, labels), "") or next(filter(is_other_work, labels), "")


def _last_word(kind: str) -> str:
    """Of "Sub-task", "kind/bug" or "New Feature". In "not a bug" it is the "not" that counts."""
    words = words_of(kind) or ("",)
    return "" if len(words) > 3 or words[0] in ("not", "no", "non") else words[-1]
