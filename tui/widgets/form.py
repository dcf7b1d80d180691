"""Labelled fields. One real input moves from row to row, so changing model mounts nothing."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from rich.cells import cell_len
from textual import events
from textual.actions import SkipAction
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.geometry import Size
from textual.message import Message
from textual.reactive import Reactive
from textual.widget import Widget
from textual.widgets import Input

from sessions.safe_text import one_line
from tui.views.fields import Field
from tui.views.text import BLANK, Line, fitted, wrapped
from tui.widgets.lines import Lines

_LONGEST_LABEL = 15
_OUT_OF_SIGHT = -9  # a hidden input could not take the focus


class LineInput(Input):
    """An input that never blinks, and so sends nothing while idle."""

    # Its width is always set from outside, so a longer text need not lay the screen out again.
    virtual_size = Reactive(Size(0, 0), repaint=False)

    def __init__(self, value: str = "", placeholder: str = "") -> None:
        super().__init__(one_line(value), placeholder, select_on_focus=False)
        self.cursor_blink = False

    def on_paste(self, event: events.Paste) -> None:
        """Several lines are a table, for the screen to import; an input would keep only one."""
        if "\n" in event.text.strip():
            event.prevent_default()
        else:
            event.text = one_line(event.text.strip())


class Form(Widget):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("tab", "leave_or_move(1)", "Next", tooltip="next field or pane"),
        Binding("shift+tab", "leave_or_move(-1)", show=False, tooltip="previous field or pane"),
        Binding("down", "move(1)", show=False, tooltip="next field"),
        Binding("up", "move(-1)", show=False, tooltip="previous field"),
    ]

    @dataclass
    class Edited(Message):
        key: str
        text: str

    @dataclass
    class Opened(Message):
        key: str

    class Moved(Message):
        """Another field is the active one."""

    def __init__(self, classes: str = "") -> None:
        super().__init__(classes=classes)
        self.input = LineInput()
        self._rows = Lines(self._lines)
        self._rows.frame = self
        self.fields: Sequence[Field] = ()
        self._index = 0
        self._owners: list[int] = []  # the field that each line belongs to
        self._spot = (0, 0, 0)

    def compose(self) -> ComposeResult:
        yield self._rows
        yield self.input

    @property
    def active(self) -> Field:
        return self.fields[self._index]

    def show(self, fields: Sequence[Field], start_over: bool = False) -> None:
        typing = self.fields and not start_over and self.screen.focused is self.input
        if typing and all(field.key != self.active.key for field in fields):
            # A field that goes when it is emptied stays for now, or the next key would hit another.
            emptied = self.active._replace(text="", error="")
            fields = [*fields[: self._index], emptied, *fields[self._index :]]
        keys = [field.key for field in fields]
        stay = not start_over and bool(self.fields) and self.active.key in keys
        index = keys.index(self.active.key) if stay else 0
        if fields != self.fields or index != self._index:
            # What is being typed is ahead of the fields only when they did not change it.
            retype = not stay or fields[index].text != self.active.text
            self.fields, self._index = fields, index
            self._settle(retype and self.input.value != one_line(self.active.text))

    def go_to(self, index: int) -> None:
        self._index = min(max(index, 0), len(self.fields) - 1)
        self._settle(retype=True)
        self.post_message(self.Moved())

    def action_move(self, by: int) -> None:
        self.go_to(self._index + by)

    def action_leave_or_move(self, by: int) -> None:
        if not 0 <= self._index + by < len(self.fields):
            raise SkipAction
        self.action_move(by)

    def on_input_changed(self, event: Input.Changed) -> None:
        event.stop()
        if self.fields and not self.active.opens and self.input.value != one_line(self.active.text):
            self.post_message(self.Edited(self.active.key, self.input.value))

    def on_input_submitted(self, event: Input.Submitted) -> None:
        event.stop()
        if self.active.opens:
            self.post_message(self.Opened(self.active.key))
        else:
            self.action_move(1)

    def on_click(self, event: events.Click) -> None:
        offset = event.get_content_offset(self)
        if (
            event.widget is self._rows
            and offset
            and (row := self._rows.top + offset.y) < len(self._owners)
        ):
            self.go_to(self._owners[row])
            self.input.focus(scroll_visible=False)
        if self.active.opens:
            self.post_message(self.Opened(self.active.key))

    def on_descendant_focus(self) -> None:
        self._settle(retype=False)

    def on_descendant_blur(self) -> None:
        self._settle(retype=False)

    def on_resize(self) -> None:
        self._settle(retype=False)

    def _settle(self, retype: bool) -> None:
        if not self.fields:
            return
        field = self.active
        self.input.placeholder = field.placeholder
        # An opener takes no edits: only its own text passes.
        self.input.restrict = r"(?!)" if field.opens else None
        if retype:
            with self.input.prevent(Input.Changed):
                self.input.value = one_line(field.text)
            if self.screen.focused is self.input and not field.opens:
                self.input.select_all()
            else:
                self.input.cursor_position = 0
        self._rows.redraw()

    def _lines(self, width: int, height: int) -> list[Line]:
        labels = min(max((cell_len(f.label) for f in self.fields), default=0), _LONGEST_LABEL) + 1
        lines: list[Line] = []
        self._owners = []
        typing = self.screen.focused is self.input
        for index, field in enumerate(self.fields):
            first = len(lines)
            name = (
                fitted(field.label, labels - 1) + ("›" if field.opens else " "),
                "bad" if field.error else "muted",
            )
            # Text too long to stand beside its label gets lines of its own, and is never cut.
            x = labels if field.opens or cell_len(field.text) < width - labels else 1
            row = len(lines) + (x != labels)
            covered = typing and index == self._index
            shown = "" if covered else field.text or field.placeholder
            if x == labels:
                role = "blank" if shown and not field.text else ""
                lines.append([name, (fitted(shown, width - x), role)])
            else:
                whole = wrapped(field.text, width, "muted" if covered else "", " ")
                scrolls = cell_len(field.text) >= width - x
                lines += [[name], *([BLANK, *(whole if scrolls else ())] if covered else whole)]
            lines += wrapped(field.error, width, "bad", "  ", first="! ") if field.error else []
            self._owners += [index] * (len(lines) - first)
            if index == self._index:
                spot = x, row, first, len(lines) - 1
        if self.fields:
            x, row, first, last = spot
            self._rows.top = min(self._rows.top, max(len(lines) - height, 0))
            self._rows.reveal(first, last)
            self._put_input(x, row - self._rows.top if typing else _OUT_OF_SIGHT, width - x)
        return lines

    def _put_input(self, x: int, y: int, width: int) -> None:
        if (x, y, width) != self._spot:
            self._spot = x, y, width
            self.input.styles.offset = x, y
            self.input.styles.width = max(width, 1)
