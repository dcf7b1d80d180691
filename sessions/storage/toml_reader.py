"""TOML text as a session. It takes what people write by hand, and keeps what it does not know."""

import re
import tomllib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from domain.contract import LIST_KINDS, Kind
from domain.errors import suggestion
from domain.models.catalogue import CATALOGUE, get_model
from sessions.document.data_set import DataSet
from sessions.document.edits import free_name
from sessions.document.session import Calculation, SavedValue, Session
from sessions.errors import SessionError
from sessions.storage.toml_positions import KeyPath, line_of
from sessions.storage.toml_writer import FORMAT

_SESSION_KEYS = ("format", "title", "notes", "time_unit", "variables", "calculations", "data")
_CALCULATION_KEYS = (
    "name",
    "model",
    "data",
    "notes",
    "requirement",
    "basis",
    "time_unit",
    "inputs",
    "results",
    "doubts",
    "revision",
    "linked_revisions",
)
_DATA_KEYS = (
    "name",
    "kind",
    "notes",
    "warnings",
    "source",
    "time_unit",
    "end",
    "rows",
    "options",
    "doubts",
)
_RESULT_KEYS = ("value", "low", "high", "text")
# Overlooking one of these would change what a check decides.
_DECISIVE_KEYS = {"calculations", "inputs", "results", "data", "basis", "doubts", "end", "rows"}
_COMPARISON = re.compile(r"\s*\w+\s*([<>≤≥]|==)")
_MOST_NOTICES = 50
_MOST_LEVELS = 50


@dataclass(frozen=True)
class Notice:
    """Something odd in a file that was read all the same."""

    text: str
    decisive: bool = False  # it may hide a calculation, an input or a requirement


def loads(text: str) -> tuple[Session, tuple[Notice, ...]]:
    """Raises `SessionError`, which names the line."""
    try:
        document = tomllib.loads(text, parse_float=Decimal)  # 0.1 stays as typed
    except tomllib.TOMLDecodeError as error:
        cause, _, place = str(error).rstrip(")").rpartition(" (at ")
        place = place if place.startswith("line") else f"line {len(text.splitlines())}"
        raise SessionError(f"{place}: not valid TOML: {cause}") from None
    except (RecursionError, ValueError, ArithmeticError):
        raise SessionError("a value is nested too deeply, or a number is too long") from None
    if _is_deeper(document, _MOST_LEVELS):
        raise SessionError(f"a value is nested too deeply: the limit is {_MOST_LEVELS} levels")
    notices: list[Notice] = []
    return _session(_Table(document, (), text, notices)), tuple(notices)


@dataclass(frozen=True)
class _Table:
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

    def typed(self, key: str, is_list: bool = False) -> str:
        """An input as a user would type it: [8, 12] is a range, unless the input is a list."""
        if (items := self.items(key)) is None:
            return self.text(key)
        return "; ".join(items) if is_list else _bracketed(items)

    def number(self, key: str) -> float | None:
        value = self.entries.get(key)
        if value is not None and (isinstance(value, str) or not _is_scalar(value)):
            raise self.error(key, f'"{key}" must be a number')
        return None if value is None else float(Decimal(value))

    def table(self, key: str) -> "_Table":
        if not isinstance(entries := self.entries.get(key, {}), dict):
            raise self.error(key, f'"{key}" must be a table')
        return replace(self, entries=entries, path=(*self.path, key))

    def tables(self, key: str) -> Iterator["_Table"]:
        array = self.entries.get(key, [])
        if not isinstance(array, list) or not all(isinstance(item, dict) for item in array):
            raise self.error(key, f'each of "{key}" must start with the line [[{key}]]')
        for index, entries in enumerate(array):
            yield replace(self, entries=entries, path=(*self.path, key, index))

    def unknown(self, known: Sequence[str]) -> dict[str, Any]:
        """The entries that this version has no use for. Each gets a notice."""
        extra = {key: value for key, value in self.entries.items() if key not in known}
        for key in extra:
            hint = suggestion(key, known)
            decisive = bool(suggestion(key, set(known) & _DECISIVE_KEYS, likeness=0.8))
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


def _session(table: _Table) -> Session:
    _check_format(table)
    extra = table.unknown(_SESSION_KEYS)
    calculations: list[Calculation] = []
    for entry in table.tables("calculations"):
        calculations.append(_calculation(entry, calculations))
    data_sets: list[DataSet] = []
    for entry in table.tables("data"):
        data_sets.append(_data_set(entry, data_sets))
    variables = table.table("variables")
    return Session(
        table.text("title"),
        table.text("notes"),
        table.text("time_unit"),
        {name: variables.typed(name) for name in variables.entries},
        tuple(data_sets),
        tuple(calculations),
        extra,
    )


