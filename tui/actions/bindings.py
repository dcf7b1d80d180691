"""Every command of the workbench and its keys. The footer, the help and the palette read this.

A plain letter works wherever text is not being typed. No command depends on a chord that tmux,
screen or an editor takes for itself.
"""

from collections.abc import Awaitable, Callable, Mapping, Sequence
from importlib import import_module
from typing import TYPE_CHECKING, Any

from tui.actions.context import Action, ActionContext, Command


class _LazyModule:
    """Stands for a module of actions, which loads when one of them is first run."""

    def __init__(self, name: str) -> None:
        self._name = f"{__package__}.{name}"

    def __getattr__(self, action: str) -> Callable[..., Any]:
        return lambda *arguments: getattr(import_module(self._name), action)(*arguments)


if TYPE_CHECKING:  # mypy checks each action below against its real module
    from tui.actions import (
        calculations,
        data_sets,
        files,
        imports,
        lists,
        navigation,
        preferences,
        recovery,
        release_dates,
        requirements,
        review,
        source_size,
        startup,
        tables,
    )
else:
    calculations = _LazyModule("calculations")
    data_sets = _LazyModule("data_sets")
    files = _LazyModule("files")
    imports = _LazyModule("imports")
    lists = _LazyModule("lists")
    navigation = _LazyModule("navigation")
    preferences = _LazyModule("preferences")
    recovery = _LazyModule("recovery")
    release_dates = _LazyModule("release_dates")
    requirements = _LazyModule("requirements")
    review = _LazyModule("review")
    source_size = _LazyModule("source_size")
    startup = _LazyModule("startup")
    tables = _LazyModule("tables")


def _has_views(context: ActionContext) -> bool:
    return context.on_view is not None


def _has_offer(context: ActionContext) -> bool:
    if context.on_view is None:
        return False
    result = context.last_result(context.on_view)
    return bool(result and result.carry_overs)


def _is_outlook_with(*columns: str) -> Callable[[ActionContext], bool]:
    def is_so(context: ActionContext) -> bool:
        calculation = context.on_view
        if calculation is None or calculation.model != "outlook":
            return False
        return any(name in columns for name in context.session_on_view.columns_of(calculation))

    return is_so


def _is_off_sidebar(context: ActionContext) -> bool:
    return not context.panes.is_at("sidebar")


def _choose_data(context: ActionContext) -> Awaitable[None]:
    if context.on_view:
        data_set = context.session_on_view.data_set(context.on_view.data)
        if data_set and data_set.kind == "code" and not data_set.source:  # not measured yet
            return source_size.measure_source(context)
    return data_sets.choose(context)


QUIT = Command("ctrl+q,ctrl+c,q", files.leave, "Quit", footer="Quit")

