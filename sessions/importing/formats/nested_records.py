"""Lists of issues at any depth of a tracker's reply, among whatever else it holds."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from sessions.importing.formats.records import (
    FIELD_HOLDERS,
    ISSUE_WRAPPERS,
    Record,
    RecordPage,
    has_creation_date,
)
from sessions.importing.outcomes import ReadError
from sessions.importing.read_job import listed

_OF_ISSUES = frozenset({"issues", "bugs", "tickets", "defects", "workItems"})
_OF_GRAPHQL = ("nodes", "edges")
_LOOKED_AT = 50  # items of a list, for any that holds issues

_Found = tuple[tuple[str, ...], RecordPage]  # the keys that lead to a list, and the list


def nested_issues(reply: Any) -> list[RecordPage]:
    """Empty unless the likeliest list is one of dated records, and lies under some key."""
    by_path: dict[tuple[str, ...], list[RecordPage]] = defaultdict(list)
    for path, page in _lists_in(reply, (), RecordPage([])):
        by_path[path].append(page)
    ranks = {path: _rank(path, pages) for path, pages in by_path.items() if path}
    top = max(ranks.values(), default=(False, False, False))
    best = [path for path in ranks if ranks[path] == top]
    if not top[-1]:
        return []
    if len(best) > 1:
        names = listed([".".join(path) for path in best])
        raise ReadError(f"the JSON holds several tables, {names}; save one by itself")
    return by_path[best[0]]


def _rank(path: tuple[str, ...], pages: list[RecordPage]) -> tuple[bool, bool, bool]:
    is_dated = any(_is_dated(record) for page in pages for record in page.records[:1])
    return is_dated and not _OF_ISSUES.isdisjoint(path[-2:]), path[-1] in ISSUE_WRAPPERS, is_dated


def _lists_in(value: Any, path: tuple[str, ...], around: RecordPage) -> Iterator[_Found]:
    """`around` has what the objects above say of totals and further pages."""
    if isinstance(value, dict):
        if has_creation_date(value) and not path and not _holds_issues(value):
            return  # one issue, whose comments are dated too
        around = replace(around, about=around.about | value)
        for key, item in value.items():
            yield from _lists_in(item, (*path, key), around)
    elif isinstance(value, list) and (not value or isinstance(value[0], dict)):
        if _are_holders(value, path):
            for item in value:
                # A project or a milestone has its own issues. The pages of one list do not.
                named = isinstance(item, dict) and bool(path or {"name", "title"} & item.keys())
                yield from _lists_in(item, path, replace(around, stands_alone=named))
        else:
            yield path, replace(around, records=value, key=".".join(path))


def _are_holders(items: list[Any], path: tuple[str, ...]) -> bool:
    records = [item for item in items[:_LOOKED_AT] if isinstance(item, dict)]
    if any(map(_holds_issues, records)):
        return not _OF_ISSUES.intersection(path[-2:])  # an issue's own issues are its parts
    if any(map(_is_dated, records)):
        return False
    inner = (found for record in records for found in _lists_in(record, ("",), RecordPage([])))
    return any(all(_rank(keys, [page])[1:]) for keys, page in inner)


def _holds_issues(record: Record) -> bool:
    """Under a key that says so."""
    node = record.get("node")
    record = node if isinstance(node, dict) else record
    for inner in map(record.get, _OF_ISSUES.intersection(record)):
        lists = map(inner.get, _OF_GRAPHQL) if isinstance(inner, dict) else [inner]
        if any(isinstance(one, list) and one and _is_dated(one[0]) for one in lists):
            return True
    return False


def _is_dated(record: Any) -> bool:
    if not isinstance(record, dict):
        return False
    parts = (record, *(record.get(key) for key in FIELD_HOLDERS))
    return any(isinstance(part, dict) and has_creation_date(part) for part in parts)
