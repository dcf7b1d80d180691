"""The parts of a result, and the one place where they are put together."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from domain.core.contract import Arguments, Condition, Context, Timing
from domain.core.data import FailureLog, is_from_git
from domain.core.plots import Bars, Plot
from domain.core.result import CarryOver, Result, Table, Tone
from domain.core.value import Value


class News(NamedTuple):
    """What kind of news an answer is, and that in a word or two."""

    tone: Tone = Tone.PLAIN
    badge: str = ""


class Presenter(ABC):
    """Says what a method shows. A subclass does its mathematics when it is made, and overrides
    the parts that it has."""

    def __init__(self, arguments: Arguments, context: Context) -> None:
        self.arguments = arguments
        self.context = context

    @abstractmethod
    def values(self) -> Iterable[Value]:
        """The first headline among them is the dominant figure."""

    @abstractmethod
    def summary(self) -> Iterable[str]:
        """The answer in plain words, the main sentence first."""

    def warnings(self) -> Iterable[str]:
        """The gravest first."""
        return ()

    def notes(self) -> Iterable[str]:
        return ()

    def tables(self) -> Iterable[Table]:
        return ()

    def plots(self) -> Iterable[Plot | Bars]:
        return ()

    def carry_overs(self) -> Iterable[CarryOver]:
        return ()

    def news(self) -> News:
        return News()

    def defaults(self) -> Mapping[str, str]:
        """What each input stands for if it is blank."""
        return {}

    def remedy(self, condition: Condition) -> str:
        """A sentence on what would get the condition met, or nothing."""
        return ""

    def timing(self, conditions: Sequence[Condition]) -> Timing | None:
        """When the conditions would hold together, if waiting can get them met."""
        return None

    @cached_property
    def figures(self) -> dict[str, Value]:
        """The values by name, for the other parts to speak of."""
        return {value.name: value for value in self.values()}

    def sentences_of(self, *names: str) -> list[str]:
        """What those of these values say that the result has."""
        return [self.figures[name].says for name in names if name in self.figures]

    def result(self) -> Result:
        defaults, news, data = self.defaults(), self.news(), self.arguments.get("data")
        return Result(
            values=tuple(self.figures.values()),
            summary=tuple(self.summary()),
            tables=tuple(self.tables()) if self.context.tables else (),
            carry_overs=tuple(self.carry_overs()),
            plots=tuple(self.plots()) if self.context.plots else (),
            warnings=tuple(self.warnings()),
            notes=tuple(self.notes()),
            tone=news.tone,
            badge=news.badge,
            defaults={name: defaults[name] for name in defaults if self.arguments[name] is None},
            counts_fixes=isinstance(data, FailureLog) and is_from_git(data),
        )


MakePresenter = Callable[[Arguments, Context], Presenter]


def computed_by(make: MakePresenter) -> Callable[[Arguments, Context], Result]:
    """As a model's `compute`."""
    return lambda arguments, context: make(arguments, context).result()


def settled_by(make: MakePresenter) -> Callable[[Arguments, Context, Condition], str]:
    """As a model's `settle`."""
    return lambda arguments, context, condition: make(arguments, context).remedy(condition)


def timed_by(
    make: MakePresenter,
) -> Callable[[Arguments, Context, Sequence[Condition]], Timing | None]:
    """As a model's `timing`."""
    return lambda arguments, context, conditions: make(arguments, context).timing(conditions)
