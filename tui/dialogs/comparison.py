"""Two calculations side by side, with their curves overlaid."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest

from domain.catalogue import find_model
from domain.core.plots import Plot
from domain.core.value import Value
from domain.presenting.grammar import joined
from sessions.evaluation.assessment import Assessment
from sessions.evaluation.comparisons import in_words
from tui.plots.text_plot import Drawing
from tui.views.fields import input_labels
from tui.views.figures import figure_of
from tui.views.text import BLANK, Line, fitted, wrapped

_PLOT_HEIGHT = 12


def comparison_lines(
    pair: Sequence[Assessment], width: int, height: int, marker: str, as_centre: bool
) -> list[Line]:
    a, b = pair
    lines = _row("", [f"A: {a.calculation.name}", f"B: {b.calculation.name}"], "figure", width)
    values = [_values(a), _values(b)]
    headlines = dict.fromkeys(name for side in values for name, v in side.items() if v.headline)
    for name in headlines:
        label, cells = _figures(name, [side.get(name) for side in values], as_centre)
        lines += _row(label, cells, "accent", width)
    facts = [_facts(a), _facts(b)]
    same: list[Line] = []
    for name in facts[0] | facts[1]:
        cells = [side.get(name, "") for side in facts]
        if cells[0] != cells[1]:
            lines += _row(name, cells, "warning", width)
        elif cells[0]:
            same += _row(name, cells, "", width)
    for plot in _overlaid_plots(a, b):
        drawing = Drawing(plot, width, max(_PLOT_HEIGHT, height // 2), marker)
        footnote = fitted(drawing.footnote(width), width, right=True)
        lines += [BLANK, *drawing.lines(cursor=None), [(footnote, "muted")]]
    return [*lines, BLANK, *same]


def _row(name: str, cells: Sequence[str], role: str, width: int) -> list[Line]:
    name_width = min(width // 4, 26)
    cell_width = (width - name_width) // 2 - 1
    columns = [_column(name, name_width), *(_column(cell, cell_width) for cell in cells)]
    lines: list[Line] = []
    for label, *parts in zip_longest(*columns, fillvalue=""):
        texts = "".join(f" {fitted(part, cell_width)}" for part in parts)
        lines.append([(fitted(label, name_width), "muted"), (texts, role)])
    return lines


def _column(text: str, width: int) -> list[str]:
    return [part for [(part, _)] in wrapped(text, width)]


def _values(assessment: Assessment) -> dict[str, Value]:
    if assessment.result is None:
        return {}
    return {value.name: value for value in assessment.result.values}


def _figures(name: str, pair: Sequence[Value | None], as_centre: bool) -> tuple[str, list[str]]:
    """A row's label and cells. A label can hold a date, so each side may need its own."""
    labels = {value.label for value in pair if value}
    cells = []
    for value in pair:
        if value is None:
            cells.append("-")
            continue
        figure = figure_of(value, as_centre)
        text = figure.with_unit
        if len(labels) > 1:
            text = f"{figure.label}: {text}"
        cells.append(joined(text.strip(), figure.promise, by=", "))
    if len(labels) > 1:
        return name.replace("_", " ").capitalize(), cells
    return labels.pop(), cells


def _facts(assessment: Assessment) -> dict[str, str]:
    calculation = assessment.calculation
    model = find_model(calculation.model)
    labels = input_labels(calculation)
    title = model.title if model else calculation.model
    status = assessment.verdict.status if assessment.verdict else ""
    return {
        "Model": title,
        "Data": calculation.data,
        **{labels.get(name, name): text for name, text in calculation.inputs.items()},
        "Must meet": in_words(calculation.requirement, model, assessment.result),
        "Verdict": status,
        "Problem": "; ".join(map(str, assessment.outcome.errors)),
    }


def _overlaid_plots(a: Assessment, b: Assessment) -> Iterator[Plot]:
    """Plots of one quantity along one axis are drawn as one."""
    for first in _plots(a):
        for second in _plots(b):
            if (first.x_label, first.y_label) == (second.x_label, second.y_label):
                yield _overlaid(first, second)
                break


def _plots(assessment: Assessment) -> list[Plot]:
    if assessment.result is None:
        return []
    return [plot for plot in assessment.result.plots if isinstance(plot, Plot)]


def _overlaid(first: Plot, second: Plot) -> Plot:
    """Each side's first curve and first band."""
    series = []
    bands = []
    for tag, plot in (("A", first), ("B", second)):
        curves = [one for one in plot.series if one.style == "line"] or plot.series
        if curves:
            series.append(replace(curves[0], label=f"{tag} {curves[0].label}"))
        if plot.bands:
            bands.append(replace(plot.bands[0], label=f"{tag} range"))
    return replace(first, series=tuple(series), bands=tuple(bands))
