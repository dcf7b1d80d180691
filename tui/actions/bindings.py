"""Every command of the workbench and its keys. The footer, the help and the palette read this.

A plain letter works wherever text is not being typed. No command depends on a chord that tmux,
screen or an editor takes for itself.
"""

from typing import NamedTuple

from textual.binding import Binding, BindingType


class Command(NamedTuple):
    keys: str  # parted by commas; none for a command of the palette alone
    action: str
    title: str
    footer: str = ""


def _flow(keys: str, name: str, title: str, footer: str = "") -> Command:
    """`name` is a module of `tui.actions` and a function in it."""
    return Command(keys, f"flow('{name}')", title, footer)


COMMANDS = {
    "Session": (
        _flow("ctrl+s,s", "files.save", "Save", "Save"),
        _flow("S", "files.save_as", "Save as"),
        _flow("ctrl+o,o", "files.open_file", "Open a session or a data file", "Open"),
        _flow("ctrl+n,n", "files.new", "New session", "New"),
        _flow("E", "files.open_example", "Open an example session"),
        Command("ctrl+z,u", "travel(True)", "Undo"),
        Command("ctrl+y,U", "travel(False)", "Redo"),
        _flow("T", "calculations.edit_title", "Edit the session's title and time unit"),
        _flow("", "tables.edit_variables", "Edit the session's variables"),
        _flow("", "recovery.offer_again", "Recover unsaved work"),
    ),
    "Calculation": (
        _flow("a", "calculations.add", "Add a calculation"),
        _flow("r", "calculations.rename", "Rename"),
        _flow("d", "calculations.duplicate", "Duplicate"),
        _flow("x,delete", "calculations.delete", "Delete"),
        _flow("K,shift+up", "calculations.move_up", "Move up"),
        _flow("J,shift+down", "calculations.move_down", "Move down"),
        _flow("m", "calculations.set_requirement", "Set a requirement that it must meet"),
        _flow("N", "calculations.edit_notes", "Edit the notes"),
        _flow("f4", "calculations.link_input", "Link this input to another result"),
        _flow("f", "calculations.carry_over", "Carry a fit over to an interval model"),
    ),
    "Data": (
        _flow("i", "imports.import_file", "Import data, with preview and column choice"),
        _flow("e", "tables.edit_table", "Edit the table"),
        _flow("D", "data_sets.manage", "Data sets: refresh, export, group, rename"),
    ),
    "Review": (
        _flow("R", "review.write_report", "Write a report: HTML, Markdown, text, CSV, JSON"),
        _flow("C", "review.compare", "Compare with another calculation"),
        _flow("w", "review.show_changes", "What changed: diff against a session file"),
        _flow("y", "review.copy", "Copy the result"),
    ),
    "View": (
        Command("escape", "to_sidebar", "Go to the sidebar", "Sidebar"),
        Command("f3,v", "turn_view(1)", "Next view of the plot pane", "View"),
        Command("V", "turn_view(-1)", "Previous view"),
        Command("t", "toggle_tables", "Tables, or back to the plot"),
        Command("l", "toggle_log", "Logarithmic axis"),
        Command("f2,z", "zoom", "Zoom a pane", "Zoom"),
        _flow("c", "preferences.toggle_ranges", "Ranges as bounds, or as centre and radius"),
        _flow("", "preferences.choose_marker", "Choose the plot marker"),
        _flow("", "preferences.choose_theme", "Choose the colours"),
        _flow("slash", "navigation.find", "Find a calculation or a model"),
        _flow("ctrl+p,p,colon", "navigation.palette", "All commands", "Commands"),
        _flow(
            "f1,question_mark", "navigation.show_help", "Help, with this model's formula", "Help"
        ),
        Command("ctrl+q,ctrl+c,q", "app.quit", "Quit", "Quit"),
    ),
}

WORKBENCH_KEYS: list[BindingType] = [
    Binding("tab", "next_pane(1)", show=False),
    Binding("shift+tab", "next_pane(-1)", show=False),
    *(
        Binding(command.keys, command.action, command.footer, show=bool(command.footer))
        for group in COMMANDS.values()
        for command in group
        if command.keys
    ),
]
