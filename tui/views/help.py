"""The help page: the model on view, then the keys as they are really bound."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict

from domain.core.contract import Limits, Model
from domain.core.result import Result
from domain.inputs.field_reader import describe_limits
from domain.presenting.grammar import joined
from tui.views.text import BLANK, Line, fitted, with_term, wrapped

_OUTLOOK = (
    ("o", "Open a log of bugs or failures. It opens on its outlook"),
    ("Tab", "Set the date to forecast to, or a target rate"),
    ("Esc m", "Say what it must meet, and get a verdict"),
    ("s  R", "Save the session, and write a report"),
)
_TYPING = (
    ("2027-03-31", "a date, where the log has dates"),
    ("3 weeks  8h", "a length of time"),
    ("2 a week", "a rate"),
    ("0.3  0,3  3e-1", "exactly three tenths"),
    ("10 +- 2  10 +- 5%", "give or take"),
    ("8..12  [8, 12]", "from 8 to 12"),
    ("0.7; 0.3 +- 3%", "a list; or paste a column"),
    ("2 * size", "a formula over the session's variables"),
    ('"Name".errors', "a result of another calculation"),
)
_RANGES = (
    ("90% sure", "the truth falls outside it about one time in ten"),
    ("if the model holds", "it allows for chance, but not for a wrong choice of model"),
    ("guaranteed range", "it holds all that the formula can give for your input ranges"),
    ("as published", "the figure as its authors define it, to compare with their paper"),
)
_MARKS = (
    ("✓ met", "the whole range is within the limit, and nothing puts it in doubt"),
    ("? undecided", "the range is on both sides of the limit, or it is in doubt"),
    ("✗ not met", "the whole range is past the limit"),
    ("!", "there is no result, or it is not the saved one"),
)
_FIRST_COLUMN = 19


def help_lines(
    model: Model | None,
    result: Result | None,
    keys: Mapping[str, Sequence[tuple[str, str]]],
    width: int,
) -> Iterator[Line]:
    if model:
        yield from _model(model, width)
    else:
        yield from _section("From a log to a release decision", _OUTLOOK, width)
    if result:
        values = ((value.name, value.label) for value in result.values)
        yield from _section("Results, by the names that requirements and links use", values, width)
    for title, pairs in keys.items():
        yield from _section(title, pairs, width)
    yield from _section("What you can type", _TYPING, width)
    yield from _section("What a range promises", _RANGES, width)
    yield from _section("Verdicts", _MARKS, width)


def _model(model: Model, width: int) -> Iterator[Line]:
    yield from wrapped(f"{model.title}: {model.purpose}", width, "strong")
    yield BLANK
    yield [("How it works", "figure")]
    yield from wrapped(model.formula, width, "accent", "  ")
    yield BLANK
    yield [("Assumptions", "figure")]
    for assumption in model.assumptions:
        yield from wrapped(assumption, width, indent="  ", first="- ")
    yield BLANK
    inputs = []
    if model.data:
        inputs.append(("Data", model.data.meaning))
    for spec in model.inputs:
        facts = joined(spec.meaning, _limits(spec.limits), ", ".join(spec.choices), by="; ")
        inputs.append((spec.label, f"{facts}. In commands: {spec.name}"))
    yield from _section("Inputs", inputs, width)


def _limits(limits: Limits) -> str:
    """Those that only guard the arithmetic are no help to anyone."""
    kept = {name: x for name, x in asdict(limits).items() if not x or 1e-30 < abs(x) < 1e30}
    return describe_limits(Limits(**kept))


def _section(title: str, pairs: Iterable[tuple[str, str]], width: int) -> Iterator[Line]:
    yield [(title, "figure")]
    for term, meaning in pairs:
        lines = wrapped(meaning, width - _FIRST_COLUMN - 1)
        yield from with_term(fitted(term, _FIRST_COLUMN) + " ", "strong", lines)
    yield BLANK
