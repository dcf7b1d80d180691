"""TOML text as a session. It takes what people write by hand, and keeps what it does not know."""

import tomllib
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from domain.catalogue import CATALOGUE, get_model
from domain.core.contract import LIST_KINDS, Kind
from domain.core.errors import suggestion
from sessions.document.data_set import DataSet, table_of
from sessions.document.file_keys import (
    BUGS_KEYS,
    CALCULATION_KEYS,
    DATA_KEYS,
    FORMAT,
    RESULT_KEYS,
    SESSION_KEYS,
    Key,
    names,
)
from sessions.document.rows.typed_table import TypedTable
from sessions.document.session import Calculation, SavedValue, Session
from sessions.errors import SessionError
from sessions.storage.toml_table import Notice, TomlTable

_MOST_LEVELS = 50


def loads(text: str, folder: str = "") -> tuple[Session, tuple[Notice, ...]]:
    """`folder` is where the file is. Raises `SessionError`, which names the line."""
    try:
        document = tomllib.loads(text, parse_float=Decimal)  # 0.1 stays as typed
    except tomllib.TOMLDecodeError as error:
        cause, _, place = str(error).rstrip(")").rpartition(" (at ")
        if not place.startswith("line"):
            place = f"line {len(text.splitlines())}"
        raise SessionError(f"{place}: not valid TOML: {cause}") from None
    except (RecursionError, ValueError, ArithmeticError):
        raise SessionError("a value is nested too deeply, or a number is too long") from None
    if _is_deeper(document, _MOST_LEVELS):
        raise SessionError(f"a value is nested too deeply: the limit is {_MOST_LEVELS} levels")
    notices: list[Notice] = []
    return _session(TomlTable(document, (), text, notices), folder), tuple(notices)


def _session(table: TomlTable, folder: str) -> Session:
    version = _format(table)
    extra = table.unknown(SESSION_KEYS)
    calculations: list[Calculation] = []
    for entry in table.tables("calculations"):
        calculations.append(_calculation(entry, calculations, version))
    data_sets: list[DataSet] = []
    for entry in table.tables("data"):
        data_sets.append(replace(_data_set(entry, data_sets, version), folder=folder))
    variables = table.table("variables")
    return Session(
        **table.values(SESSION_KEYS),
        variables={name: variables.typed(name) for name in variables.entries},
        data_sets=tuple(data_sets),
        calculations=tuple(calculations),
        extra=extra,
    )


def _format(table: TomlTable) -> int:
    if "format" not in table.entries:
        if table.source.strip() and "calculations" not in table.entries:
            raise table.missing("format", "not a Faultcast session: it has no `format = 1`.")
        return 1
    version = table.entries["format"]
    if type(version) is not int or version < 1:
        raise table.error("format", f"format must be a whole number, as in `format = {FORMAT}`")
    if version > FORMAT:
        problem = f"format {version} is newer than this Faultcast reads ({FORMAT}): upgrade it"
        raise table.error("format", problem)
    return version


def _calculation(table: TomlTable, earlier: Sequence[Calculation], version: int) -> Calculation:
    model = table.text("model")
    if not model:
        raise table.missing("model", "this calculation names no model.")
    name = table.unique_name(model, earlier)
    known = [entry.id for entry in CATALOGUE]
    if model not in known:
        hint = suggestion(model, known)
        table.notice("model", f'unknown model "{model}" is kept, but not calculated.{hint}')
        # Nothing is known of its keys, so they are all kept exactly as they are.
        rest = {key: value for key, value in table.entries.items() if key not in ("name", "model")}
        return Calculation(name, model, extra=rest)
    table, own = _without_own_keys(table, CALCULATION_KEYS, version)
    inputs = table.table("inputs")
    results = table.table("results")
    linked = table.table("linked_revisions")
    requirements = table.items("requirement")
    values = table.values(CALCULATION_KEYS)
    values["name"] = name
    values["inputs"] = {k: inputs.typed(k, _is_list(model, k, inputs)) for k in inputs.entries}
    if requirements is None:
        values["requirement"] = table.text("requirement")
    else:
        values["requirement"] = "; ".join(requirements)
    values["results"] = {key: _saved(results, key) for key in results.entries}
    values["extra"] = table.unknown(CALCULATION_KEYS) | own
    if "revision" in table.entries:
        values["revision"] = _revision(table, "revision")
    values["linked_revisions"] = {key: _revision(linked, key) for key in linked.entries}
    return Calculation(**values)


def _without_own_keys(
    table: TomlTable, keys: Sequence[Key], version: int
) -> tuple[TomlTable, dict[str, Any]]:
    """A key that only a later format gives a meaning is the user's own."""
    own = {}
    for key in keys:
        if key.since <= version or key.name not in table.entries:
            continue
        value = table.entries[key.name]
        if key.early_type is None:
            needs = f"it needs `format = {key.since}`"
            table.notice(key.name, f'"{key.name}" is kept, but not used: {needs}.')
        if type(value) is not key.early_type or value == 0:
            own[key.name] = value
    return replace(table, entries={k: x for k, x in table.entries.items() if k not in own}), own


def _revision(table: TomlTable, key: str) -> int:
    revision = table.entries[key]
    if type(revision) is not int or revision < 1:
        raise table.error(key, f'"{key}" must be a whole number, 1 or more')
    return revision


def _is_list(model: str, key: str, inputs: TomlTable) -> bool:
    """Only an array needs to know, and only then is the model loaded."""
    lists = (*LIST_KINDS, Kind.TEXT)
    return isinstance(inputs.entries[key], list) and any(
        spec.name == key and spec.kind in lists for spec in get_model(model).inputs
    )


def _saved(results: TomlTable, key: str) -> SavedValue:
    if not isinstance(results.entries[key], dict):
        return SavedValue(results.number(key))
    table = results.table(key)
    return SavedValue(
        value=table.number("value"),
        low=table.number("low"),
        high=table.number("high"),
        text=table.text("text"),
        extra=table.unknown(RESULT_KEYS),
    )


def _data_set(table: TomlTable, earlier: Sequence[DataSet], version: int) -> DataSet:
    if "kind" not in table.entries:
        raise table.error("", 'this data set names no kind, such as kind = "counts"')
    table, own = _without_own_keys(table, DATA_KEYS, version)
    values = table.values(DATA_KEYS)
    values["name"] = table.unique_name("data", earlier)
    return DataSet(**values, bugs=_bugs(table.table("bugs")), extra=table.unknown(DATA_KEYS) | own)


def _bugs(table: TomlTable) -> TypedTable | None:
    if not table.entries:
        return None
    for key in table.entries:
        if key not in names(BUGS_KEYS):
            raise table.error(key, f'"bugs" holds only {", ".join(names(BUGS_KEYS))}')
    return table_of(replace(DataSet("bugs", kind=""), **table.values(BUGS_KEYS)))


def _is_deeper(value: object, levels: int) -> bool:
    if isinstance(value, dict):
        value = list(value.values())
    if not isinstance(value, list):
        return False
    return any(levels == 0 or _is_deeper(item, levels - 1) for item in value)
