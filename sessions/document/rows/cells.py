"""The cells of a row. They are separated by `;`, and one that could be misread is quoted."""

import json
import re
from collections.abc import Iterable

_QUOTED = re.compile(r'\s*("(?:[^"\\]|\\.)*+")\s*(?=;|$)')


def split_row(line: str, width: int) -> list[str]:
    """Any surplus stays in the last cell, where it shows as a mistake."""
    if '"' in line:
        cells = _split_quoted(line, width)
    else:
        cells = [cell.strip() for cell in line.split(";", width - 1)]
    return cells + [""] * (width - len(cells))


def join_row(cells: Iterable[str]) -> str:
    return "; ".join(map(quoted_cell, cells)).rstrip("; ")


def quoted_cell(cell: str) -> str:
    """The cell as it stands in a row: bare, or as a JSON string."""
    # Three apostrophes would end the literal string that holds the rows in a session file.
    if (
        cell.isprintable()
        and cell == cell.strip()
        and not any(x in cell for x in (";", '"', "'''"))
    ):
        return cell
    escaped = json.dumps(cell, ensure_ascii=False).replace("'''", r"''\u0027")
    return "".join(c if c.isprintable() else json.dumps(c)[1:-1] for c in escaped)


def _split_quoted(line: str, width: int) -> list[str]:
    cells: list[str] = []
    while True:
        is_last = len(cells) == width - 1
        match = _QUOTED.fullmatch(line) if is_last else _QUOTED.match(line)
        if match:
            cells.append(_unquoted(match[1]))
            end = match.end()
        else:
            end = len(line) if is_last or ";" not in line else line.index(";")
            cells.append(line[:end].strip())
        if end == len(line):
            return cells
        line = line[end + 1 :]


def _unquoted(text: str) -> str:
    try:
        return str(json.loads(text, strict=False))
    except ValueError:  # typed by hand, with a backslash that escapes nothing
        return text[1:-1]
