"""A table in which a row is chosen. Its head stays, and it gives up columns to fit."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from rich.cells import cell_len

from domain.core.result import Cell, Listing, Table
from domain.presenting.grammar import joined
from sessions.reports.table_cells import CHOSEN, MARKED, TableCells
from sessions.safe_text import one_line
from tui.views.banner import SIGN_ROLES
from tui.views.text import BLANK, Line, Span, abridged, fitted, wrapped

_POINTER = 1  # cells
_LEAST_TEXT = 10  # cells that a name or a title keeps before a column goes
_DATE, _LONGEST_TYPED = 11, 20  # cells


class ListingView:
    def __init__(self, table: Table, row: int = 0) -> None:
        self.table = table
        self.listing = table.listing or Listing("")
        self._shown = table.shown
        self._cells = self._roomy_cells = TableCells(self._shown)
        self._top = self._visible = 0
        self._shows_note = False
        self.row = 0
        self.typed: str | None = None  # into the chosen row's date
        self.move(row)

    def move(self, by: int) -> None:
        self.row = max(min(self.row + by, len(self.table.rows) - 1), 0)

    def take_key(self, key: str, character: str | None) -> bool:
        """Into the date that is being typed. A digit begins one."""
        if self.typed is None and not (self.listing.edited and (character or "").isdigit()):
            return False
        typed = self.typed or ""
        if key == "backspace":
            self.typed = typed[:-1]
        elif character and character.isprintable():
            self.typed = (typed + character)[:_LONGEST_TYPED]
        return True

    def row_at(self, y: int) -> int | None:
        if 1 <= y <= self._visible:
            return self._top + y - 1
        return None

    def footnote(self, width: int) -> str:
        """What the last lines had no room for: the key to the columns, and "3 of 17"."""
        place, count = "", len(self.table.rows)
        if self._visible < count:
            place = f"{self.row + 1:,} of {count:,}"
        both = joined("" if self._shows_note else self.listing.caption, place, by=" · ")
        return both if cell_len(both) <= width else place

    def lines(self, width: int, height: int, focused: bool) -> list[Line]:
        count = len(self.table.rows)
        self._visible = min(max(height - 1, 1), count)
        self._top = min(
            max(self._top, self.row + 1 - self._visible), self.row, count - self._visible
        )
        rows = range(self._top, self._top + self._visible)
        self._cells = self._roomy_cells
        widths, gap = self._fitted_columns(rows, width - _POINTER)
        if gap == 1 or len(widths) < len(self._shown.columns):
            self._cells = self._tight_cells
            widths, gap = self._fitted_columns(rows, width - _POINTER)
        head = self._spans(self._cells.headers, widths, gap)
        lines: list[Line] = [[(" " * _POINTER + "".join(text for text, _ in head), "heading")]]
        lines += [self._line(row, widths, gap, focused) for row in rows]
        note = wrapped(self._shown.note, width - 1, "muted", " ") if self._shown.note else []
        self._shows_note = len(lines) + len(note) <= height
        if not self._shows_note:
            return lines
        return [*lines, BLANK, *note] if len(lines) + len(note) < height else lines + note

    @cached_property
    def _tight_cells(self) -> TableCells:
        """With "4-25" for "4 to 25"."""
        ranges = [column.is_range for column in self._shown.columns]
        if not any(ranges):
            return self._roomy_cells

        def tight(cell: Cell, is_range: bool) -> Cell:
            return cell.replace(" to ", "-") if is_range and isinstance(cell, str) else cell

        rows = tuple(tuple(map(tight, row, ranges)) for row in self._shown.rows)
        return TableCells(replace(self._shown, rows=rows))

    def _texts(self, row: int) -> list[str]:
        texts = self._cells.row(row)
        if row in self.listing.marked:
            texts[0] = joined(texts[0], MARKED)
        if self.typed is not None and row == self.row:
            keys = [column.key for column in self._shown.columns]
            texts[keys.index(self.listing.edited)] = f"{self.typed}_".ljust(_DATE)
        return texts

    def _line(self, row: int, widths: dict[int, int], gap: int, focused: bool) -> Line:
        spans = self._spans(self._texts(row), widths, gap)
        pointer = CHOSEN if row == self.table.chosen else " "
        if focused and row == self.row:
            # A trend in reverse would be read upside down.
            (name, _), *others = spans
            return [(f">{name}", "chosen"), *((text, role or "figure") for text, role in others)]
        if row in self.listing.marked:
            spans = [(text, "warning") for text, _ in spans]
        elif row == self.table.chosen:
            spans = [(text, role or "figure") for text, role in spans]
        return [(pointer, "figure"), *spans]

    def _spans(self, texts: Sequence[str], widths: dict[int, int], gap: int) -> list[Span]:
        spans: list[Span] = []
        for index, size in widths.items():
            text, key = texts[index], self._shown.columns[index].key
            role = {"trend": "accent", "verdict": SIGN_ROLES.get(text[:1], "")}.get(key, "")
            if index == 0:
                spans.append((abridged(text, size), role))
            else:
                spans.append((" " * gap + fitted(text, size, self._cells.numeric[index]), role))
        return spans

    def _fitted_columns(self, rows: range, width: int) -> tuple[dict[int, int], int]:
        """The width of each column that is kept, and the gap between them."""
        sample = [self._cells.headers, *map(self._texts, {*self._cells.sample, *rows})]
        widths = {
            index: max(cell_len(one_line(text)) for text in column)
            for index, column in enumerate(zip(*sample, strict=True))
        }
        keys = [column.key for column in self._shown.columns]
        texts = [index for index, key in enumerate(keys) if key == "title"] or [0]
        flexible = texts[0]
        least = min(widths[flexible], _LEAST_TEXT if flexible == 0 else width // 3)
        spare = [keys.index(key) for key in self.listing.spare if key in keys]

        def others(gap: int) -> int:
            return sum(widths.values()) - widths[flexible] + gap * (len(widths) - 1)

        while spare and others(gap=1) + least > width:
            del widths[spare.pop(0)]
        gap = 2 if others(gap=2) + (widths[0] if flexible == 0 else least) <= width else 1
        widths[flexible] = max(min(widths[flexible], width - others(gap)), least)
        for index in widths:  # a range needs more than one space from the number before it
            if self._shown.columns[index].is_range and others(gap) + widths[flexible] < width:
                widths[index] += gap == 1
        return widths, gap
