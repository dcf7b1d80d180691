"""One table of a session file, with errors that name their line.

`tomllib` does not tell where a key is, or whether there are comments, so both are found here.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any

from domain.core.errors import suggestion
from sessions.document.data_set import DataSet
from sessions.document.edits import free_name
from sessions.document.file_keys import Key, KeyForm, names
from sessions.document.session import Calculation
from sessions.errors import SessionError

KeyPath = tuple[str | int, ...]

_COMPARISON = re.compile(r"\s*\w+\s*([<>≤≥]|==)")
_MOST_NOTICES = 50
_STRING_OR_COMMENT = re.compile(
    r'"""(?:[^"\\]++|\\.|"(?!""))*+"{3,5}'
    r"|'''.*?'{3,5}"
    r'|"(?:[^"\\]++|\\.)*+"'
    r"|'[^']*+'"
    r"|#[^\n]*",
    re.DOTALL,
)
_HEADER = re.compile(r"\s*(\[\[?)([^\]=]+)\]")
_KEY = re.compile(r"\s*([\w.\-\"' ]+?)\s*=")


@dataclass(frozen=True)
class Notice:
    """Something odd in a file that was read all the same."""

    text: str
    decisive: bool = False  # it may hide a calculation, an input or a requirement


@dataclass(frozen=True)
class TomlTable:
    """One table of the file, and how to speak of a place in it."""

    entries: dict[str, Any]
    path: KeyPath
    source: str
    notices: list[Notice]

    def error(self, key: str, problem: str) -> SessionError:
        return SessionError(f"line {_line_of(self.source, (*self.path, key))}: {problem}")

    def missing(self, key: str, problem: str) -> SessionError:
        """The error for an absent key. It points at a misspelling, if there is one."""
        for near in self.entries:
            if suggestion(near, [key]):
                return self.error(near, f'{problem} Did you mean "{key}" for "{near}"?')
        return self.error("", problem)

    def notice(self, key: str, problem: str, decisive: bool = False) -> None:
        if decisive or len(self.notices) < _MOST_NOTICES:
            self.notices.append(Notice(str(self.error(key, problem)), decisive))

    def text(self, key: str) -> str:
        value = self.entries.get(key, "")
        if not _is_scalar(value):
            raise self.error(key, f'"{key}" must be text or a number')
        return str(value)

    def items(self, key: str) -> list[str] | None:
        """An array as text; an array within it is a range. `None` if the entry is no array."""
        array = self.entries.get(key)
        if not isinstance(array, list):
            return None
        texts = []
        for item in array:
            if _is_scalar(item):
                texts.append(str(item))
            elif isinstance(item, list) and all(map(_is_scalar, item)):
                texts.append(_bracketed(item))
            else:
                raise self.error(key, f'"{key}" must hold only text or numbers')
        return texts

    def texts(self, key: str) -> tuple[str, ...]:
        """An array, or one item without its brackets."""
        if key not in self.entries:
            return ()
        items = self.items(key)
        if items is None:
            return (self.text(key),)
        return tuple(items)

    def values(self, keys: Sequence[Key]) -> dict[str, Any]:
        """The entries under these keys, each in its form. Those of other forms are left out."""
        present = (
            key for key in keys if key.name in self.entries and key.form is not KeyForm.OTHER
        )
        return {key.name: self._in_form(key.name, key.form) for key in present}

    def _in_form(self, key: str, form: KeyForm) -> Any:
        if form is KeyForm.TEXT_LIST:
            return self.texts(key)
        if form is KeyForm.ROWS:
            rows = self.items(key)
            if rows is not None:
                return "".join(f"{row.strip('[]')}\n" for row in rows)
        if form not in (KeyForm.TEXT_TABLE, KeyForm.LIST_TABLE, KeyForm.OPTIONS):
            return self.text(key)
        table = self.table(key)
        found: dict[str, Any] = {}
        for name, value in table.entries.items():
            if form is KeyForm.LIST_TABLE or (form is KeyForm.OPTIONS and isinstance(value, list)):
                found[name] = table.texts(name)
            else:
                found[name] = table.text(name)
        return found

    def typed(self, key: str, is_list: bool = False) -> str:
        """An input as a user would type it: [8, 12] is a range, unless the input is a list."""
        items = self.items(key)
        if items is None:
            return self.text(key)
        if is_list:
            return "; ".join(items)
        return _bracketed(items)

    def number(self, key: str) -> float | None:
        value = self.entries.get(key)
        if value is None:
            return None
        if isinstance(value, str | date) or not _is_scalar(value):
            raise self.error(key, f'"{key}" must be a number')
        return float(Decimal(value))

    def table(self, key: str) -> "TomlTable":
        entries = self.entries.get(key, {})
        if not isinstance(entries, dict):
            raise self.error(key, f'"{key}" must be a table')
        return replace(self, entries=entries, path=(*self.path, key))

    def tables(self, key: str) -> Iterator["TomlTable"]:
        array = self.entries.get(key, [])
        if not isinstance(array, list) or not all(isinstance(item, dict) for item in array):
            raise self.error(key, f'each of "{key}" must start with the line [[{key}]]')
        for index, entries in enumerate(array):
            yield replace(self, entries=entries, path=(*self.path, key, index))

    def unknown(self, keys: Sequence[Key]) -> dict[str, Any]:
        """The entries that this version has no use for. Each gets a notice."""
        known = names(keys)
        decisive_keys = [key.name for key in keys if key.decisive]
        extra = {key: value for key, value in self.entries.items() if key not in known}
        for key, value in extra.items():
            hint = suggestion(key, known)
            is_requirement = _looks_like_a_requirement(key, value)
            if is_requirement and "requirement" not in known:
                hint = " A requirement goes right below its calculation's model."
            is_misspelt = bool(suggestion(key, decisive_keys, likeness=0.8))
            decisive = is_requirement or is_misspelt or _holds_a_calculation(value)
            self.notice(key, f'unknown key "{key}" is kept, but not used.{hint}', decisive)
        return extra

    def unique_name(self, fallback: str, taken: Sequence[Calculation | DataSet]) -> str:
        wanted = self.text("name") or free_name(fallback, taken)
        name = free_name(wanted, taken)
        if name != wanted:
            self.notice("name", f'"{wanted}" is used twice; this one is now "{name}".')
        return name


