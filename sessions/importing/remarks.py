"""What the reader says. Advice is data, so that commands word it as flags and the app as fields."""

import shlex
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any, Self

from domain.presenting.grammar import joined
from sessions.importing.options import OPTIONS, ReadOptions, flag

Wording = Callable[[str, str], str]  # (option, value or "") -> how the user sets it


def as_flag(option: str, value: str = "") -> str:
    is_switch = any(one.is_switch for one in OPTIONS if one.name == option)
    if is_switch or not value:
        return flag(option)
    return f"{flag(option)} {shlex.quote(value)}"


@dataclass(frozen=True)
class Advice:
    """A value for an option. The reader hands it out only after trying it on the file."""

    option: str  # a field of ReadOptions
    value: str = ""  # empty where a sentence only names the option
    outcome: str = ""  # "8 failures in 97 days"
    meaning: str = ""  # "the time between failures"
    also: tuple[tuple[str, str], ...] = ()  # further (option, value) that the outcome needs

    @property
    def settings(self) -> tuple[tuple[str, str], ...]:
        return ((self.option, self.value), *self.also)

    @property
    def words(self) -> str:
        return joined(self.meaning, self.outcome, by=": ")

    def applied_to(self, options: ReadOptions) -> ReadOptions:
        for option, value in self.settings:
            new: Any = value
            if option == "where":
                new = (*options.where, value)
            options = replace(options, **{option: new})
        return options

    def worded(self, wording: Wording = as_flag) -> str:
        text = " ".join(wording(option, value) for option, value in self.settings)
        if self.words:
            return f"{text} ({self.words})"
        return text


class Remark(str):
    """A sentence about a file, and the advice that goes with it.

    As a string it is worded for the command line. `worded` gives it for any other place.
    """

    parts: tuple[str | Advice, ...]  # text, and the options that the text names
    advice: tuple[Advice, ...]
    lead: str  # comes before the advice

    def __new__(
        cls, *parts: str | Advice, advice: Iterable[Advice] = (), lead: str = "Try"
    ) -> Self:
        flat: tuple[str | Advice, ...] = ()
        for part in parts:
            if isinstance(part, Remark):
                flat += part.parts
            else:
                flat += (part,)
        offered = tuple(advice)
        remark = super().__new__(cls, _text(flat, offered, lead, as_flag))
        remark.parts = flat
        remark.advice = offered
        remark.lead = lead
        return remark

    def __getnewargs_ex__(self) -> tuple[tuple[str | Advice, ...], dict[str, Any]]:
        return self.parts, {"advice": self.advice, "lead": self.lead}

    def offering(self, advice: Iterable[Advice]) -> "Remark":
        return Remark(*self.parts, advice=advice, lead=self.lead)

    def worded(self, wording: Wording = as_flag, advice: bool = True) -> str:
        offered = self.advice if advice else ()
        return _text(self.parts, offered, self.lead, wording)


def as_remark(text: str) -> Remark:
    if isinstance(text, Remark):
        return text
    return Remark(text)


def _text(
    parts: tuple[str | Advice, ...], advice: tuple[Advice, ...], lead: str, wording: Wording
) -> str:
    text = ""
    for part in parts:
        if isinstance(part, str):
            text += part
        else:
            text += part.worded(wording)
    if not advice:
        return text
    if not text.endswith((".", "?")):
        text += "."
    choices = " or ".join(one.worded(wording) for one in advice)
    return f"{text} {lead} {choices}."
