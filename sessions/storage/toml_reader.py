"""TOML text as a session. It takes what people write by hand, and keeps what it does not know."""

import tomllib
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from domain.contract import LIST_KINDS, Kind
from domain.errors import suggestion
from domain.models.catalogue import CATALOGUE, get_model
from sessions.document.data_set import DataSet, with_table
from sessions.document.rows.typed_table import TypedTable
from sessions.document.session import Calculation, SavedValue, Session
from sessions.errors import SessionError
from sessions.storage.format_versions import FORMAT, NEW_CALCULATION_KEYS, NEW_DATA_KEYS
from sessions.storage.toml_table import Notice, TomlTable

_SESSION_KEYS = ("format", "title", "notes", "time_unit", "variables", "calculations", "data")
_CALCULATION_KEYS = (
    *("name", "model", "data", "notes", "requirement", "basis", "time_unit", "inputs", "results"),
    *NEW_CALCULATION_KEYS,
)
_DATA_KEYS = (
    *("name", "kind", "notes", "warnings", "doubts", "source", "time_unit"),
    *("end", "rows", "options"),
)
_BUGS_KEYS = ("kind", "start", "end", "columns", "rows", "release_dates")
_RESULT_KEYS = ("value", "low", "high", "text")
_MOST_LEVELS = 50


def loads(text: str, folder: str = "") -> tuple[Session, tuple[Notice, ...]]:
    """`folder` is where the file is. Raises `SessionError`, which names the line."""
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
    return _session(TomlTable(document, (), text, notices), folder), tuple(notices)


def _session(table: TomlTable, folder: str) -> Session:
    version = _format(table)
    extra = table.unknown(_SESSION_KEYS)
    calculations: list[Calculation] = []
    for entry in table.tables("calculations"):
        calculations.append(_calculation(entry, calculations, version))
    data_sets: list[DataSet] = []
    for entry in table.tables("data"):
        data_sets.append(replace(_data_set(entry, data_sets, version), folder=folder))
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


def _format(table: TomlTable) -> int:
    if "format" not in table.entries:
        if table.source.strip() and "calculations" not in table.entries:
            near = next((key for key in table.entries if suggestion(key, ["format"])), "")
            hint = f' Did you mean "format" for "{near}"?' if near else ""
            raise table.error(near, f"not a Faultcast session: it has no `format = 1`.{hint}")
        return 1
    version = table.entries["format"]
    if type(version) is not int or version < 1:
        raise table.error("format", f"format must be a whole number, as in `format = {FORMAT}`")
    if version > FORMAT:
        problem = f"format {version} is newer than this Faultcast reads ({FORMAT}): upgrade it"
        raise table.error("format", problem)
    return version


def _calculation(table: TomlTable, earlier: Sequence[Calculation], version: int) -> Calculation:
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
    table, own = _without_own_keys(table, version)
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
        table.unknown(_CALCULATION_KEYS) | own,
        table.text("doubts"),
        _revision(table, "revision") if "revision" in table.entries else None,
        {key: _revision(linked, key) for key in linked.entries},
    )


def _without_own_keys(table: TomlTable, version: int) -> tuple[TomlTable, dict[str, Any]]:
    """Format 1 left these names free. What cannot be this release's entry is the user's own."""
    types = {"doubts": str, "revision": int, "linked_revisions": dict}
    own = {
        key: value
        for key, value in table.entries.items()
        if version == 1 and key in types and (type(value) is not types[key] or value == 0)
    }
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
    numbers = table.number("value"), table.number("low"), table.number("high")
    return SavedValue(*numbers, table.text("text"), table.unknown(_RESULT_KEYS))


def _data_set(table: TomlTable, earlier: Sequence[DataSet], version: int) -> DataSet:
    if "kind" not in table.entries:
        raise table.error("", 'this data set names no kind, such as kind = "counts"')
    table, own = _without_own_keys(table, version)
    if version == 1:
        later = {key: table.entries[key] for key in NEW_DATA_KEYS if key in table.entries}
        for key in later:
            table.notice(key, f'"{key}" is kept, but not used: it needs `format = {FORMAT}`.')
        own |= later
        table = replace(table, entries={k: x for k, x in table.entries.items() if k not in own})
    options, only = table.table("options"), table.table("only")
    data_set = DataSet(
        table.unique_name("data", earlier),
        source=table.text("source"),
        options={
            key: options.text(key) if (items := options.items(key)) is None else tuple(items)
            for key in options.entries
        },
        notes=table.text("notes"),
        warnings=table.text("warnings"),
        extra=table.unknown((*_DATA_KEYS, *NEW_DATA_KEYS)) | own,
        doubts=table.text("doubts") if "doubts" in table.entries else None,
        accepted=table.text("accepted"),
        type_warning=table.text("type_warning"),
        only={column: only.texts(column) for column in only.entries},
    )
    return with_table(data_set, _typed_table(table))


def _typed_table(table: TomlTable) -> TypedTable:
    rows, released, bugs = table.items("rows"), table.table("release_dates"), table.table("bugs")
    if strange := [key for key in bugs.entries if key not in _BUGS_KEYS]:
        raise bugs.error(strange[0], f'"bugs" holds only {", ".join(_BUGS_KEYS)}')
    return TypedTable(
        table.text("kind"),
        table.text("rows") if rows is None else "".join(f"{row.strip('[]')}\n" for row in rows),
        table.text("end"),
        table.text("time_unit"),
        table.text("start"),
        table.text("period"),
        table.texts("columns"),
        table.texts("efforts"),
        tuple((name, released.text(name)) for name in released.entries),
        _typed_table(bugs) if bugs.entries else None,
    )


def _is_deeper(value: object, levels: int) -> bool:
    inner = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return any(levels == 0 or _is_deeper(item, levels - 1) for item in inner)
