import math
import random
import re
import subprocess
import sys
from dataclasses import replace
from datetime import datetime
from itertools import pairwise

import pytest

from domain.core.plots import Band, Bars, Mark, Plot, Series
from domain.core.timescale import Calendar
from tui.plots.layers import MARKERS
from tui.plots.text_plot import Drawing, bar_lines

X = (0.0, 1.0, 2.0)
WEEKS = tuple(7.0 * week for week in range(1, 21))
OUTLOOK = Plot(
    "p",
    "P",
    "days",
    "bugs",
    (Series("found", WEEKS, tuple(range(21, 1, -1)), "bars"),),
    (Band("range", (140, 200), (0, 0), (5, 12)),),
    marks=(Mark("now", "x", 140), Mark("target", "y", 15)),
    calendar=Calendar(datetime(2026, 9, 1)),
)


def drawn(plot, cursor=None, marker="ascii", size=(50, 12)):
    lines = Drawing(plot, *size, marker).lines(cursor)
    return ["".join(text for text, _ in line) for line in lines]


def line_plot(y, x=X, style="line", **options):
    return Plot("p", "P", "hours", "rate", (Series("curve", x, y, style),), **options)


@pytest.mark.parametrize("style", ["line", "points", "bars"])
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
def test_awkward_series_are_drawn_and_drawn_alike_twice(x, y, log, style):
    plot = line_plot(y, x, style, log_y=log)
    lines = drawn(plot)
    assert len(lines) == 12 and all(len(line) <= 50 for line in lines)
    assert set("*o#_") & set("".join(lines[1:])) and drawn(plot) == lines


def test_an_empty_plot_has_its_axes():
    assert "└" in drawn(line_plot((), ()), marker="blocks")[-2]


def test_an_open_band_runs_off_the_top_and_the_cursor_reads_it():
    band = Band("range", X, (0.5, 1.0, 2.0), (2.0, math.inf, math.inf))
    plot = line_plot((1.0, 2.0, 3.0), bands=(band,))
    top = drawn(plot)[1]
    assert top.count(":^:") == 1 and top.count(":") > 25
    assert drawn(plot, cursor=1.0)[0] == "hours 1:  ** 2  :: 1 or more"


def test_series_differ_by_marker_and_the_legend_covers_no_data():
    styles = [("a", "line"), ("b", "line"), ("c", "points")]
    series = tuple(Series(name, X, (n, n, n), style) for n, (name, style) in enumerate(styles))
    legend, *canvas = drawn(Plot("p", "P", "x", "y", series))
    assert legend == "y  o c  ** a  ++ b" and set("*+o") <= set("".join(canvas))


def test_no_observation_is_hidden_by_a_curve():
    xs = tuple(map(float, range(136)))
    seen, fit = Series("seen", xs, xs, "points"), Series("fit", xs, xs)
    alone, both = (drawn(Plot("p", "P", "x", "y", s))[1:] for s in ((seen,), (fit, seen)))
    assert [line.replace("*", " ") for line in both] == alone


@pytest.mark.parametrize("size", [(55, 9), (58, 11), (130, 30)])
@pytest.mark.parametrize("marker", MARKERS)
def test_an_outlook_has_bars_a_band_labelled_marks_and_dates(marker, size):
    lines = drawn(OUTLOOK, marker=marker, size=size)
    inside, signs = "\n".join(lines[1:-1]), MARKERS[marker]
    assert len(lines) == size[1] and max(map(len, lines)) <= size[0]
    assert all(part in inside for part in (signs.bar[-1], signs.shades[0], "now", "target"))
    assert "2027" in lines[-1] and (marker != "ascii" or "".join(lines).isascii())
    assert drawn(OUTLOOK, 7.0, marker, size)[0] == f"7 Sep 2026:  {signs.bar[-1]} 21"


def test_ticks_are_evenly_spaced_in_cells_and_in_value():
    chance = random.Random(1)
    for _ in range(60):
        low, size = chance.uniform(-5, 5), 10 ** chance.uniform(-2, 4)
        ends = low * size, (low + 1) * size
        room = chance.randint(55, 160), chance.randint(12, 40)
        lines = drawn(line_plot(ends, ends), marker="blocks", size=room)
        rows = [(i, float(line.split("┤")[0])) for i, line in enumerate(lines) if "┤" in line]
        columns = [match.start() for match in re.finditer("┬", lines[-2])]
        assert len(lines[-1].split()) == len(columns)
        for places in (columns, *zip(*rows, strict=True)):
            assert len({round(b - a, 6) for a, b in pairwise(places)}) == 1


def test_a_long_legend_stays_in_the_pane():
    series = tuple(Series(f"curve {n} of a very long name", X, (n, n, n)) for n in range(18))
    lines = drawn(Plot("p", "P", "x", "y" * 90, series), size=(55, 9))
    assert len(lines) == 9 and max(map(len, lines)) <= 55 and re.search(r"\+\d+ more", lines[1])


def test_a_bulk_import_is_cut_short_and_labelled():
    lines = drawn(line_plot((900.0, *[5.0] * 19), WEEKS, "bars"))
    assert "^900" in lines[1] and len(re.findall("#+", lines[5])) == 20


@pytest.mark.parametrize("count", [8, 20, 40])
def test_bars_of_one_height_can_be_told_apart(count):
    ends = tuple(map(float, range(1, count + 1)))
    row = drawn(line_plot((5.0,) * count, ends, "bars"), marker="blocks")[5]
    assert len(re.findall("█*▊|█+", row)) == count


def test_a_mark_does_not_cut_a_band_in_two():
    plot = replace(OUTLOOK, marks=(Mark("release", "x", 170),))
    rows = [line for line in drawn(plot, marker="blocks")[1:] if line.count("░") > 10]
    assert rows and not any(re.search("░[ ┆]+░", row) for row in rows)


def test_bars_that_share_a_column_keep_their_unit():
    days = tuple(map(float, range(1, 1001)))
    lines = drawn(line_plot((0.0, 4.0) * 500, days, "bars"), marker="blocks")
    assert max(float(line.split("┤")[0]) for line in lines if "┤" in line) < 3


def test_labelled_bars_keep_the_end_of_a_path_and_fit_the_pane():
    bars = Bars("b", "B", "Size", (("a/" * 40 + "main.py", 24537.0), ("b.py", 1.0)), "bits")
    _, first, _ = ("".join(text for text, _ in line) for line in bar_lines(bars, 50))
    assert len(first) == 50 and "/main.py █" in first and first.endswith("█ 24,537 bits")


def test_only_the_braille_marker_draws_braille():
    for marker in MARKERS:
        text = "".join(drawn(line_plot((1.0, 2.0, 3.0)), marker=marker))
        assert any("\u2800" <= c <= "\u28ff" for c in text) == (marker == "braille")


def test_without_plotext_a_drawing_is_one_line():
    program = """
import sys
sys.modules["plotext"] = None
from domain.core.plots import Plot
from tui.plots.text_plot import Drawing
drawing = Drawing(Plot("p", "P", "x", "y"), 55, 9, "blocks")
(line,) = drawing.lines(None)
print(line[0][0], drawing.stops)"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.stdout == "No plot: plotext cannot load here. []\n"
