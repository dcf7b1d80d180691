"""How things are drawn: the user's choices, within what the terminal can show."""

from dataclasses import dataclass

from sessions.storage.settings import Settings
from tui.terminal.abilities import finest_marker, has_few_colours, has_light_background

_MARKERS = ("braille", "blocks", "ascii")


@dataclass
class Appearance:
    settings: Settings
    ascii: bool = False

    def __post_init__(self) -> None:
        self.few_colours = has_few_colours()
        self._own_theme = "light" if has_light_background() else "dark"

    @property
    def marker(self) -> str:
        if self.ascii:
            return "ascii"
        if self.settings.marker in _MARKERS:
            return self.settings.marker
        return finest_marker()

    @property
    def theme(self) -> str:
        if self.few_colours:
            return "terminal"
        return self.settings.theme or self._own_theme

    @property
    def as_centre(self) -> bool:
        return self.settings.ranges == "centre"
