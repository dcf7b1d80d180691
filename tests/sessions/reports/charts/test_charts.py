import math
import re
from datetime import datetime
from itertools import combinations
from xml.etree import ElementTree

import pytest

from domain.core.plots import Band, Mark, Plot, Series
from domain.core.timescale import Calendar
from sessions.reports.charts import svg
from sessions.reports.charts.axes import Axis, y_axis_of
from sessions.reports.charts.shapes import bar_spans, runs
from sessions.reports.charts.ticks import round_ticks

SEEN = Series("seen", (1, 2, 3), (4, 10, 6), "bars")
ANCHORS = {"start": 0, "middle": 0.5, "end": 1}


def labels(axis, most):
    return [label for _, label in round_ticks(axis, most)]


def test_ticks_are_round():
    assert labels(Axis(0, 0.13), 4) == ["0", "0.05", "0.1"]
    assert labels(Axis(1e-9, 10, log=True), 3) == ["1e-5", "1"]
    assert labels(Axis(1, 2, whole=True), 9) == ["1", "2"]


@pytest.mark.parametrize(
    ("days", "expected"),
    [
        (1, ["20 Nov", "06:00", "12:00", "18:00", "21 Nov"]),
        (25, ["23 Nov", "30 Nov", "7 Dec", "14 Dec"]),  # Mondays
        (110, ["Dec", "2027", "Feb", "Mar"]),
        (1500, ["2027", "2028", "2029", "2030"]),
    ],
)
def test_a_calendar_is_ticked_at_round_dates(days, expected):
    assert labels(Axis(0, days, calendar=Calendar(datetime(2026, 11, 20))), 5) == expected


def test_times_beyond_any_calendar_are_ticked_as_numbers():
    assert labels(Axis(0, 1e9, calendar=Calendar(datetime(2026, 1, 1))), 3) == ["0", "5e8", "1e9"]


@pytest.mark.parametrize("top", [1e6, math.inf])
def test_data_keep_half_of_the_height_under_any_band(top):
    band = Band("range", (3, 4, 5), (0, 0, 0), (8, 500, top))
    axis = y_axis_of(Plot("p", "P", "x", "y", (SEEN,), (band,)))
    assert axis.low == 0 and 10 < axis.high <= 20


def test_a_line_is_cut_at_the_frame_and_not_flattened():
    assert list(runs([(0, 0), (4, 2), (8, 0)], 1)) == [[(0, 0), (2, 1)], [(6, 1), (8, 0)]]


def test_a_bar_ends_at_its_x():
    assert bar_spans(SEEN) == [(0, 1, 4), (1, 2, 10), (2, 3, 6)]


def test_svg_has_observations_over_curves_and_bands_and_labels_its_marks():
    band = Band("range", (0, 3), (0, 1), (2, math.inf))
    series = (Series("seen", (1, 2), (1, 2), "points"), Series("fit", (0, 1, 3), (1, 2, math.nan)))
    marks = (Mark("<now>", "x", 2), Mark("target", "y", 1))
    picture = svg.plot(Plot("p", "P", "x", "y", series, (band,), marks=marks))
    assert picture.index("<polygon") < picture.index("<polyline") < picture.index("a2.3")
    assert not re.search("inf|nan", picture)
    assert {"<now>", "target", "seen", "fit"} <= set(ElementTree.fromstring(picture).itertext())


@pytest.mark.parametrize("wide", [False, True])
def test_labels_that_crowd_one_place_do_not_collide(wide):
    marks = [Mark(name, "x", 30 + n / 10) for n, name in enumerate(["now", "release", "jump"])]
    marks += [Mark("target", "y", 1e6), Mark("limit", "y", 2e6)]
    seen = Series("seen", tuple(range(1, 31)), (4,) * 28 + (900, 800), "bars")
    band = Band("range", (30, 33), (0, 0), (5, math.inf))
    plot = Plot("p", "P", "x", "y", (seen,), (band,), marks=tuple(marks))
    boxes = {}
    for text in ElementTree.fromstring(svg.plot(plot, wide)).findall("{*}text"):
        width = 6 * len(text.text)
        left = float(text.get("x")) - width * ANCHORS[text.get("text-anchor")]
        boxes[text.text, left] = left, left + width, float(text.get("y"))
    assert {"now", "release", "jump", "↑ target", "↑ limit"} <= {text for text, _ in boxes}
    for (left, right, y), (start, stop, other_y) in combinations(boxes.values(), 2):
        assert right <= start or stop <= left or abs(y - other_y) >= 11
