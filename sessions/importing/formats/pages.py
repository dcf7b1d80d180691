"""A tracker's answer in pages: one list of records, and what it says of those that are missing."""

from dataclasses import dataclass, field
from itertools import chain
from typing import Any

from sessions.importing.cells.values import is_value
from sessions.importing.formats.grid import Grid
from sessions.importing.formats.records import Record, grid_of, is_issue
from sessions.importing.job import Job, listed, quoted
from sessions.importing.reading import ReadError

WRAPPERS = ("issues", "items", "data", "records", "results", "rows", "values", "nodes")
_ISSUE_WRAPPERS = (*WRAPPERS, "edges", "bugs", "value", "workItems")
_TOTALS = ("total", "total_count", "totalCount", "issueCount", "total_matches", "@odata.count")
_TOKENS = ("nextPageToken", "next_page_token", "next", "nextPage", "next_page", "next_cursor")
_PLACES = ("startAt", "maxResults", "offset", "limit", "count", "page", "per_page")
_MORE = (*_TOKENS, "continuationToken", "@odata.nextLink", "nextLink", "hasNextPage", "has_more")


@dataclass(frozen=True)
class RecordPage:
    records: list[Any]
    about: Record = field(default_factory=dict)  # the fields beside the records
    key: str = ""  # under which the records are

    @property
    def is_plain(self) -> bool:
        """Whether it is no more than a page: {"week": 1, "items": [...]} is a record itself."""
        issues = any(
            isinstance(r, dict) and (is_issue(r) or "fields" in r) for r in self.records[:1]
        )
        facts = {k for k, v in self.about.items() if isinstance(v, str) and is_value(v)}
        return issues or facts <= {*_TOTALS, *_MORE, *_PLACES}


def page_in(value: Any, alone: bool) -> RecordPage | None:
    """The records that a value wraps. `alone`: it is all the file, so any one table will do."""
    if isinstance(value, list):
        return RecordPage(value) if all(isinstance(item, dict) for item in value) else None
    if not isinstance(value, dict):
        return None
    if key := _records_key(value, alone):
        about = value | (value["pageInfo"] if isinstance(value.get("pageInfo"), dict) else {})
        return RecordPage(value[key], about, key)
    return None if is_issue(value) else page_in(inside(value), alone)


def _records_key(value: Record, alone: bool) -> str:
    tables = [k for k, v in value.items() if type(v) is list and v and type(v[0]) is dict]
    keys = [key for key in tables if key in _ISSUE_WRAPPERS]
    if not (keys or is_issue(value)):
        empty = [key for key in _ISSUE_WRAPPERS if value.get(key) == []]
        keys = empty[:1] or (tables if alone else [])
    if len(keys) > 1:
        raise ReadError(f"the JSON holds several tables, {listed(keys)}; save one by itself")
    return keys[0] if keys else ""


def inside(value: Record) -> Record | None:
    """The one object that this object is only a wrapper round."""
    inner = [item for key, item in value.items() if isinstance(item, dict) and key != "extensions"]
    wraps = len(value) == 1 or any(key in WRAPPERS for key in value)
    return inner[0] if len(inner) == 1 and wraps else None


def joined(pages: list[RecordPage], job: Job, end: str = "") -> Grid:
    records = list(chain.from_iterable(map(_records, pages)))
    if pages[0].key:
        job.explain(f"The records are those under {quoted(pages[0].key)}.")
    if len(pages) > 1:
        job.explain(f"{len(pages)} pages were joined.")
    stated = _check_whole(pages, len(records), job)
    return grid_of(records, job, end, () if stated else tuple(len(p.records) for p in pages))


def _records(page: RecordPage) -> list[Record]:
    records = page.records
    if set(map(type, records)) - {dict}:
        records = [record if isinstance(record, dict) else {"": record} for record in records]
    if page.key == "edges":
        return [edge["node"] if isinstance(edge.get("node"), dict) else edge for edge in records]
    return records


def _check_whole(pages: list[RecordPage], count: int, job: Job) -> bool:
    """Warn if the pages say that records are missing. Returns whether they say either way."""
    stated = [str(page.about.get(key)) for page in pages for key in _TOTALS]
    totals = [int(total) for total in stated if total.isdecimal() and len(total) < 16]
    last = pages[-1].about
    cut = "The export is cut short: it"
    if totals and min(totals) > count:
        job.warn(f"{cut} holds {count} of {max(totals)} issues. Fetch every page.")
    elif any(page.about.get("incomplete_results") is True for page in pages):
        job.warn(f"{cut} says that its results are incomplete. Fetch it again.")
    elif any(_is_last(page.about) for page in pages):
        return True
    elif last.get("isLast") is False or any(
        last.get(key) not in (None, False, "") for key in _MORE
    ):
        job.warn(f"{cut} holds {count} issues and says that more follow. Fetch every page.")
    else:
        return bool(totals)
    return True


def _is_last(about: Record) -> bool:
    ends = any(key in about and about[key] in (None, False, "") for key in _MORE)
    return about.get("isLast") is True or (ends and about.get("isLast") is not False)
