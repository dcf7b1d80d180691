"""Where each field of a form goes, and how it is drawn."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rich.cells import cell_len

from sessions.safe_text import one_line
from tui.views.fields import Field
from tui.views.text import BLANK, Line, Span, fitted, wrapped

FOLD = "fold"
"""The key of the switch that shows and hides the rare fields."""

_LONGEST_LABEL = 15
_LEAST_COLUMN = 29


class Slot(NamedTuple):
    """A field's place. `x` and `width` are those of the text in its box."""

    field: int  # its index
    row: int
    left: int
    x: int
    width: int


class FormGrid:
    """Fields run across and then down. One whose text is too long takes a whole row, and if that
    is too short as well, the text is repeated in full below it."""

    def __init__(
        self, fields: Sequence[Field], width: int, focused: int | None = None, room: int = 0
    ) -> None:
        self._fields = fields
        self._width = width
        self._focused = focused
        labels = (cell_len(field.label) for field in fields if field.key != FOLD)
        self._labels = min(max(labels, default=0), _LONGEST_LABEL, max(width - 14, 6))
        self.lines: list[Line] = []
        self.slots: list[Slot] = []
        self.height = 0  # without errors, which come and go with each key
        rows = list(self._rows())
        for row in rows:
            if self.lines and max(2 * len(rows) - 1, 5) <= room:  # there is room to set them apart
                self.lines.append(BLANK)
            self._add(row)

    def last_line(self, index: int) -> int:
        for slot in self.slots:
            if slot.row > self.slots[index].row:
                return slot.row - 1
        return len(self.lines) - 1

    def at(self, x: int, y: int) -> int:
        """The field that a point belongs to."""
        row = max((slot.row for slot in self.slots if slot.row <= y), default=0)
        return max(slot.field for slot in self.slots if slot.row == row and slot.left <= max(x, 0))

    def neighbour(self, index: int, by: int) -> int:
        """The field above or below."""
        here = self.slots[index]
        if by < 0:
            if here.row == 0:
                return max(index - 1, 0)
            return self.at(here.left, here.row - 1)
        below = self.last_line(index) + 1
        if below >= len(self.lines):
            return len(self.slots) - 1
        return self.at(here.left, below)

    def _rows(self) -> Iterator[list[tuple[int, int]]]:
        """Each row's fields, with their widths."""
        columns = min(max(self._width // _LEAST_COLUMN, 1), 3)
        cell = self._width // columns
        row: list[tuple[int, int]] = []
        for index, field in enumerate(self._fields):
            # Words that stand for a text are cut short sooner than given a new row.
            longest = cell_len(field.text)
            if not row:
                longest = max(longest, cell_len(field.words))
            fits = field.opens or longest <= self._room(cell)
            if row and (not fits or len(row) == columns):
                yield row
                row = []
            if fits:
                row.append((index, cell))
            else:
                yield [(index, cell * columns)]
        if row:
            yield row

    def _room(self, cell: int) -> int:
        return max(cell - self._labels - 4, 1)

    def _add(self, row: Sequence[tuple[int, int]]) -> None:
        line: list[Span] = []
        below: list[Line] = []
        errors: list[Line] = []
        left = 0
        for index, cell in row:
            field = self._fields[index]
            room = self._room(cell)
            x = left + self._labels + 3
            self.slots.append(Slot(index, row=len(self.lines), left=left, x=x, width=room))
            line += self._cell(field, index == self._focused, cell)
            if not field.opens and cell_len(field.text) > room:
                below += wrapped(field.text, self._width, "muted", "   ")
            if field.error:
                text = field.error
                if len(row) > 1:
                    text = f"{field.label}: {text}"
                errors += wrapped(text, self._width, "bad", indent="   ", first=" ! ")
            left += cell
        self.lines += [line, *errors, *below]
        self.height += 1 + len(below)

    def _cell(self, field: Field, focused: bool, cell: int) -> list[Span]:
        if field.key == FOLD:
            text = f" {field.label} "
            role = "chosen" if focused else "accent"
            return [(text, role), (" " * (cell - len(text)), "")]
        if focused:
            label_role, box = "figure", "focused field"
        else:
            label_role, box = "muted", "field"
        if field.error:
            label_role = "alarm"
        text, role = one_line(field.words or field.text), box
        if not text:
            text, role = field.placeholder, f"blank {box}"
        room = self._room(cell)
        if field.opens:
            shown = fitted(text, room - 1) + "›"
        elif focused:
            shown = " " * room  # the real input lies over it
        else:
            shown = fitted(text, room)
        label = f" {fitted(field.label, self._labels)} "
        return [(label, label_role), ("[", f"{box} edge"), (shown, role), ("]", f"{box} edge")]
