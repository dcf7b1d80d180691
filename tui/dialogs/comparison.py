"""Two calculations side by side, with their curves overlaid."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest

from domain.catalogue import find_model
from domain.core.plots import Plot
from domain.core.value import Value
from sessions.evaluation.assessment import Assessment
from sessions.evaluation.comparisons import in_words
from tui.plots.text_plot import Drawing
from tui.views.figures import figure_of
from tui.views.text import BLANK, Line, fitted, wrapped

_PLOT_HEIGHT = 12


def comparison_lines(
    pair: Sequence[Assessment], width: int, height: int, marker: str, as_centre: bool
) -> list[Line]:
    def row(name: str, cells: Sequence[str], role: str) -> Iterator[Line]:
        names = min(width // 4, 26)
        room = (width - names) // 2 - 1
        columns = wrapped(name, names), *(wrapped(cell, room) for cell in cells)
        for label, *parts in zip_longest(*columns, fillvalue=[("", "")]):
            texts = "".join(f" {fitted(part[0][0], room)}" for part in parts)
            yield [(fitted(label[0][0], names), "muted"), (texts, role)]

    calculations = [assessment.calculation for assessment in pair]
    values = [{v.name: v for v in a.result.values} if a.result else {} for a in pair]
    headlines = dict.fromkeys(name for side in values for name, v in side.items() if v.headline)
    lines = [
        *row("", [f"{tag}: {c.name}" for tag, c in zip("AB", calculations, strict=True)], "figure")
    ]
    for name in headlines:
        label, cells = _figures([side.get(name) for side in values], as_centre)
        lines += row(label, cells, "accent")
    facts = [_facts(assessment) for assessment in pair]
    differing: list[Line] = []
    same: list[Line] = []
    for name in facts[0] | facts[1]:
        if any(cells := [side.get(name, "") for side in facts]):
            alike = cells[0] == cells[1]
            (same if alike else differing).extend(row(name, cells, "" if alike else "warning"))
    lines += differing
    for plot in _overlaid(pair):
        drawing = Drawing(plot, width, max(_PLOT_HEIGHT, height // 2), marker)
        lines += [BLANK, *drawing.lines(None), [(fitted(drawing.footnote, width, True), "muted")]]
    return [*lines, BLANK, *same]


def _figures(pair: Sequence[Value | None], as_centre: bool) -> tuple[str, list[str]]:
    """A row's label and cells. A label can hold a date, so each side may need its own."""
    labels = {value.label for value in pair if value}

    def cell(value: Value) -> str:
        figure = figure_of(value, as_centre)
        own = f"{figure.label}: " if len(labels) > 1 else ""
        return ", ".join(
            filter(None, (f"{own}{figure.amount} {figure.unit}".strip(), figure.promise))
        )

    name = next(value.name for value in pair if value).replace("_", " ").capitalize()
    return name if len(labels) > 1 else min(labels), [cell(v) if v else "-" for v in pair]


def _facts(assessment: Assessment) -> dict[str, str]:
    calculation = assessment.calculation
    model = find_model(calculation.model)
    labels = {s.name: s.label for s in model.inputs_for(calculation.inputs)} if model else {}
    return {
        "Model": model.title if model else calculation.model,
        "Data": calculation.data,
        **{labels.get(name, name): text for name, text in calculation.inputs.items()},
        "Must meet": in_words(calculation.requirement, model, assessment.result),
        "Verdict": assessment.verdict.status if assessment.verdict else "",
        "Problem": "; ".join(map(str, assessment.outcome.errors)),
    }


def _overlaid(pair: Sequence[Assessment]) -> Iterator[Plot]:
    """Plots of one quantity along one axis are drawn as one: each side's first curve and band."""
    left, right = (
        [p for p in a.result.plots if isinstance(p, Plot)] if a.result else [] for a in pair
    )
    for first in left:
        for second in right:
            if (first.x_label, first.y_label) == (second.x_label, second.y_label):
                sides = list(zip("AB", (first, second), strict=True))
                curves = (
                    (tag, sorted(p.series, key=lambda s: s.style != "line")[:1]) for tag, p in sides
                )
                series = tuple(
                    replace(s, label=f"{tag} {s.label}") for tag, own in curves for s in own
                )
                bands = tuple(
                    replace(b, label=f"{tag} range") for tag, p in sides for b in p.bands[:1]
                )
                yield replace(first, series=series, bands=bands)
                break
