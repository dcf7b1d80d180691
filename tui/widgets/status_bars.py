"""The lines above and below the panes."""

from collections.abc import Callable, Iterable

from textual.binding import Binding

from tui.views.text import Line, Span, fitted, length
from tui.widgets.lines import Lines

_KEY_NAMES = {
    "question_mark": "?",
    "slash": "/",
    "colon": ":",
    "escape": "Esc",
    "delete": "Del",
    "pagedown": "PgDn",
    "pageup": "PgUp",
}
_ARROWS = {"down": "↑↓", "right": "←→"}
_FIRST_TO_GO = (
    "New",
    "Next",
    "Next cell",
    "Scroll",
    "Zoom",
    "Edit",
    "Open",
    "Details",
    "Save",
    "View",
    "Read values",
    "Choose",
    "Commands",
    "Sidebar",
    "Releases",
    "Parts",
    "Quit",
)


def key_name(key: str) -> str:
    if len(key) == 1:
        return key
    if key.startswith("ctrl+") and len(key) == 6:
        return f"^{key[-1].upper()}"
    return "+".join(_KEY_NAMES.get(part, part.capitalize()) for part in key.split("+"))


def header(name: str, unsaved: bool, badges: Iterable[str], aside: Span, width: int) -> Line:
    start: list[Span] = [(" Faultcast ", "chosen"), (" ", "")]
    star = " *" if unsaved else ""
    end: list[Span] = [(star, "warning"), (" ", "")]
    for badge in badges:
        end += [(f" {badge} ", "badge"), (" ", "")]
    room = width - length([*start, *end])
    name = fitted(name, room).rstrip()
    spare = max(room - length([(name, "")]) - 1, 0)
    return [*start, (name, "strong"), *end, (fitted(aside[0], spare, right=True), aside[1])]


class KeyFooter(Lines):
    """The footer, from the bindings that are live where the focus is."""

    def __init__(self, offered: Callable[[Binding], bool] = lambda binding: True) -> None:
        super().__init__(lambda width, _: [self._line(width)], classes="bar")
        self._offered = offered

    def on_mount(self) -> None:
        self.screen.bindings_updated_signal.subscribe(self, lambda _: self.redraw(), immediate=True)

    def _line(self, width: int) -> Line:
        live = (active.binding for active in self.screen.active_bindings.values() if active.enabled)
        items: dict[str, Line] = {}
        for binding in _one_for_each_action(filter(self._offered, live)):
            key = _ARROWS.get(binding.key) or key_name(binding.key)
            items[binding.description] = [(f" {key}", "figure"), (f" {binding.description} ", "")]
        for spare in _FIRST_TO_GO:
            if sum(map(length, items.values())) > width:
                items.pop(spare, None)
        return [span for item in items.values() for span in item]


def _one_for_each_action(bindings: Iterable[Binding]) -> Iterable[Binding]:
    """A plain letter, where one works, is shown in place of its chord."""
    chosen: dict[str, Binding] = {}
    for binding in bindings:
        if binding.show and (binding.action not in chosen or _is_letter(binding)):
            chosen[binding.action] = binding
    return sorted(chosen.values(), key=lambda binding: binding.description == "Quit")


def _is_letter(binding: Binding) -> bool:
    return len(binding.key) == 1 or binding.key == "question_mark"
