"""What a series or a band covers: lines cut to the frame, bars, and heights between points."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import pairwise

from domain.core.digits import number
from domain.core.plots import Series

Point = tuple[float, float]
_FAR = 1e9  # as good as infinite beside any frame, and safe to subtract


def bar_spans(series: Series) -> list[tuple[float, float, float]]:
    """Each bar's start, end and height."""
    xs = series.x
    if not xs:
        return []
    first_width = abs(xs[0]) or 1
    if len(xs) > 1:
        first_width = xs[1] - xs[0]
    first = xs[0] - first_width
    if first < 0 < xs[0]:  # nothing was observed before time 0
        first = 0
    spans = zip((first, *xs), xs, series.y, strict=False)
    return [span for span in spans if all(map(math.isfinite, span))]


def amount_text(amount: float, unit: str) -> str:
    """For the end of a labelled bar: "39%", "24,537 bits"."""
    text = f"{amount:,.0f}" if 1000 <= amount < 1e9 else number(amount, 3)
    if unit[:1].isalpha():
        return f"{text} {unit}"
    return text + unit


def runs(points: Sequence[Point], top: float) -> Iterator[list[Point]]:
    """The stretches of a line that lie between 0 and `top`. It is cut there, never flattened."""
    run: list[Point] = []
    for point in _with_crossings(points, top):
        if math.isfinite(point[0]) and 0 <= point[1] <= top:
            run.append(point)
        elif run:
            yield run
            run = []
    if run:
        yield run


def _with_crossings(points: Sequence[Point], top: float) -> Iterator[Point]:
    yield from points[:1]
    for (x0, y0), (x1, y1) in pairwise(points):
        if math.isfinite(y0) and math.isfinite(y1):
            start, end = (min(max(y, -_FAR), _FAR) for y in (y0, y1))
            edges = (0.0, top) if start < end else (top, 0.0)
            for edge in edges:
                if min(start, end) < edge < max(start, end):
                    yield x0 + (x1 - x0) * (edge - start) / (end - start), edge
        yield x1, y1


def height_at(xs: Sequence[float], ys: Sequence[float], x: float) -> float:
    """On the straight line between the points on either side."""
    after = min(bisect_left(xs, x), len(xs) - 1)
    if after == 0 or xs[after] <= x:
        return ys[after]
    share = (x - xs[after - 1]) / (xs[after] - xs[after - 1])
    return ys[after - 1] * (1 - share) + ys[after] * share
