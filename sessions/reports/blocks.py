"""The parts of a readable report. Each format sets them in its own way."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from domain.core.plots import Bars, Plot

News = Literal["good", "unsure", "bad", "plain"]


@dataclass(frozen=True)
class Heading:
    text: str
    level: int


@dataclass(frozen=True)
class Paragraph:
    text: str
    tone: str = ""  # "facts", "answer", "warning", "aside", or the kind of `News`


@dataclass(frozen=True)
class Code:
    text: str


@dataclass(frozen=True)
class Callout:
    """The decision, or the verdict on one requirement."""

    badge: str
    news: News
    title: str
    lines: Sequence[str] = ()
    main: bool = False


@dataclass(frozen=True)
class KeyFigures:
    figures: Sequence[tuple[str, str, str]]  # each with its label first, and how sure it is last


@dataclass(frozen=True)
class Chart:
    """Only HTML draws it."""

    figure: Plot | Bars
    caption: str
    wide: bool = False


@dataclass(frozen=True)
class TextTable:
    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    numeric: Sequence[int] = ()  # the columns to set flush right; spaces after a cell align it
    chosen: int | None = None


Block = Heading | Paragraph | Code | Callout | KeyFigures | Chart | TextTable
