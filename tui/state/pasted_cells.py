"""Pasted text as a block of cells for the table editor."""

import re
from collections.abc import Sequence

_NUMBER = re.compile(r"[-+]?[\d.,]+(e[-+]?\d+)?", re.IGNORECASE)
_DATE = re.compile(r"\d{4}-\d\d-\d\d([ T]\d\d:\d\d[\d:.]*)?")
_BETWEEN = re.compile(r" *[\t;] *")


def plain_block(text: str, free_text: Sequence[bool]) -> list[list[str]] | None:
    """The cells, if each plainly suits its column. `free_text` is of those from the cursor on."""
    block = [_cells(line, free_text[0]) for line in _lines(text)]
    suits = all(
        is_free or not cell or _NUMBER.fullmatch(cell) or _DATE.fullmatch(cell)
        for cells in block
        for cell, is_free in zip(cells, free_text, strict=False)
    )
    # In "200,3" the comma may separate two cells or be a decimal mark: the reader tells or asks.
    commas = block[1:] and any(len(c) < len(free_text) and "," in c[0] for c in block)
    fits = max(map(len, block)) <= len(free_text)
    return block if suits and fits and (free_text[0] or not commas) else None


def typed_block(text: str, titles: Sequence[str]) -> list[list[str]]:
    """For a table of inputs, which takes any text. `titles` are those from the cursor on."""
    lines, room = _lines(text), len(titles)
    if lines[1:] and lines[0].split("\t")[0].strip().casefold() == titles[0].casefold():
        del lines[0]
    rows = [line.split("\t") for line in lines]
    if all(map(_NUMBER.fullmatch, re.split(r"[\s;]+", " ".join(lines).strip()))):
        # "0,7" can only be a fraction, and then so are the others.
        has_commas = lines[1:] and room > 1 and not re.search(r"(?m)^0,|[\t; ]", "\n".join(lines))
        rows = [line.split(",") if has_commas else _cells(line, False) for line in lines]
        if len(rows) == 1 and len(rows[0]) > room:  # a list on one line
            rows = [[cell] for cell in rows[0]]
    # Any surplus stays in the last cell, where it shows as a mistake.
    return [
        row if len(row) <= room else [*row[: room - 1], " ".join(row[room - 1 :])] for row in rows
    ]


def _lines(text: str) -> list[str]:
    return [line.strip(" ") for line in text.rstrip().lstrip("\r\n").splitlines()] or [""]


def _cells(line: str, is_free: bool) -> list[str]:
    if is_free:
        return line.split("\t")
    cells = _BETWEEN.split(line)
    return cells if cells[1:] or _DATE.fullmatch(line) else line.split() or [""]
