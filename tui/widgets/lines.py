"""A widget of styled lines that sends only what changed to the terminal."""

from collections.abc import Sequence
from itertools import takewhile, zip_longest
from typing import ClassVar

from rich.cells import cell_len
from rich.segment import Segment
from textual import events
from textual.binding import Binding, BindingType
from textual.content import Content
from textual.geometry import Region, Size
from textual.strip import Strip
from textual.widget import Widget

from domain.presenting.grammar import joined
from sessions.safe_text import one_line
from sessions.storage.fault_log import logged_fault
from tui.views.colours import FILLED, role_styles
from tui.views.text import BLANK, Builder, Line, Span, length, wrapped

_SIDEWAYS = 12


class Lines(Widget):
    ALLOW_SELECT = False
    frame: Widget | None = None  # whose border says when there is more to scroll to
    footnote = ""  # stands there too

    def __init__(
        self, build: Builder | None = None, id: str | None = None, classes: str = ""
    ) -> None:
        super().__init__(id=id, classes=classes)
        self._build: Builder = build or (lambda width, height: ())
        self._lines: Sequence[Line] = ()
        self._shown: Sequence[Line] = ()
        self._built_for = Size(0, 0)
        self.top = self.left = 0

    def show(self, build: Builder) -> None:
        self._build = build
        self.redraw()

    def redraw(self) -> None:
        if not self.is_mounted:
            return
        if self.styles.is_auto_height:
            self.refresh(layout=True)
        self._rebuild()

    def _rebuild(self) -> None:
        self._built_for = size = self.size
        self._lines = self._built(*size) if size else ()
        self._place()

    def reveal(self, first: int, last: int) -> None:
        """Scroll as little as brings these lines into view."""
        if self._built_for.height:
            self.top = min(max(self.top, last + 1 - self._built_for.height), first)

    def scroll_by(self, lines: int) -> None:
        self.top += lines
        self._place()

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        """Never more than half the screen, so that what stands beside it stays in view."""
        return min(len(self._built(width, viewport.height)), viewport.height // 2)

    def render_line(self, y: int) -> Strip:
        if self._built_for != self.size:
            size = self.size
            self._lines = self._built(*size)
            self._built_for = size
            self._shown = self._visible()
        base = self.rich_style
        roles = role_styles(self.app.current_theme.name)
        line = self._shown[y] if y < len(self._shown) else BLANK
        strip = Strip([Segment(text, base + roles[role]) for text, role in _merged(line)])
        return strip.crop_extend(self.left, self.left + self._built_for.width, base)

    def on_resize(self) -> None:
        self._rebuild()

    def on_show(self) -> None:
        """What changed while it was hidden had no size to be built for."""
        self._rebuild()
        self.refresh()

    def on_mouse_scroll_down(self, event: events.MouseScrollDown) -> None:
        self.scroll_by(2)

    def on_mouse_scroll_up(self, event: events.MouseScrollUp) -> None:
        self.scroll_by(-2)

    @property
    def _lines_below(self) -> int:
        return max(len(self._lines) - self.top - self._built_for.height, 0)

    @property
    def _columns_beyond(self) -> int:
        return max(max(map(length, self._shown), default=0) - self.left - self._built_for.width, 0)

    def _built(self, width: int, height: int) -> Sequence[Line]:
        try:
            return self._build(width, height)
        except Exception as error:  # one pane's fault must not end the session
            return wrapped(logged_fault(error), width, "alarm")

    def _visible(self) -> Sequence[Line]:
        self.top = max(min(self.top, len(self._lines) - self._built_for.height), 0)
        return self._lines[self.top : self.top + self._built_for.height]

    def _place(self) -> None:
        before = self._shown
        self._shown = self._visible()
        changed = []
        for y, (old, new) in enumerate(zip_longest(before, self._shown, fillvalue=BLANK)):
            if old != new:
                changed.append(self._difference(old, new, y))
        if changed:
            self.refresh(*changed)
        if self.frame:
            self.note_on_frame(joined(self.footnote, self._scroll_hint(), by="  "))

    def _scroll_hint(self) -> str:
        arrows = ""
        if self.top:
            arrows += "↑"
        if self._lines_below:
            arrows += "↓"
        if self._columns_beyond:
            arrows += "→"
        if not arrows:
            return ""
        return f"{arrows} more"

    def note_on_frame(self, text: str) -> None:
        if self.frame:
            label(self.frame, subtitle=text)

    def _difference(self, old: Line, new: Line, y: int) -> Region:
        """Where the screen can differ. A like start and trailing blanks need no sending."""
        alike = takewhile(lambda pair: pair[0] == pair[1], zip(old, new, strict=False))
        start = 0 if self.left else length([span for span, _ in alike])
        texts = ["".join(text for text, _ in line) for line in (old, new)]
        if not any(role in FILLED for _, role in (*old, *new)):
            texts = [text.rstrip() for text in texts]
        end = max(map(cell_len, texts))
        return Region(start, y, max(end - start, 1), 1)


def _merged(line: Line) -> list[Span]:
    """Each change of style costs some 25 bytes, so blanks take the style before them."""
    spans: list[Span] = []
    for text, role in line:
        before = spans[-1][1] if spans else None
        blank = text.isspace() and role not in FILLED and before not in (None, *FILLED)
        if role == before or blank:
            spans[-1] = spans[-1][0] + text, spans[-1][1]
        elif text:
            spans.append((text, role))
    return spans


class Page(Lines, can_focus=True):
    """Lines to read, with keys to scroll them."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down", "step(1)", "Scroll", tooltip="scroll down"),
        Binding("up", "step(-1)", show=False, tooltip="scroll up"),
        Binding("pagedown,space", "page(1)", show=False, tooltip="a page down"),
        Binding("pageup", "page(-1)", show=False, tooltip="a page up"),
        Binding("home", "page(-1000000)", show=False, tooltip="to the top"),
        Binding("end", "page(1000000)", show=False, tooltip="to the end"),
        Binding("right", "sideways(1)", show=False),
        Binding("left", "sideways(-1)", show=False),
    ]

    def on_mount(self) -> None:
        self.frame = self.frame or self

    def action_step(self, lines: int) -> None:
        self.scroll_by(lines)

    def action_page(self, pages: int) -> None:
        self.scroll_by(pages * max(self._built_for.height - 1, 1))

    def action_sideways(self, direction: int) -> None:
        self.left = max(self.left + min(direction * _SIDEWAYS, self._columns_beyond), 0)
        self.refresh()
        self._place()


def label(widget: Widget, title: str | Content | None = None, subtitle: str | None = None) -> None:
    """Set border labels as plain text, and only when they change: each change repaints the pane."""
    for attribute, text in (("border_title", title), ("border_subtitle", subtitle)):
        if text is None:
            continue
        content = Content(one_line(text)) if isinstance(text, str) else text
        if (getattr(widget, attribute) or "") != content.markup:
            shown = content if content.plain else None
            setattr(widget, attribute, shown)