def _check_format(table: _Table) -> None:
    if "format" not in table.entries:
        if table.source.strip() and "calculations" not in table.entries:
            near = next((key for key in table.entries if suggestion(key, ["format"])), "")
            hint = f' Did you mean "format" for "{near}"?' if near else ""
            raise table.error(near, f"not a Faultcast session: it has no `format = 1`.{hint}")
        return
    version = table.entries["format"]
    if type(version) is not int or version < 1:
        raise table.error("format", f"format must be a whole number, as in `format = {FORMAT}`")
    if version > FORMAT:
        problem = f"format {version} is newer than this Faultcast reads ({FORMAT}): upgrade it"
        raise table.error("format", problem)


def _calculation(table: _Table, earlier: Sequence[Calculation]) -> Calculation:
    if not (model := table.text("model")):
        near = next((key for key in table.entries if suggestion(key, ["model"])), "")
        hint = f' Did you mean "model" for "{near}"?' if near else ""
        raise table.error(near, f"this calculation names no model.{hint}")
    name = table.unique_name(model, earlier)
    known = [entry.id for entry in CATALOGUE]
    if model not in known:
        hint = suggestion(model, known)
        table.notice("model", f'unknown model "{model}" is kept, but not calculated.{hint}')
        # Nothing is known of its keys, so they are all kept exactly as they are.
        rest = {key: value for key, value in table.entries.items() if key not in ("name", "model")}
        return Calculation(name, model, extra=rest)
    inputs, results = table.table("inputs"), table.table("results")
    linked = table.table("linked_revisions")
    requirements = table.items("requirement")
    return Calculation(
        name,
        model,
        {key: inputs.typed(key, _is_list(model, key, inputs)) for key in inputs.entries},
        table.text("data"),
        table.text("notes"),
        table.text("requirement") if requirements is None else "; ".join(requirements),
        table.text("basis"),
        table.text("time_unit"),
        {key: _saved(results, key) for key in results.entries},
        table.unknown(_CALCULATION_KEYS),
        table.text("doubts"),
        _revision(table, "revision") if "revision" in table.entries else None,
        {key: _revision(linked, key) for key in linked.entries},
    )


def _revision(table: _Table, key: str) -> int:
    revision = table.entries[key]
    if type(revision) is not int or revision < 1:
        raise table.error(key, f'"{key}" must be a whole number, 1 or more')
    return revision


def _is_list(model: str, key: str, inputs: _Table) -> bool:
    """Only an array needs to know, and only then is the model loaded."""
    lists = (*LIST_KINDS, Kind.TEXT)
    return isinstance(inputs.entries[key], list) and any(
        spec.name == key and spec.kind in lists for spec in get_model(model).inputs
    )


def _saved(results: _Table, key: str) -> SavedValue:
    if not isinstance(results.entries[key], dict):
        return SavedValue(results.number(key))
    table = results.table(key)
    numbers = table.number("value"), table.number("low"), table.number("high")
    return SavedValue(*numbers, table.text("text"), table.unknown(_RESULT_KEYS))


def _data_set(table: _Table, earlier: Sequence[DataSet]) -> DataSet:
    options = table.table("options")
    rows = table.items("rows")
    if "kind" not in table.entries:
        raise table.error("", 'this data set names no kind, such as kind = "counts"')
    return DataSet(
        table.unique_name("data", earlier),
        table.text("kind"),
        table.text("rows") if rows is None else "".join(f"{row.strip('[]')}\n" for row in rows),
        table.text("end"),
        table.text("time_unit"),
        table.text("source"),
        {
            key: options.text(key) if (items := options.items(key)) is None else tuple(items)
            for key in options.entries
        },
        table.text("notes"),
        table.text("warnings"),
        table.unknown(_DATA_KEYS),
        table.text("doubts") if "doubts" in table.entries else None,
    )


def _is_deeper(value: object, levels: int) -> bool:
    inner = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return any(levels == 0 or _is_deeper(item, levels - 1) for item in inner)


def _is_scalar(value: object) -> bool:
    return isinstance(value, str | int | Decimal) and not isinstance(value, bool)


def _bracketed(items: Sequence[object]) -> str:
    return f"[{'; '.join(map(str, items))}]"
