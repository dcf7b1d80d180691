"""The help page: the model on view, then the keys as they are really bound."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from domain.contract import Model
from domain.inputs.field_reader import describe_limits
from domain.result import Result
from tui.views.text import BLANK, Line, fitted, wrapped

_TYPING = (
    ("0.3  0,3  3e-1", "exactly three tenths"),
    ("10 +- 2  10 +- 5%", "centre and radius"),
    ("8..12  [8, 12]", "lower and upper bound"),
    ("0.7; 0.3 +- 3%", "a list"),
    ("2 * size", "a formula over the session's variables"),
    ('"Name".errors', "a result of another calculation"),
)
_RANGES = (
    ("guaranteed", "holds every value that the formula takes over your input ranges"),
    ("confidence", "holds the truth at the stated level, if the model is right"),
    ("credible", "the same, given the prior from earlier stages"),
    ("prediction", "holds the count that is yet to come, at about the stated level"),
    ("conditional", "guaranteed only if the statistical inputs behind it hold"),
)
_MARKS = (
    ("✓  ?  ×", "its requirement is met, undecided, not met"),
    ("!", "no result, or not the saved one"),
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
    if result:
        values = ((value.name, value.label) for value in result.values)
        yield from _section("Results, by the names that requirements and links use", values, width)
    for title, pairs in keys.items():
        yield from _section(title, pairs, width)
    yield from _section("Typing a number", _TYPING, width)
    yield from _section("Kinds of range", _RANGES, width)
    yield from _section("Marks on a calculation", _MARKS, width)


def _model(model: Model, width: int) -> Iterator[Line]:
    yield from wrapped(f"{model.title}: {model.purpose}", width, "strong")
    yield BLANK
    yield from wrapped(model.formula, width, "accent", "  ")
    yield BLANK
    yield [("Assumptions", "figure")]
    for assumption in model.assumptions:
        yield from wrapped(assumption, width, indent="  ", first="- ")
    yield BLANK
    inputs = [("data", model.data.meaning)] if model.data else []
    for spec in model.inputs:
        facts = spec.meaning, describe_limits(spec.limits), ", ".join(spec.choices)
        inputs.append((spec.name, "; ".join(filter(None, facts))))
    yield from _section("Inputs", inputs, width)


def _section(title: str, pairs: Iterable[tuple[str, str]], width: int) -> Iterator[Line]:
    yield [(title, "figure")]
    for term, meaning in pairs:
        for row, line in enumerate(wrapped(meaning, width - _FIRST_COLUMN - 1)):
            yield [(fitted("" if row else term, _FIRST_COLUMN) + " ", "strong"), *line]
    yield BLANK
