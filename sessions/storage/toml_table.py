"""One table of a session file: its entries by type, with errors that name their line."""

import re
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
from sessions.storage.toml_positions import KeyPath, line_of

_COMPARISON = re.compile(r"\s*\w+\s*([<>≤≥]|==)")
_MOST_NOTICES = 50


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
        return SessionError(f"line {line_of(self.source, (*self.path, key))}: {problem}")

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
        if not isinstance(array := self.entries.get(key), list):
            return None
        flat = [x for item in array for x in (item if isinstance(item, list) else [item])]
        if not all(map(_is_scalar, flat)):
            raise self.error(key, f'"{key}" must hold only text or numbers')
        return [_bracketed(item) if isinstance(item, list) else str(item) for item in array]

    def texts(self, key: str) -> tuple[str, ...]:
        """An array, or one item without its brackets."""
        if (items := self.items(key)) is None:
            return (self.text(key),) if key in self.entries else ()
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
        if form is KeyForm.ROWS and (rows := self.items(key)) is not None:
            return "".join(f"{row.strip('[]')}\n" for row in rows)
        if form not in (KeyForm.TEXT_TABLE, KeyForm.LIST_TABLE, KeyForm.OPTIONS):
            return self.text(key)
        table, found = self.table(key), dict[str, Any]()
        for name, value in table.entries.items():
            is_list = form is KeyForm.LIST_TABLE or (
                form is KeyForm.OPTIONS and isinstance(value, list)
            )
            found[name] = table.texts(name) if is_list else table.text(name)
        return found

    def typed(self, key: str, is_list: bool = False) -> str:
        """An input as a user would type it: [8, 12] is a range, unless the input is a list."""
        if (items := self.items(key)) is None:
            return self.text(key)
        return "; ".join(items) if is_list else _bracketed(items)

    def number(self, key: str) -> float | None:
        value = self.entries.get(key)
        if value is not None and (isinstance(value, str | date) or not _is_scalar(value)):
            raise self.error(key, f'"{key}" must be a number')
        return None if value is None else float(Decimal(value))

    def table(self, key: str) -> "TomlTable":
        if not isinstance(entries := self.entries.get(key, {}), dict):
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
        known, grave = names(keys), [key.name for key in keys if key.decisive]
        extra = {key: value for key, value in self.entries.items() if key not in known}
        for key in extra:
            hint = suggestion(key, known)
            decisive = bool(suggestion(key, grave, likeness=0.8))
            value = extra[key]
            tables = value if isinstance(value, list) else []
            decisive |= any(isinstance(table, dict) and "model" in table for table in tables)
            compares = isinstance(value, str) and _COMPARISON.match(value)
            if (
                compares
                or key.lower().startswith("requir")
                or suggestion(key, ["requirement"], 0.8)
            ):
                decisive = True
                if "requirement" not in known:
                    hint = " A requirement goes right below its calculation's model."
            self.notice(key, f'unknown key "{key}" is kept, but not used.{hint}', decisive)
        return extra

    def unique_name(self, fallback: str, taken: Sequence[Calculation | DataSet]) -> str:
        wanted = self.text("name") or free_name(fallback, taken)
        name = free_name(wanted, taken) if any(x.name == wanted for x in taken) else wanted
        if name != wanted:
            self.notice("name", f'"{wanted}" is used twice; this one is now "{name}".')
        return name


def _is_scalar(value: object) -> bool:
    return isinstance(value, str | int | Decimal | date) and not isinstance(value, bool)


def _bracketed(items: Sequence[object]) -> str:
    return f"[{'; '.join(map(str, items))}]"
