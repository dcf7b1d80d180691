"""Pasted text as a block of cells for the table editor."""

import re
from collections.abc import Sequence

_NUMBER = re.compile(r"[-+]?[\d.,]+(e[-+]?\d+)?", re.IGNORECASE)
_DATE = re.compile(r"\d{4}-\d\d-\d\d([ T]\d\d:\d\d[\d:.]*)?")
_BETWEEN = re.compile(r" *[\t;] *")


def plain_block(text: str, free_text: Sequence[bool]) -> list[list[str]] | None:
    """The pasted cells, if each plainly suits its column. `free_text` runs from the cursor on."""
    lines = _lines(text)
    if free_text[0]:
        block = [line.split("\t") for line in lines]
    else:
        block = [_cells(line) for line in lines]
    for cells in block:
        if len(cells) > len(free_text):
            return None
        for cell, is_free in zip(cells, free_text, strict=False):
            if cell and not (is_free or _NUMBER.fullmatch(cell) or _DATE.fullmatch(cell)):
                return None
    # In "200,3" the comma may separate two cells or be a decimal mark: the reader tells or asks.
    has_commas = any(len(cells) < len(free_text) and "," in cells[0] for cells in block)
    if has_commas and len(block) > 1 and not free_text[0]:
        return None
    return block


def typed_block(text: str, titles: Sequence[str]) -> list[list[str]]:
    """The pasted cells, for a table that takes any text. `titles` run from the cursor on."""
    lines = _lines(text)
    room = len(titles)
    if len(lines) > 1 and lines[0].split("\t")[0].strip().casefold() == titles[0].casefold():
        del lines[0]
    rows = [line.split("\t") for line in lines]
    if all(map(_NUMBER.fullmatch, re.split(r"[\s;]+", " ".join(lines).strip()))):
        # "0,7" can only be a fraction, and then so are the others.
        if len(lines) > 1 and room > 1 and not re.search(r"(?m)^0,|[\t; ]", "\n".join(lines)):
            rows = [line.split(",") for line in lines]
        else:
            rows = [_cells(line) for line in lines]
        if len(rows) == 1 and len(rows[0]) > room:  # a list on one line
            rows = [[cell] for cell in rows[0]]
    for row in rows:
        if len(row) > room:  # any surplus stays in the last cell, where it shows as a mistake
            row[room - 1 :] = [" ".join(row[room - 1 :])]
    return rows


def _lines(text: str) -> list[str]:
    return [line.strip(" ") for line in text.rstrip().lstrip("\r\n").splitlines()] or [""]


def _cells(line: str) -> list[str]:
    """Of a line of numbers or dates."""
    cells = _BETWEEN.split(line)
    if len(cells) > 1 or _DATE.fullmatch(line):
        return cells
    return line.split() or [""]
