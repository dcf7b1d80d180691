"""Records with named fields, from JSON or XML, and a tracker's pages of them, as one grid."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, repeat
from typing import Any

from domain.presenting.numbers import counted
from sessions.importing import limits
from sessions.importing.cells.cell_kinds import is_date, is_value
from sessions.importing.cells.headings import Role, parse_heading
from sessions.importing.formats.grid import Grid, Row
from sessions.importing.outcomes import ReadError
from sessions.importing.read_job import Job, quoted, quoted_list

Record = dict[str, Any]

_NAME_KEYS = ("name", "title", "login", "displayName", "username", "value", "key")
_CREATED_KEYS = ("created", "createdAt", "created_at", "created_on", "creation_time")
_RELEASE_KEYS = frozenset({"versions", "fixVersions", "milestone"})
_RELEASE_DATE_KEYS = ("releaseDate", "closed_at", "closedAt", "due_on", "dueOn", "due_date")
_CUSTOM_KEYS = ("customFields", "custom_fields")  # YouTrack's and Redmine's
_DEPTH = 4
_UNIX = re.compile(r"\d{10}")
FIELD_HOLDERS = ("fields", "attributes", "node", "_source")  # of an issue's own fields
WRAPPERS = ("issues", "items", "data", "records", "results", "rows", "values", "nodes")
ISSUE_WRAPPERS = (*WRAPPERS, "edges", "bugs", "value", "workItems")
# What a page says of the others, under names in lower case with only their letters.
_TOTAL = re.compile(r"total(?:count|matches|results|items|size|elements)?|(?:issue|odata)count")
_MORE = re.compile(
    r"(?:odata)?next(?:page)?(?:token|cursor|link|url)?|continuationtoken|has(?:nextpage|more)"
    r"|after"
)
_PLACE = re.compile(r"startat|maxresults|offset|limit|count|page|perpage|totalpages")
_PAGING = ("pageInfo", "meta", "pagination", "paging", "cursor", "links", "_links")
_BESIDE_DATA = ("extensions", "rateLimit")  # in GraphQL


def grid_of(records: list[Record], job: Job, end: str = "", pages: tuple[int, ...] = ()) -> Grid:
    limits.check_rows(len(records))
    job.row_word = "record"
    names: dict[str, str] = {}
    dates: dict[str, str] = {}
    rows: list[Row] = []
    for chunk in job.chunks(records, "Reading records"):
        if _are_flat(chunk, tuple(names) or tuple(chunk[0])):
            names = names or dict.fromkeys(chunk[0], "")
            limits.check_columns(len(names))
            rows += map(tuple, map(dict.values, chunk))
            continue
        for record in chunk:
            flat = dict(names)  # every column so far, empty, in order
            _flatten(record, "", flat, dates)
            if len(flat) > len(names):
                names = dict.fromkeys(flat, "")
                limits.check_columns(len(names))
                limits.check_cells(len(names) * len(records))
            rows.append(tuple(flat.values()))
    return Grid(
        rows,
        range(1, len(rows) + 1),
        typed=True,
        names=tuple(names),
        end=end,
        release_dates=dates,
        pages=pages,
    )


def _are_flat(records: Sequence[Record], names: Row) -> bool:
    """Whether they hold only text, under just these names: such records are rows already."""
    values = chain.from_iterable(map(dict.values, records))
    return all(map(isinstance, values, repeat(str))) and set(map(tuple, records)) == {names}


def is_issue(record: Record) -> bool:
    return any(key in record for key in _CREATED_KEYS)


def has_creation_date(record: Record) -> bool:
    """Under any name for it, as text or as Unix time."""
    dated = (
        key for key, x in record.items() if isinstance(x, str) and (is_date(x) or _UNIX.match(x))
    )
    return any(parse_heading(key).role is Role.FOUND for key in dated)


def as_list(value: Any) -> list[Any]:
    if isinstance(value, list):
        return value
    return [value]


def text_of(value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, list):
        return ", ".join("[...]" if isinstance(item, list) else text_of(item) for item in value)
    if isinstance(value, dict):
        return _name_of(value) or "{...}"
    if value is None:
        return ""
    return str(value).lower()


def _flatten(record: Record, prefix: str, flat: dict[str, str], dates: dict[str, str]) -> None:
    for key, value in record.items():
        if type(value) is str:
            flat[prefix + key] = value
            continue
        if key == "pull_request" and isinstance(value, dict) and "url" not in "".join(value):
            value = True  # trimmed, but still the mark of one
        if key in _CUSTOM_KEYS and isinstance(value, list):
            for one in value:
                if isinstance(one, dict):
                    flat[f"Custom field ({_name_of(one)[:100]})"] = text_of(one.get("value"))
            continue
        if key in _RELEASE_KEYS:
            _note_release_dates(value, dates)
        if isinstance(value, dict) and "nodes" in value:  # how GraphQL wraps a list
            value = value["nodes"]
        if isinstance(value, dict) and _is_flattened(key, value) and prefix.count(".") < _DEPTH:
            _flatten(value, f"{prefix}{key[:100]}.", flat, dates)
        else:
            flat[prefix + key] = text_of(value)


def _is_flattened(key: str, value: Record) -> bool:
    """A label, user or milestone stands for its name. An issue inside a wrapper does not."""
    wraps = key in FIELD_HOLDERS or "created" in value or "createdAt" in value
    return (wraps and key not in _RELEASE_KEYS) or not _name_of(value)


def _name_of(record: Record) -> str:
    return _first_text(record, _NAME_KEYS)


def _first_text(record: Record, keys: tuple[str, ...]) -> str:
    for key in keys:
        value = record.get(key)
        if value and isinstance(value, str):
            return value
    return ""


def _note_release_dates(value: Any, dates: dict[str, str]) -> None:
    for release in as_list(value):
        if isinstance(release, dict):
            date = _first_text(release, _RELEASE_DATE_KEYS)
            if date:
                dates[_name_of(release)] = date


@dataclass(frozen=True)
class RecordPage:
    records: list[Any]
    about: Record = field(default_factory=dict)  # the fields beside the records
    key: str = ""  # under which the records are
    stands_alone: bool = False  # it is a whole list, and not one page of a longer one

    @property
    def is_plain(self) -> bool:
        """Whether it is no more than a page: {"week": 1, "items": [...]} is a record itself."""
        issues = any(
            isinstance(r, dict) and (is_issue(r) or "fields" in r) for r in self.records[:1]
        )
        facts = (k for k, v in self.facts.items() if isinstance(v, str) and is_value(v))
        return issues or all(any(p.fullmatch(k) for p in (_TOTAL, _MORE, _PLACE)) for k in facts)

    @cached_property
    def facts(self) -> Record:
        groups = [self.about, *(self.about.get(key) for key in _PAGING)]
        pairs = (pair for group in groups if isinstance(group, dict) for pair in group.items())
        return {re.sub("[^a-z]", "", key.lower()) or key: value for key, value in pairs}

    @property
    def is_last(self) -> bool | None:
        """None if it does not say."""
        stated = self.facts.get("islast", self.facts.get("islastpage"))
        if isinstance(stated, bool):
            return stated
        more = [value for key, value in self.facts.items() if _MORE.fullmatch(key)]
        if not more:
            return None
        return not all(more)

    def numbers(self, names: re.Pattern[str] | str) -> list[int]:
        stated = (str(value) for key, value in self.facts.items() if re.fullmatch(names, key))
        return [int(text) for text in stated if text.isdecimal() and len(text) < 16]


def page_in(value: Any, alone: bool) -> RecordPage | None:
    """The records that a value wraps. `alone`: it is all the file, so any one table will do."""
    if isinstance(value, list) and all(isinstance(item, dict) for item in value):
        return RecordPage(value)
    if not isinstance(value, dict):
        return None
    key = _records_key(value, alone)
    if key:
        return RecordPage(value[key], value, key)
    if is_issue(value):
        return None
    return page_in(unwrapped(value), alone)


def _records_key(value: Record, alone: bool) -> str:
    tables = [k for k, v in value.items() if type(v) is list and v and type(v[0]) is dict]
    keys = [key for key in tables if key in ISSUE_WRAPPERS]
    if not (keys or is_issue(value)):
        keys = [key for key in ISSUE_WRAPPERS if value.get(key) == []][:1]
        if alone and not keys:
            keys = tables
    if not keys:
        return ""
    if len(keys) > 1:
        raise ReadError(f"the JSON holds several tables, {quoted_list(keys)}; save one by itself")
    return keys[0]


def unwrapped(value: Record) -> Record | None:
    """The one object that this object is only a wrapper round."""
    value = {key: item for key, item in value.items() if key not in _BESIDE_DATA}
    inner = [item for item in value.values() if isinstance(item, dict)]
    if len(inner) == 1 and (len(value) == 1 or any(key in WRAPPERS for key in value)):
        return inner[0]
    leading = [item for item in value.values() if _holds_list(item)]
    if len(leading) == 1 and isinstance(leading[0], dict) and not is_issue(value):
        return leading[0]
    return None


def _holds_list(value: Any) -> bool:
    if isinstance(value, dict):
        return any(map(_holds_list, value.values()))
    return isinstance(value, list) and len(value) > 1


def grid_of_pages(pages: list[RecordPage], job: Job, end: str = "") -> Grid:
    records = list(chain.from_iterable(map(_records, pages)))
    if records and "documentation_url" in records[-1] and "message" in records[-1]:
        message = text_of(records[-1]["message"])
        raise ReadError(f"GitHub answered {quoted(message, 80)}. Fetch it again")
    if pages[0].key:
        job.explain(f"The records are those under {quoted(pages[0].key)}.")
    if len(pages) > 1:
        what = "lists" if pages[0].stands_alone else "pages"
        job.explain(f"{len(pages)} {what} were joined.")
    if any(page.about.get("errors") for page in pages):
        job.warn("The reply reports an error beside its records, so some may be missing.")
    if pages[0].stands_alone:
        stated = True
        for page in pages:
            stated &= _check_complete([page], len(page.records), job)
    else:
        stated = _check_complete(pages, len(records), job)
    if not all(records):
        job.warn(f"Left out {counted(records.count({}), 'empty record')}.")
        records = list(filter(None, records))
    if stated:
        return grid_of(records, job, end)
    return grid_of(records, job, end, pages=tuple(len(page.records) for page in pages))


def _records(page: RecordPage) -> list[Record]:
    records = page.records
    if set(map(type, records)) - {dict}:
        records = [_as_record(record) for record in records]
    if page.key.rpartition(".")[2] == "edges":
        return [edge["node"] if isinstance(edge.get("node"), dict) else edge for edge in records]
    return records


def _as_record(item: Any) -> Record:
    if isinstance(item, dict):
        return item
    if item is None:
        return {}
    return {"": item}


def _check_complete(pages: list[RecordPage], count: int, job: Job) -> bool:
    """Warn if the pages say that records are missing. Returns whether they say either way."""
    totals = [total for page in pages for total in page.numbers(_TOTAL)]
    totals = totals or [total for total in pages[0].numbers("count") if total > count]
    ended = any(page.is_last for page in pages)
    more = pages[-1].is_last is False or max(pages[0].numbers("totalpages"), default=0) > len(pages)
    cut = "The export is cut short: it"
    if totals and min(totals) > count:
        job.warn(f"{cut} holds {count} of {max(totals)} issues. Fetch every page.")
    elif any(page.about.get("incomplete_results") is True for page in pages):
        job.warn(f"{cut} says that its results are incomplete. Fetch it again.")
    elif more and not ended:
        job.warn(f"{cut} holds {count} issues and says that more follow. Fetch every page.")
    else:
        return bool(totals) or ended
    return True