def _looks_like_a_requirement(key: str, value: object) -> bool:
    if isinstance(value, str) and _COMPARISON.match(value):
        return True
    return key.lower().startswith("requir") or bool(suggestion(key, ["requirement"], likeness=0.8))


def _holds_a_calculation(value: object) -> bool:
    if not isinstance(value, list):
        return False
    return any(isinstance(table, dict) and "model" in table for table in value)


def _is_scalar(value: object) -> bool:
    return isinstance(value, str | int | Decimal | date) and not isinstance(value, bool)


def _bracketed(items: Sequence[object]) -> str:
    return f"[{'; '.join(map(str, items))}]"


def has_comments(text: str) -> bool:
    return any(match[0].startswith("#") for match in _STRING_OR_COMMENT.finditer(text))


def _line_of(text: str, path: KeyPath) -> int:
    """The line of the key at `path`, or else of the nearest table around it."""
    best_line = 1
    best_depth = 0
    table: KeyPath = ()
    seen: Counter[str] = Counter()
    for number, line in enumerate(_STRING_OR_COMMENT.sub(_blanked, text).split("\n"), 1):
        if header := _HEADER.match(line):
            first, *rest = _parts(header[2])
            if header[1] == "[[" and not rest:
                seen[first] += 1
            table = (first, *rest)
            if seen[first]:  # in an array of tables
                table = (first, seen[first] - 1, *rest)
            place = table
        elif key := _KEY.match(line):
            place = (*table, *_parts(key[1]))
        else:
            continue
        depth = min(len(place), len(path))
        if place[:depth] == path[:depth] and depth > best_depth:
            best_line, best_depth = number, depth
    return best_line


def _blanked(match: re.Match[str]) -> str:
    """Multi-line strings and comments can look like keys. Only their line ends are kept."""
    text = match[0]
    if text.startswith(("#", '"""', "'''")):
        return "\n" * text.count("\n")
    return text


def _parts(dotted: str) -> list[str]:
    return [part.strip().strip("\"'") for part in dotted.split(".")]
