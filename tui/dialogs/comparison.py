"""Two calculations side by side, with their curves overlaid."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest

from domain.models.catalogue import find_model
from domain.plots import Plot
from sessions import wording
from sessions.evaluation.assessment import Assessment
from sessions.evaluation.comparisons import in_words
from tui.plots.text_plot import Drawing
from tui.views.text import BLANK, Line, fitted, wrapped

_PLOT_HEIGHT = 12


def comparison_lines(
    pair: Sequence[Assessment], width: int, height: int, marker: str, as_centre: bool
) -> list[Line]:
    def row(name: str, cells: Sequence[str], role: str) -> Iterator[Line]:
        names = min(width // 4, 26)
        room = (width - names) // 2 - 1
        for index, parts in enumerate(
            zip_longest(*(wrapped(c, room) for c in cells), fillvalue=[("", "")])
        ):
            texts = "".join(f" {fitted(part[0][0], room)}" for part in parts)
            yield [(fitted("" if index else name, names), "muted"), (texts, role)]

    calculations = [assessment.calculation for assessment in pair]
    values = [{v.name: v for v in a.result.values} if a.result else {} for a in pair]
    headlines = dict.fromkeys(name for side in values for name, v in side.items() if v.headline)
    labels = {name: value.label for side in values for name, value in side.items()}
    lines = [
        *row("", [f"{tag}: {c.name}" for tag, c in zip("AB", calculations, strict=True)], "figure")
    ]
    for name in headlines:
        cells = [
            wording.with_unit(side[name], as_centre) if name in side else "-" for side in values
        ]
        kinds = [wording.promise(side[name]) if name in side else "" for side in values]
        lines += [
            *row(labels[name], cells, "accent"),
            *(row("", kinds, "muted") if any(kinds) else ()),
        ]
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
                curves = ((tag, sorted(p.series, key=lambda s: s.style)[:1]) for tag, p in sides)
                series = tuple(
                    replace(s, label=f"{tag} {s.label}") for tag, own in curves for s in own
                )
                bands = tuple(
                    replace(b, label=f"{tag} range") for tag, p in sides for b in p.bands[:1]
                )
                yield replace(first, series=series, bands=bands)
                break
