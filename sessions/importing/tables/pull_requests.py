"""GitHub lists pull requests among the issues. They are not failures."""

import re
from itertools import compress

from sessions.importing.job import Job
from sessions.importing.reading import NotALog
from sessions.importing.tables.table import FileColumn, FileTable

_ADDRESS = re.compile(r"https?://\S+/(?:pulls?|merge_requests)/\d+/?")
_OWN_ADDRESSES = ("url", "html_url", "web_url", "html url")
_MARK = re.compile(r"pull_request(?:[._]\w*url)?|is_?pull_?request|is_pr")


def without_pull_requests(table: FileTable, job: Job) -> FileTable:
    marks = [found for column in table.columns if any(found := _marks(table, column))]
    if not marks:
        return table
    pulls = list(map(any, zip(*marks, strict=True)))
    if all(pulls):
        raise NotALog(f"all {len(pulls)} records are pull requests, which are not failures")
    count = sum(pulls)
    why = f"{count} pull requests, which are not failures" if count > 1 else "1 pull request"
    job.leave_out(list(compress(table.numbers, pulls)), why)
    return table.keep([not pull for pull in pulls])


def _marks(table: FileTable, column: FileColumn) -> list[bool]:
    name = column.title.casefold()
    if name in _OWN_ADDRESSES:
        return [bool(_ADDRESS.fullmatch(cell)) for cell in table.cells(column)]
    if name == "__typename":
        return [cell == "PullRequest" for cell in table.cells(column)]
    if _MARK.fullmatch(name):
        return [
            c.casefold() not in ("", "false", "0", "no", "nan", "null") for c in table.cells(column)
        ]
    return []
