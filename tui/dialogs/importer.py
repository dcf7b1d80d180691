"""The import screen: how a file is read, a preview of it, and the choices that change that."""

from collections.abc import Iterator
from dataclasses import replace
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical

from sessions.document.data_summary import describe, kept_details
from sessions.importing import OPTIONS, Ambiguous, Preview, ReadError, Reading, ReadOptions
from sessions.importing.remarks import Advice
from tui.dialogs.check_list import CheckList, ticked
from tui.dialogs.dialog import Dialog
from tui.dialogs.questions import Picker
from tui.state.import_choices import UNIT, ImportChoices, Read, is_dated
from tui.views.fields import Field
from tui.views.reader_words import as_field
from tui.views.text import BLANK, Line, fitted, flowed, wrapped
from tui.widgets.form import Form
from tui.widgets.lines import Lines, Page, label
from tui.widgets.menu import Item, Menu

_AUTOMATIC = "automatic"
_TYPES = "types"
_CALENDAR_UNITS = ("hours", "days", "weeks", "months")
_CHOICES = {option.name: option.choices for option in OPTIONS}
_TYPES_SHOWN = 8
_WIDEST_COLUMN = 22


class ChoiceMenu(Menu, can_focus=True):
    """Other ways to read the file, each with what it gives."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down", "move(1)", "Choose"),
        Binding("up", "move(-1)", show=False),
        Binding("enter", "choose", "OK"),
    ]

    def on_focus(self) -> None:
        self.is_highlighted = True
        self.redraw()

    def on_blur(self) -> None:
        self.is_highlighted = False
        self.redraw()

    def action_move(self, by: int) -> None:
        self.move(by)

    def action_choose(self) -> None:
        self.post_message(self.Clicked(self.value))


class ImportScreen(Dialog[tuple[Reading, ReadOptions]]):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("f2,ctrl+s", "accept", "Import"),
        Binding("tab", "app.focus_next", "Next"),
        Binding("f3", "to_advice", "Other readings"),
    ]

    def __init__(
        self, name: str, read: Read, choices: ImportChoices, first: Reading | ReadError
    ) -> None:
        super().__init__(f"Import {name}", "full")
        self._read = read
        self._choices = choices
        self._read_with = choices  # those that gave the outcome
        self._outcome = first
        self._preview = first.preview or Preview()
        self._form = Form("pane")
        self._form.styles.width = 32
        self._summary = Lines(self._summary_lines, classes="text")
        self._summary.styles.max_height = "50%"  # the form must stay in reach
        self._advice = ChoiceMenu()
        self._advice.is_highlighted = False
        self._advice.styles.max_height = 6
        self._page = Page(
            lambda width, _: _preview_lines(self._outcome, self._preview, width), classes="pane"
        )
        label(self._form, "How to read it")
        label(self._page, "Preview")

    def contents(self) -> ComposeResult:
        # Across the full width, so that each choice has room for its outcome.
        yield self._summary
        yield self._advice
        with Horizontal():
            yield self._form
            with Vertical(id="beside"):
                yield self._page

    def take_focus(self) -> None:
        self._show()
        label(self.box, subtitle=self._form.active.hint)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "to_advice" or bool(self._advice.items)

    def action_to_advice(self) -> None:
        self.set_focus(self._advice, scroll_visible=False)

    def on_form_edited(self, event: Form.Edited) -> None:
        self._choices = self._choices.with_text(event.key, event.text, self._preview)
        self._form.show(list(self._fields()))

    def on_form_moved(self) -> None:
        label(self.box, subtitle=self._form.active.hint)
        if self._choices != self._read_with:
            self.runner.start(self._reread)

    def on_form_opened(self, event: Form.Opened) -> None:
        if event.key == "import":
            self.action_accept()
        else:
            self.runner.start(lambda: self._pick(event.key))

    def action_accept(self) -> None:
        """A choice that was only just typed is read first, to be seen before it is taken."""
        if self._choices != self._read_with:
            self.runner.start(self._reread)
        elif isinstance(self._outcome, Reading):
            self.give((self._outcome, self._read_with.options))

    def on_menu_clicked(self, event: Menu.Clicked) -> None:
        if isinstance(event.value, Advice):
            options = event.value.applied_to(self._choices.options)
            self._choices = replace(self._choices, options=options)
            self.runner.start(self._reread)

    async def _pick(self, name: str) -> None:
        choices, preview = self._choices, self._preview
        if name == _TYPES:
            question = CheckList("Which types count?", preview.type_counts, choices.types(preview))
            self._choices = choices.with_types(preview, await self.runner.ask(question))
        else:
            items = [Item(choice, choice or _AUTOMATIC) for choice in ("", *self._values(name))]
            text = await self.runner.ask(Picker(self._form.active.hint, items))
            self._choices = choices.with_text(name, text, preview)
        await self._reread()

    async def _reread(self) -> None:
        self._choices = choices = self._choices.settled(self._preview)
        try:
            self._outcome = await self.runner.in_background(
                "Reading", lambda progress: choices.read(self._read, progress)
            )
        except BaseException:
            self._choices = self._read_with  # cancelled: what is shown must be what was read
            raise
        finally:
            self._read_with = self._choices
            self._preview = self._outcome.preview or self._preview
            self._show()

    def _show(self) -> None:
        outcome = self._outcome
        was_choosing = self.focused is self._advice
        is_question = isinstance(outcome, Ambiguous)
        self._advice.fill(
            [Item(one, _advice_text(one, is_question)) for one in _offered_advice(outcome)]
        )
        self._advice.display = bool(self._advice.items)
        self._form.show(list(self._fields()), reset=was_choosing)
        self._summary.redraw()
        self._page.redraw()
        if self._advice.items and isinstance(outcome, ReadError):
            self.set_focus(self._advice, scroll_visible=False)
        else:
            self.set_focus(self._form.input, scroll_visible=False)
        self.refresh_bindings()

    def _values(self, name: str) -> tuple[str, ...]:
        if name == UNIT:
            if is_dated(self._outcome):
                return _CALENDAR_UNITS
            return ()
        if name.endswith("_column"):
            return self._preview.columns
        if name == "sheet":
            return self._preview.sheets
        return _CHOICES[name]

    def _fields(self) -> Iterator[Field]:
        outcome, preview, choices = self._outcome, self._preview, self._choices
        reading = outcome if isinstance(outcome, Reading) else None
        ready = "Enter" if reading else "not yet"
        yield Field("import", "Import", ready, "Enter takes the data as shown", opens=True)
        if preview.type_counts:
            count = f"{len(choices.types(preview))} of {len(preview.type_counts)}"
            yield Field(_TYPES, "Issue types", count, "which types count as failures", opens=True)
        if choices.unit or not (reading and reading.data.kind == "stages"):
            dated = is_dated(outcome)
            hint = "what the dates are counted in" if dated else "hours, days, runs: what a time is"
            blank = "not known"
            if reading and reading.time_unit:
                blank = reading.time_unit
            yield Field(UNIT, "Time unit", choices.unit, hint, placeholder=blank, opens=dated)
        for option in OPTIONS:
            text = choices.text(option.name, preview)
            applies = option.name in choices.applicable
            if option.name == "sheet":
                applies = bool(preview.sheets)
            if applies or text:  # one that was set must be there to be cleared
                blank = "no" if option.is_switch else "auto"
                opens = bool(self._values(option.name))
                yield Field(option.name, option.label, text, option.help, blank, opens=opens)

    def _summary_lines(self, width: int, height: int) -> list[Line]:
        outcome, preview = self._outcome, self._preview
        lines = _outcome_lines(outcome, width)
        if counts := preview.type_counts:
            on = self._choices.types(preview)
            ticks: list[Line] = []
            for name, count in counts[:_TYPES_SHOWN]:
                text = fitted(ticked(name, name in on), 28).rstrip()
                role = "" if name in on else "muted"
                ticks.append([(f"{text} {count:,}", role)])
            if len(counts) > _TYPES_SHOWN:
                ticks.append([(f"and {len(counts) - _TYPES_SHOWN} more", "muted")])
            lines += flowed([[("Which types count?", "heading")], *ticks], width)
        if isinstance(outcome, Reading) and outcome.data.kind != "stages" and not outcome.time_unit:
            lines += wrapped("What is the time unit? The file does not say: type it below.", width)
        return lines


def _outcome_lines(outcome: Reading | ReadError, width: int) -> list[Line]:
    """Advice is left out: it is on offer as a menu."""
    if isinstance(outcome, Ambiguous):
        return wrapped(outcome.reason.worded(as_field, advice=False), width, "warning")
    if isinstance(outcome, ReadError):
        return wrapped(outcome.worded(as_field, advice=False), width, "bad")
    lines = wrapped(describe(outcome.data, outcome.time_unit), width, "figure")
    for warning in outcome.warnings:
        lines += wrapped(
            warning.worded(as_field, advice=False), width, "warning", indent="  ", first="! "
        )
    return lines


def _offered_advice(outcome: Reading | ReadError) -> list[Advice]:
    if isinstance(outcome, ReadError):
        return list(outcome.advice)
    return [advice for warning in outcome.warnings for advice in warning.advice]


def _advice_text(advice: Advice, is_answer: bool) -> str:
    """A question has named the setting already, so its answers need only the value."""
    text = " ".join(as_field(*setting) for setting in advice.settings)
    if is_answer and not advice.also:
        text = advice.value
    if advice.words:
        return f"{text}: {advice.words}"
    return text


def _preview_lines(outcome: Reading | ReadError, preview: Preview, width: int) -> list[Line]:
    lines: list[Line] = []
    if isinstance(outcome, Reading):
        if kept := kept_details(outcome.data):
            lines += wrapped(f"Kept: {', '.join(kept).lower()}.", width)
        told = "\n".join(sentence.worded(as_field) for sentence in outcome.explanation)
        lines += [*wrapped(told, width, "muted"), BLANK]
    rows = [preview.columns, *preview.rows]
    widths = [
        min(max(len(row[i]) for row in rows if i < len(row)), _WIDEST_COLUMN)
        for i in range(max(map(len, rows)))
    ]
    for index, row in enumerate(rows):
        text = "  ".join(fitted(cell, size) for cell, size in zip(row, widths, strict=False))
        role = "heading" if index == 0 else ""
        lines.append([(text, role)])
    return lines
