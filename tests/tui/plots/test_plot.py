import math

import pytest

from domain.plots import Band, Plot, Series
from tui.plots.text_plot import Drawing

X = (0.0, 1.0, 2.0)


def drawn(plot, cursor=None, marker="ascii"):
    lines = Drawing(plot, 50, 12, marker).lines(cursor)
    return ["".join(text for text, _ in line) for line in lines]


def line_plot(y, x=X, **options):
    return Plot("p", "P", "hours", "rate", (Series("curve", x, y),), **options)


@pytest.mark.parametrize("log", [False, True])
@pytest.mark.parametrize(
    ("x", "y"),
    [
        (X, (5.0, 5.0, 5.0)),
        ((3.0,), (7.0,)),
        (X, (1e-300, 2e-300, 4e-300)),
        ((0.0, 1e299, 1e300), (1e300, 1e-300, 1e308)),
        (X, (-1e308, 1.0, 1e308)),
        (X, (1.0, math.inf, math.nan)),
        (X, (1.0, 1.0 + 1e-15, 1.0)),
    ],
)
def test_awkward_series_are_drawn_and_drawn_alike_twice(x, y, log):
    plot = line_plot(y, x, log_y=log)
    lines = drawn(plot)
    assert len(lines) == 12 and all(len(line) <= 50 for line in lines)
    assert "*" in "".join(lines[1:]) and drawn(plot) == lines


def test_an_empty_plot_has_its_axes():
    assert "└" in drawn(line_plot((), ()))[-2]


def test_an_unbounded_band_runs_to_the_top_and_the_cursor_reads_it():
    plot = line_plot(
        (1.0, 2.0, 3.0), bands=(Band("range", X, (0.5, 1.0, 2.0), (2.0, math.inf, math.inf)),)
    )
    assert drawn(plot)[1].count("░") > 30
    assert drawn(plot, cursor=1.0)[0] == "hours 1:  ** 2  ░░ 1 .. inf"


def test_series_differ_by_marker_and_the_legend_covers_no_data():
    series = tuple(
        Series(name, X, (n, n, n), style)
        for n, (name, style) in enumerate([("a", "line"), ("b", "line"), ("c", "points")])
    )
    legend, *canvas = drawn(Plot("p", "P", "x", "y", series))
    assert legend == "y  ** a  ++ b  o c" and set("*+o") <= set("".join(canvas))


def test_only_the_braille_marker_draws_braille():
    for marker in ("blocks", "braille"):
        text = "".join(drawn(line_plot((1.0, 2.0, 3.0)), marker=marker))
        assert any("\u2800" <= c <= "\u28ff" for c in text) == (marker == "braille")
