"""The import screen: how a file is read, a preview of it, and the choices that change that."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical

from domain.contract import Progress
from sessions.document.data_set import describe
from sessions.importing import OPTIONS, Ambiguous, Preview, ReadError, Reading, ReadOptions
from sessions.importing.options import flag
from tui.dialogs.dialog import Dialog
from tui.dialogs.questions import Picker
from tui.views.fields import Field
from tui.views.text import BLANK, Line, fitted, wrapped
from tui.widgets.form import Form
from tui.widgets.lines import Lines, Page, label
from tui.widgets.menu import Item, Menu

Read = Callable[[ReadOptions, Progress], Reading]

_WIDEST_COLUMN = 22
_AUTOMATIC = "automatic"


class ChoiceMenu(Menu, can_focus=True):
    """The readings of an ambiguous file."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down", "move(1)", "Choose"),
        Binding("up", "move(-1)", show=False),
        Binding("enter", "choose", "OK"),
    ]

    def action_move(self, by: int) -> None:
        self.move(by)

    def action_choose(self) -> None:
        self.post_message(self.Clicked(self.value))


class ImportScreen(Dialog[tuple[Reading, ReadOptions]]):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("f2,ctrl+s", "accept", "Import"),
        Binding("tab", "app.focus_next", "Next"),
    ]

    def __init__(
        self, name: str, read: Read, options: ReadOptions, first: Reading | ReadError
    ) -> None:
        super().__init__(f"Import {name}", "full")
        self._read, self._options, self._read_with = read, options, options
        self._outcome = first
        self._preview = first.preview or Preview()
        self._form = Form("pane")
        self._finding = Lines(self._finding_lines, classes="text")
        self._answers = ChoiceMenu()
        self._page = Page(self._preview_lines, classes="pane")
        label(self._form, "How to read it")
        label(self._page, "Preview")

    def contents(self) -> ComposeResult:
        with Horizontal():
            yield self._form
            with Vertical(id="beside"):
                yield self._finding
                yield self._answers
                yield self._page

    def take_focus(self) -> None:
        self._show()
        label(self.box, subtitle=self._form.active.hint)

    def on_form_edited(self, event: Form.Edited) -> None:
        self._set(event.key, event.text)
        self._form.show(list(self._fields()))

    def on_form_moved(self) -> None:
        label(self.box, subtitle=self._form.active.hint)
        if self._options != self._read_with:
            self.runner.start(self._reread)

    def on_form_opened(self, event: Form.Opened) -> None:
        if event.key != "import":
            self.runner.start(lambda: self._pick(event.key))
        else:
            self.action_accept()

    def action_accept(self) -> None:
        """A choice that was only just typed is read first, to be seen before it is taken."""
        if self._options != self._read_with:
            self.runner.start(self._reread)
        elif isinstance(self._outcome, Reading):
            self.give((self._outcome, self._read_with))

    def on_menu_clicked(self, event: Menu.Clicked) -> None:
        if isinstance(self._outcome, Ambiguous):
            self._set(self._outcome.option, str(event.value))
            self.runner.start(self._reread)

    def _set(self, name: str, text: str) -> None:
        value: Any = tuple(text.split(";") if text else ()) if name == "where" else text
        self._options = replace(self._options, **{name: value})

    async def _pick(self, name: str) -> None:
        items = [Item(choice, choice or _AUTOMATIC) for choice in ("", *self._choices(name))]
        self._set(name, await self.runner.ask(Picker(self._form.active.hint, items)))
        await self._reread()

    async def _reread(self) -> None:
        options = self._options
        where = tuple(filter(None, (condition.strip() for condition in options.where)))
        self._options = options = replace(options, where=where)
        try:
            self._outcome = await self.runner.working(
                "Reading", lambda progress: self._read(options, progress)
            )
        except ReadError as error:
            self._outcome = error
        except BaseException:
            self._options = self._read_with  # cancelled: what is shown must be what was read
            raise
        finally:
            self._read_with = self._options
            self._preview = self._outcome.preview or self._preview
            self._show()

    def _show(self) -> None:
        outcome, was_asking = self._outcome, bool(self._answers.items)
        choices = outcome.choices if isinstance(outcome, Ambiguous) else ()
        self._answers.fill(
            [Item(value, f"{value}: {words}" if words else value) for value, words in choices]
        )
        self._answers.display = bool(choices)
        self._form.show(list(self._fields()), start_over=was_asking)
        self._finding.redraw()
        self._page.redraw()
        self.set_focus(self._answers if choices else self._form.input, False)

    def _choices(self, name: str) -> tuple[str, ...]:
        if name.endswith("_column"):
            return self._preview.columns
        declared = next(option.choices for option in OPTIONS if option.name == name)
        return self._preview.sheets if name == "sheet" else declared

    def _fields(self) -> Iterator[Field]:
        ready = "Enter" if isinstance(self._outcome, Reading) else "not yet"
        yield Field("import", "Import", ready, "Enter takes the data as shown", opens=True)
        for option in OPTIONS:
            if option.name == "sheet" and not self._preview.sheets:
                continue
            value = getattr(self._options, option.name)
            text = value if isinstance(value, str) else ";".join(value)
            opens = bool(self._choices(option.name))
            yield Field(option.name, option.label, text, option.help, "auto", opens=opens)

    def _finding_lines(self, width: int, height: int) -> list[Line]:
        outcome = self._outcome
        if isinstance(outcome, Ambiguous):
            return wrapped(outcome.question, width, "warning")
        if isinstance(outcome, ReadError):
            return wrapped(without_flags(str(outcome)), width, "bad")
        found = describe(outcome.data, outcome.time_unit)
        lines = wrapped(found, width, "figure")
        for warning in outcome.warnings:
            lines += wrapped(without_flags(warning), width, "warning", "  ", first="! ")
        return lines

    def _preview_lines(self, width: int, height: int) -> list[Line]:
        lines: list[Line] = []
        if isinstance(self._outcome, Reading):
            lines += [
                *wrapped(without_flags("\n".join(self._outcome.explanation)), width, "muted"),
                BLANK,
            ]
        rows = [self._preview.columns, *self._preview.rows]
        widths = [
            min(max(len(row[i]) for row in rows if i < len(row)), _WIDEST_COLUMN)
            for i in range(max(map(len, rows)))
        ]
        for index, row in enumerate(rows):
            text = "  ".join(fitted(cell, size) for cell, size in zip(row, widths, strict=False))
            lines.append([(text, "" if index else "heading")])
        return lines


def without_flags(text: str) -> str:
    """The reader speaks of the command's flags; here they are fields."""
    for option in OPTIONS:
        text = text.replace(flag(option.name), f"[{option.label}]")
    return text
