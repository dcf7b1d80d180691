"""What one row looks like: a comment, a ruled line, column names, units, or data."""

import re

from sessions.importing.cells.cell_kinds import is_bad_value, is_value, opens_comment
from sessions.importing.cells.headings import Role, parse_heading, unit_of
from sessions.importing.formats.grid import Row, filled

WIDEST = 300  # cells of a row that are looked at
_RULE = re.compile(r"```\w*|[-=+:_| ]*(?:---|===)[-=+:_| ]*|[-:]+|[*~]{3,}")


def is_comment(row: Row) -> bool:
    return bool(row) and opens_comment(row[0])


def is_rule(row: Row) -> bool:
    text = "".join(row).strip()
    return 2 < len(text) < 2000 and bool(_RULE.fullmatch(text))


def is_comment_or_rule(row: Row) -> bool:
    return is_rule(row) or (is_comment(row) and not re.fullmatch(r"#\d+", row[0].strip()))


def uncommented(row: Row) -> Row:
    first = row[0].strip().lstrip("#/% ")
    if first:
        return (first, *row[1:])
    return row[1:]


def first_filled(row: Row) -> int:
    """The index of the first cell that is not blank."""
    return next(k for k, cell in enumerate(row) if cell.strip())


def pattern_of(row: Row) -> tuple[int, ...]:
    """Where the row has numbers and dates."""
    return tuple(k for k, cell in enumerate(row[:WIDEST]) if is_value(cell))


def known_names(row: Row) -> int:
    """How much a row's words are those of column names."""
    headings = [parse_heading(cell) for cell in row[:WIDEST] if cell and not is_value(cell)]
    return sum(1 + heading.sure for heading in headings if heading.role is not Role.UNKNOWN)


def is_units(row: Row, names: Row) -> bool:
    """Whether the row under the names goes on with them."""
    cells = filled(row)
    if not cells or any(c.isdigit() for c in "".join(cells)) or is_rule(row):
        return False
    if any(unit_of(cell) or re.fullmatch(r"[(\[].*[)\]]", cell) for cell in cells):
        return True
    if set(cells) == {"-"}:
        return len(names) > 1
    if any(map(is_bad_value, cells)) or is_comment(row):
        return False
    details = any(parse_heading(name).role is Role.DETAIL for name in names[:WIDEST])
    return len(cells) > 1 and not details and max(map(len, cells)) < 15
