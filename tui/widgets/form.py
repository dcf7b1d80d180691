"""Labelled fields. One real input moves from row to row, so changing model mounts nothing."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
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
from tui.views.fields import INPUT, Field, pasted_list
from tui.views.form_grid import FOLD, FormGrid
from tui.views.text import Line
from tui.widgets.lines import Lines, label

_OFF_SCREEN = -9  # a hidden input could not take the focus


class LineInput(Input):
    """An input that never blinks, and so sends nothing while idle."""

    # Its width is always set from outside, so a longer text need not lay the screen out again.
    virtual_size = Reactive(Size(0, 0), repaint=False)

    def __init__(self, value: str = "", placeholder: str = "") -> None:
        super().__init__(one_line(value), placeholder, select_on_focus=False)
        self.cursor_blink = False
        self.list_of: Callable[[str], str | None] = lambda pasted: None
        self.on_typing: Callable[[events.Key], None] | None = None  # takes the keys in its place

    def on_key(self, event: events.Key) -> None:
        if self.on_typing and event.is_printable:
            event.prevent_default()
            event.stop()
            self.on_typing(event)

    def on_paste(self, event: events.Paste) -> None:
        """Several lines are a table, for the screen to import; an input would keep only one."""
        if items := self.list_of(event.text):
            event.text = one_line(items)
        elif "\n" in event.text.strip():
            event.prevent_default()
        else:
            event.text = one_line(event.text.strip())


class _Rows(Lines):
    """An open form has no lower border, so its title says when there is more."""

    title = ""

    def note_on_frame(self, text: str) -> None:
        if self.frame and self.frame.has_class("open"):
            label(self.frame, f" {self.title}  {text}".rstrip() + " ", "")
        elif self.frame:
            label(self.frame, self.title or None, text)


class Form(Widget):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("tab", "leave_or_move(1)", "Next", tooltip="next field or pane"),
        Binding("shift+tab", "leave_or_move(-1)", show=False, tooltip="previous field or pane"),
        Binding("down", "move(1)", show=False, tooltip="the field below"),
        Binding("up", "move(-1)", show=False, tooltip="the field above"),
    ]

    @dataclass
    class Edited(Message):
        key: str
        text: str

    @dataclass
    class Opened(Message):
        key: str
        typed: events.Key | None = None  # which opened it, and is meant for its dialog

    class Moved(Message):
        """Another field is the active one, or others are on view."""

    def __init__(self, classes: str = "") -> None:
        super().__init__(classes=classes)
        self.input = LineInput()
        self._rows = _Rows(self._lines)
        self._rows.frame = self
        self.fields: Sequence[Field] = ()  # those on view
        self._all: Sequence[Field] = ()
        self._unfolded = False
        self._index = 0
        self._grid = FormGrid((), 0)
        self._input_geometry = (0, 0, 0)

    def compose(self) -> ComposeResult:
        yield self._rows
        yield self.input

    @property
    def active(self) -> Field:
        return self.fields[self._index]

    def show(self, fields: Sequence[Field], reset: bool = False) -> None:
        self._all = fields
        if reset:
            self._unfolded = False
        fields = sorted(self._on_view(), key=lambda field: field.last)
        if self.fields and not reset and self._is_typing:
            # A field that goes when it is emptied stays for now, or the next key would hit another.
            emptied = self.active._replace(text="", error="", words="")
            if all(field.key != emptied.key for field in fields):
                fields = [*fields[: self._index], emptied, *fields[self._index :]]
        keys = [field.key for field in fields]
        stay = not reset and bool(self.fields) and self.active.key in keys
        index = keys.index(self.active.key) if stay else 0
        if fields != self.fields or index != self._index:
            # What is being typed is ahead of the fields only when they did not change it.
            retype = not stay or fields[index].text != self.active.text
            self.fields = fields
            self._index = index
            self._sync_input(retype=retype and self.input.value != one_line(self.active.text))

    def set_title(self, title: str) -> None:
        if title != self._rows.title:
            self._rows.title = title
            self._rows.note_on_frame("")

    def go_to(self, index: int) -> None:
        self._index = min(max(index, 0), len(self.fields) - 1)
        self._sync_input(retype=True)
        self.post_message(self.Moved())

    def action_move(self, by: int) -> None:
        if len(self._grid.slots) == len(self.fields):
            self.go_to(self._grid.neighbour(self._index, by))

    def action_leave_or_move(self, by: int) -> None:
        if not 0 <= self._index + by < len(self.fields):
            raise SkipAction
        self.go_to(self._index + by)

    def on_input_changed(self, event: Input.Changed) -> None:
        event.stop()
        if self.fields and not self.active.opens and self.input.value != one_line(self.active.text):
            self.post_message(self.Edited(self.active.key, self.input.value))

    def on_input_submitted(self, event: Input.Submitted) -> None:
        event.stop()
        if self.active.opens:
            self._open()
        else:
            self.go_to(self._index + 1)

    def on_click(self, event: events.Click) -> None:
        if event.widget is self._rows and self._grid.slots:
            offset = event.screen_offset - self._rows.region.offset
            self.go_to(self._grid.at(offset.x, self._rows.top + offset.y))
            self.input.focus(scroll_visible=False)
            if self.active.opens:
                self._open()

    def on_descendant_focus(self) -> None:
        self._sync_input(retype=False)

    def on_descendant_blur(self) -> None:
        self._sync_input(retype=False)

    def on_resize(self) -> None:
        self._sync_input(retype=False)

    @property
    def _is_typing(self) -> bool:
        return self.screen.focused is self.input

    def _on_view(self) -> list[Field]:
        """Rare fields follow the switch that unfolds them, and stay out once they are filled."""
        usual = [field for field in self._all if not field.rare]
        rare = [field for field in self._all if field.rare]
        if len(rare) < 2:  # the switch would take as much room
            return [*usual, *rare]
        in_use = [field for field in rare if field.text or field.error]
        hidden = [field.label for field in rare if field not in in_use]
        if self._unfolded:
            fold = Field(FOLD, "▾ Fewer inputs", "", "Enter folds the blank ones away", opens=True)
            return [*usual, fold, *rare]
        if not hidden:
            return [*usual, *rare]
        hint = f"Enter shows {', '.join(hidden)}"
        return [*usual, *in_use, Field(FOLD, f"▸ {len(hidden)} more", "", hint, opens=True)]

    def _open(self, typed: events.Key | None = None) -> None:
        if self.active.key != FOLD:
            self.post_message(self.Opened(self.active.key, typed))
            return
        self._unfolded = not self._unfolded
        self.show(self._all)
        if self._unfolded:
            self.go_to(self._index + 1)  # the first of the rare ones
        else:
            self.go_to(self._index)

    def _sync_input(self, retype: bool) -> None:
        if not self.fields:
            return
        field = self.active
        self.input.placeholder = field.placeholder
        self.input.list_of = partial(pasted_list, field)
        # An opener takes no edits: only its own text passes.
        self.input.restrict = r"(?!)" if field.opens else None
        self.input.on_typing = None
        if field.opens and field.key.startswith(INPUT):
            self.input.on_typing = lambda key: self._open(typed=key)
        if retype:
            with self.input.prevent(Input.Changed):
                self.input.value = one_line(field.text)
            if self._is_typing and not field.opens:
                self.input.select_all()
            else:
                self.input.cursor_position = 0
        self._rows.redraw()

    def _lines(self, width: int, height: int) -> list[Line]:
        focused = self._index if self._is_typing else None
        grid = self._grid = FormGrid(self.fields, width, focused, height)
        if self.fields:
            slot = grid.slots[self._index]
            self._rows.top = min(self._rows.top, max(len(grid.lines) - height, 0))
            self._rows.reveal(slot.row, grid.last_line(self._index))
            y = _OFF_SCREEN
            if self._is_typing and not self.active.opens:
                y = slot.row - self._rows.top
            # Its cursor may stand on the closing bracket, so that a text that just fits stays put.
            input_width = slot.width
            if cell_len(self.active.text) >= slot.width:
                input_width += 1
            self._put_input(slot.x, y, input_width)
        return grid.lines

    def _put_input(self, x: int, y: int, width: int) -> None:
        if (x, y, width) != self._input_geometry:
            self._input_geometry = x, y, width
            self.input.styles.offset = x, y
            self.input.styles.width = max(width, 1)