COMMANDS: Mapping[str, Sequence[Command]] = {
    "Session": (
        Command("ctrl+s,s", files.save, "Save", footer="Save"),
        Command("S", files.save_as, "Save as"),
        Command("ctrl+o,o", files.open_file, "Open a session or a data file", footer="Open"),
        Command("ctrl+n,n", files.new, "New session", footer="New"),
        Command("E", files.open_example, "Open an example session"),
        Command("ctrl+z,u", lambda context: context.undo(), "Undo"),
        Command("ctrl+y,U", lambda context: context.redo(), "Redo"),
        Command("T", calculations.edit_title, "Edit the session's title and time unit"),
        Command("", tables.edit_variables, "Edit the session's variables"),
        Command("", recovery.offer_again, "Recover unsaved work"),
    ),
    "Calculation": (
        Command("a", calculations.add, "Add a calculation"),
        Command("r", calculations.rename, "Rename"),
        Command("d", calculations.duplicate, "Duplicate"),
        Command("x,delete", calculations.delete, "Delete"),
        Command("K,shift+up", calculations.move_up, "Move up"),
        Command("J,shift+down", calculations.move_down, "Move down"),
        Command(
            "m",
            requirements.set_requirement,
            "Set a requirement that it must meet",
            footer="Must meet",
            offered=_has_views,
            also="verdict limit gate",
        ),
        Command("N", calculations.edit_notes, "Edit the notes"),
        Command("f4", calculations.link_input, "Link this input to another result"),
        Command(
            "f",
            calculations.carry_over,
            "Carry the result over to another model",
            footer="Carry over",
            offered=_has_offer,
        ),
    ),
    "Data": (
        Command("i", imports.import_file, "Import data, with preview and column choice"),
        Command(
            "M",
            source_size.measure_source,
            "Measure source code",
            also="halstead size count volume",
        ),
        Command("e", tables.edit_table, "Edit the table"),
        Command("D", data_sets.manage, "Data sets: refresh, export, group, rename"),
    ),
    "Review": (
        Command("R", review.write_report, "Write a report: HTML, Markdown, text, CSV, JSON"),
        Command("C", review.compare, "Compare with another calculation"),
        Command("w", review.show_changes, "What changed: diff against a session file"),
        Command("y", review.copy, "Copy the result"),
    ),
    "View": (
        Command(
            "escape",
            lambda context: context.panes.to_sidebar(),
            "Go to the sidebar",
            footer="Sidebar",
            offered=_is_off_sidebar,
        ),
        Command(
            "b",
            lists.show_parts,
            "Parts: by component, then severity, then release",
            footer="Parts",
            offered=_is_outlook_with("component", "severity"),
            also="split trouble",
        ),
        Command(
            "B",
            lists.show_board,
            "The board of releases",
            footer="Releases",
            offered=_is_outlook_with("release"),
            also="versions dates",
        ),
        Command(
            "f3,v",
            lambda context: context.panes.cycle_view(1),
            "Next view of the plot pane",
            footer="View",
            offered=_has_views,
        ),
        Command("V", lambda context: context.panes.cycle_view(-1), "Previous view"),
        Command("t", lambda context: context.panes.toggle_tables(), "Tables, or back to the plot"),
        Command(
            "g",
            lambda context: context.panes.toggle_details(),
            "Details: every figure, warning and note",
            footer="Details",
            offered=_has_views,
        ),
        Command(
            "h",
            lambda context: context.panes.toggle_whole(),
            "Plot the whole history, or the latest part",
        ),
        Command("l", lambda context: context.panes.toggle_log(), "Logarithmic axis"),
        Command("f2,z", lambda context: context.panes.toggle_zoom(), "Zoom a pane", footer="Zoom"),
        Command("c", preferences.toggle_ranges, "Ranges as bounds, or as centre and radius"),
        Command("", preferences.choose_marker, "Choose the plot marker: braille, blocks or ASCII"),
        Command(
            "",
            preferences.choose_theme,
            "Choose the theme: dark, light or the terminal's",
            also="colours colors",
        ),
        Command("slash", navigation.find, "Find a calculation or a model"),
        Command("ctrl+p,p,colon", navigation.palette, "All commands", footer="Commands"),
        Command(
            "f1,question_mark",
            navigation.show_help,
            "Help, with this model's formula",
            footer="Help",
        ),
        QUIT,
    ),
}

FIELD_OPENERS: Mapping[str, Action] = {
    "data": _choose_data,
    "table": tables.edit_table,
    "notes": calculations.edit_notes,
    "variables": tables.edit_variables,
    "input:release": lambda context: lists.pick_input(context, "release"),
    "input:released": release_dates.of_calculation,
    "input:by": lambda context: lists.pick_input(context, "by"),
    "input:part": lambda context: lists.pick_input(context, "part"),
}
"""What Enter does on a field that is not typed into, by the field's key."""

ROW_ACTIONS: Mapping[str, Action] = {"open": lists.open_row, "narrow": lists.narrow_to_row}
"""What the keys of a list do with its chosen row."""

on_date_typed = release_dates.set_on_board
on_start = startup.begin
on_paste = imports.import_text
