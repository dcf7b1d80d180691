import csv
import io
import json
import re
from datetime import date
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

import pytest
from markdown_it import MarkdownIt

from domain import get_model, run
from sessions import Calculation, DataSet, Session, load, report
from sessions.document.session import SavedValue
from sessions.reports.blocks import TextTable
from sessions.reports.formats.as_text import render
from sessions.reports.report_text import SUFFIXES

NASTY = ["<script>alert(1)</script>", "=1+1", "[/x]", "a|b", "*x* `y` [z](u) _w_", "- 1. # &amp;"]
MUSA = get_model("musa").example()


def session_named(text):
    calculation = Calculation(text, "musa", MUSA, notes=text, requirement=text)
    return Session(text, text, text, {text: text}, (DataSet(text, source=text),), (calculation,))


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.texts = set(), []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)

    def handle_data(self, data):
        self.texts.append(data)


@pytest.mark.parametrize("kind", SUFFIXES)
def test_a_report_holds_inputs_formula_results_kind_of_range_and_warnings(kind):
    inputs = get_model("hyperexponential").example() | {"p": "0.7 +- 3%; 0.6"}
    text = report(Session(calculations=(Calculation("Mix", "hyperexponential", inputs),)), kind)
    for part in ("100 +- 5%", "exp(", "guaranteed", "sum to 1"):
        assert part in text


@pytest.mark.parametrize("kind", SUFFIXES)
def test_no_report_passes_on_a_terminal_escape_code(kind):
    text = report(session_named("a\x1b[2J\x9b\x07\u202eb"), kind)
    assert not re.search("[\x1b\x9b\x07\u202e]", text)


@pytest.mark.parametrize("text", NASTY)
def test_names_and_notes_stay_text(text):
    session, plain = session_named(text), session_named("plain")
    markdown = MarkdownIt("commonmark").enable("table")
    for as_page in (lambda s: report(s, "html"), lambda s: markdown.render(report(s, "markdown"))):
        page = Page(as_page(session))
        assert page.tags == Page(as_page(plain)).tags
        assert sum(found.strip() == text for found in page.texts) >= 6
    cells = [cell for row in csv.reader(io.StringIO(report(session, "csv"))) for cell in row]
    assert not any(cell.startswith(("=", "+", "@", "- ")) for cell in cells)
    assert json.loads(report(session, "json"))["calculations"][0]["name"] == text


def test_the_html_page_needs_nothing_beside_it_and_has_a_plot_for_every_model():
    session = load(Path(__file__).parents[1] / "fixtures" / "format-1.toml").session
    html = report(session, "html")
    assert not Page(html).tags & {"script", "link", "img"} and "http" not in html.replace(
        "http-equiv", ""
    )
    pictures = [
        ElementTree.fromstring(text) for text in re.findall("<svg.*?</svg>", html, re.DOTALL)
    ]
    assert len(pictures) > len(session.calculations)


def gated(*limits, **more):
    calculations = (
        Calculation(f"Limit {x}", "musa", MUSA, requirement=f"intensity <= {x}", **more)
        for x in limits
    )
    return Session(calculations=tuple(calculations))


@pytest.mark.parametrize(
    ("session", "opening"),
    [
        (gated(1, 2), "[MET] Both requirements are met."),
        (gated(1, 0.04), "[UNDECIDED] Do not sign off yet: of 2 requirements, 1 is undecided."),
        (gated(0.001), "[NOT MET] Do not sign off: the requirement is not met."),
        (gated(1, results={"intensity": SavedValue(9.0)}), "[NEEDS WORK]"),
        (gated(1, extra={"requirment": "mttf > 1e9"}), "[NEEDS WORK]"),
        (gated(1, extra={"signed_by": "qa"}), "[MET]"),
        (gated(), "[NO DECISION]"),
    ],
)
def test_a_report_opens_with_the_decision(session, opening):
    assert report(session).split("\n\n")[2].startswith(opening)


def test_the_page_goes_from_the_decision_to_the_chart_and_ends_with_tables():
    page = report(gated(1, 0.001), "html").partition("<body>")[2]
    parts = (str(date.today().year), '"decision', '"requirement bad', '"requirement good', "<svg")
    places = [page.index(part) for part in (*parts, "<h2")]
    assert places == sorted(places) and page.rindex("<svg") < page.index("<table")


@pytest.mark.parametrize("kind", ["text", "markdown", "html"])
def test_inputs_values_and_links_go_by_their_names_on_screen(kind):
    size = Calculation("Size", "program-length", {"operators": "20+-2", "operands": "50"})
    inputs = {"volume": "130 * Size.volume", "e_critical": "3000+-9%"}
    errors = Calculation("Errors", "halstead", inputs, requirement="errors <= 99")
    twice = Calculation("Twice", "calculator", {"expression": "x * Size.volume", "x": "1..2"})
    text = report(Session(calculations=(size, errors, twice)), kind)
    assert all(spec.label in text for spec in get_model("halstead").inputs[:2])
    assert not re.search("e_critical|Size.volume|program-length|errors (<|&lt;)=", text)


def test_a_caveat_is_said_once():
    inputs = get_model("hyperexponential").example() | {"p": "0.7 +- 3%; 0.6"}
    twins = tuple(Calculation(name, "hyperexponential", inputs) for name in "AB")
    warning = run("hyperexponential", inputs).warnings[0]
    text = " ".join(report(Session(calculations=twins)).split())
    assert text.count(f"Warning: {warning}") == 1 and 'under "A"' in text


def test_a_table_too_wide_for_the_page_goes_on_below():
    headers = [f"column{n}" for n in range(12)]
    lines = render([TextTable(headers, [["1234567.89"] * 12], range(12))], 60).splitlines()
    assert max(map(len, lines)) <= 60 and set(headers) <= set(" ".join(lines).split())
