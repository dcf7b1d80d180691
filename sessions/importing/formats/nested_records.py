"""Lists of issues at any depth of a tracker's reply, among whatever else it holds."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from domain.presenting.numbers import counted
from sessions.importing.formats.records import (
    FIELD_HOLDERS,
    ISSUE_WRAPPERS,
    Record,
    RecordPage,
    has_creation_date,
)
from sessions.importing.outcomes import ReadError
from sessions.importing.read_job import Job, quoted, quoted_list

_OF_ISSUES = frozenset({"issues", "bugs", "tickets", "defects", "workItems"})
_LOOKED_AT = 50  # items of a list

_Path = tuple[str, ...]  # the keys that lead to a list


def nested_issues(reply: Any, job: Job) -> list[RecordPage]:
    """Empty unless the likeliest list is one of dated records, and lies under some key."""
    by_path: dict[_Path, list[RecordPage]] = defaultdict(list)
    for path, page in _lists_in(reply, (), RecordPage([])):
        by_path[path].append(page)
    dated = [path for path, pages in by_path.items() if any(_are_dated(p.records) for p in pages)]
    ranks = {path: _rank(path, path in dated) for path in by_path if path}
    top = max(ranks.values(), default=None)
    best = [path for path in ranks if ranks[path] == top]
    if not set(best) & set(dated):
        return []
    if len(best) > 1:
        names = quoted_list([".".join(path) for path in best])
        raise ReadError(f"the JSON holds several tables, {names}; save one by itself")
    for path in dated:
        if path == best[0]:
            continue
        count = counted(sum(len(page.records) for page in by_path[path]), "dated record")
        left_out = f"Left out {count} under {quoted('.'.join(path))}."
        if _may_name_issues(path):
            job.warn(left_out)
        else:
            job.explain(left_out)
    pages = by_path[best[0]]
    if isinstance(reply, list) and len(pages) < len(reply) and not pages[0].stands_alone:
        job.warn(f"{len(reply) - len(pages)} of the pages hold no records, as after an error.")
    return pages


def _rank(path: _Path, is_dated: bool) -> tuple[bool, bool, int]:
    return _may_name_issues(path), is_dated, -len(path)


def _may_name_issues(path: _Path) -> bool:
    return path[-1] in ISSUE_WRAPPERS or path[-1] in _OF_ISSUES


def _lists_in(value: Any, path: _Path, around: RecordPage) -> Iterator[tuple[_Path, RecordPage]]:
    """`around` has what the objects above say of totals and further pages."""
    if isinstance(value, dict) and _is_keyed_by_id(value):
        yield path or ("*",), replace(around, records=list(value.values()), key=".".join(path))
    elif isinstance(value, dict):
        if not path and has_creation_date(value) and not _issues_in(value):
            return  # one issue, whose comments are dated too
        around = replace(around, about=around.about | value)
        for key, item in value.items():
            yield from _lists_in(item, (*path, key), around)
    elif isinstance(value, list) and all(isinstance(x, dict | None) for x in value[:_LOOKED_AT]):
        if not _are_holders(value, path):
            yield path, replace(around, records=value, key=".".join(path))
            return
        if around.is_last is False:  # more holders follow, whatever each says of its own issues
            around = replace(around, about=around.about | {"incomplete_results": True})
        for item in value:
            # A project or a milestone has its own issues. The pages of one list do not.
            named = isinstance(item, dict) and bool(path or {"name", "title"} & item.keys())
            yield from _lists_in(item, path, replace(around, stands_alone=named))


def _is_keyed_by_id(value: Record) -> bool:
    has_ids = len(value) > 1 and all(any(map(str.isdigit, key)) for key in value)
    return has_ids and all(map(_is_dated, list(value.values())[:_LOOKED_AT]))


def _are_holders(items: list[Any], path: _Path) -> bool:
    """As pages, projects and milestones are. An issue that links to a few others is not."""
    records = list(filter(None, items[:_LOOKED_AT]))
    if _are_dated(records):
        are_issues = not _OF_ISSUES.isdisjoint(path[-2:])
        return not are_issues and sum(map(_issues_in, records)) > len(records)
    inner = (found for record in records for found in _lists_in(record, ("",), RecordPage([])))
    return any(_may_name_issues(keys) and _are_dated(page.records) for keys, page in inner)


def _issues_in(record: Record) -> int:
    """How many it holds under a key that says so."""
    if isinstance(record.get("node"), dict):
        record = record["node"]
    named = {key: record[key] for key in _OF_ISSUES.intersection(record)}
    lists = (page.records for _, page in _lists_in(named, ("",), RecordPage([])))
    return sum(len(records) for records in lists if _are_dated(records))


def _are_dated(records: list[Any]) -> bool:
    """By the first that is not empty."""
    for record in records:
        if record:
            return _is_dated(record)
    return False


def _is_dated(record: Any) -> bool:
    if not isinstance(record, dict):
        return False
    parts = (record, *map(record.get, FIELD_HOLDERS))
    return any(isinstance(part, dict) and has_creation_date(part) for part in parts)
