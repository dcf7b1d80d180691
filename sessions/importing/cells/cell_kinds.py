"""What kind of thing a cell is: a value, a label, a test result, or a mark for nothing."""

import re
import unicodedata

from sessions.importing.cells.date_spelling import LONGEST, day_in, month_of
from sessions.importing.cells.number_spelling import is_duration, is_number

_LABEL = re.compile(
    r"([^\d]{1,30}?)[\s#№._-]*(\d{1,9})|(\d{1,9})(?:st|nd|rd|th|-?[йяе])? (\w{3,12})"
)
_MISSING = re.compile(r"n/?a|nan|null|none|nat|tbd|[-–—?.]*", re.IGNORECASE)
_NO_VALUE = re.compile(
    r"inf(?:inity)?|#\S+|(?:(?:about|approx\.?|около|близько|[~<>≈]) ?)?\d[\d.,]* ?\S{0,5}",
    re.IGNORECASE,
)
_SHEET_ERROR = re.compile(r"#(?:[A-ZН]/[A-ZД]\b|NV$|YOK$|[¡¿]?[A-ZÀ-ÞĀ-žА-Я/0_]+[!?]|#+$)")
_COMMENT = re.compile(r"\s*(?:#|//|%\s)")
_RESULTS = {
    "passed": "pass passed ok success successful succeeded p ✓ ✔ ✅ успешно успех успішно пройден "
    "bestanden réussi aprobado aprovado 合格 成功 通过 통과",
    "failed": "fail failed failure error errored broken f nok ko ng ✗ ✘ ❌ timeout crash crashed "
    "неуспешно провал провален отказ ошибка невдало відмова помилка "
    "fehlgeschlagen échec échoué fallido reprovado 不合格 失敗 失败 실패",
    "skipped": "skip skipped ignored blocked untested notrun notexecuted pending disabled "
    "cancelled canceled aborted n/a xfail xfailed пропущен пропущено",
}
_RESULT = {word: result for result, words in _RESULTS.items() for word in words.split()}
_RESULT_NOISE = re.compile(r"[\s._!\ufe0f]")
YES_NO = {"1": True, "true": True, "yes": True, "0": False, "false": False, "no": False}


def is_date(cell: str) -> bool:
    return 5 < len(cell) <= LONGEST and not is_number(cell) and day_in(cell) is not None


def is_value(cell: str) -> bool:
    """Whether a cell is data and not a name."""
    cell = cell.strip()
    if cell.isdecimal():
        return True
    if len(cell) > LONGEST or not any(map(str.isdigit, cell)):
        return False
    return is_number(cell) or is_duration(cell) or is_date(cell)


def is_missing(cell: str) -> bool:
    """Whether a cell is blank, or says that it is."""
    return bool(_MISSING.fullmatch(cell))


def is_bad_value(cell: str) -> bool:
    """Whether a cell was meant for a number, and so is no name or title."""
    return is_missing(cell) or bool(_NO_VALUE.fullmatch(cell))


def is_sheet_error(cell: str) -> bool:
    return bool(_SHEET_ERROR.match(cell.strip()))


def labels_in(cell: str) -> list[str]:
    """GitLab and gh list an issue's labels in one cell."""
    return [label.strip() for label in re.split("[,;]", cell)]


def normalised_names(cells: list[str]) -> list[str]:
    """Names that differ only in case, spacing or Unicode form, all as the first of them is."""
    first: dict[str, str] = {}
    tidy = {c: " ".join(unicodedata.normalize("NFKC", c).split()) for c in dict.fromkeys(cells)}
    spelled = {cell: first.setdefault(name.casefold(), name) for cell, name in tidy.items()}
    same = all(cell == name for cell, name in spelled.items())
    if same:
        return cells
    return list(map(spelled.__getitem__, cells))


def opens_comment(cell: str) -> bool:
    return bool(_COMMENT.match(cell)) and not is_sheet_error(cell)


def result_of(cell: str) -> str:
    """`passed`, `failed` or `skipped`, if the cell is the result of a test."""
    word = _RESULT_NOISE.sub("", unicodedata.normalize("NFKC", cell[:20]).casefold())
    return _RESULT.get(word, "")


def yes_or_no(cell: str) -> bool | None:
    return YES_NO.get(cell.casefold().removesuffix(".0"))


def parse_label(cell: str) -> tuple[str, int] | None:
    """`Sprint 4` as its word and its number; `March` as month 3."""
    month = month_of(cell)
    if month:
        return "month", month
    match = _LABEL.fullmatch(re.split(r" \(|: ", cell, maxsplit=1)[0])  # "Sprint 4 (hardening)"
    if not match:
        return None
    word = (match[1] or match[4]).casefold().strip()
    if month_of(word):
        return None
    return word, int(match[2] or match[3])
