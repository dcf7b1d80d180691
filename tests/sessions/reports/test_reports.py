import csv
import io
import json
import re
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

import pytest
from markdown_it import MarkdownIt

from domain import get_model
from sessions import Calculation, DataSet, Session, load, report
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
    for part in ("100 +- 5%", "exp(-b_i t)", "intensity", "guaranteed", "cannot sum to 1"):
        assert part in text


@pytest.mark.parametrize("kind", SUFFIXES)
def test_no_report_passes_on_a_terminal_escape_code(kind):
    text = report(session_named("a\x1b[2J\x9b\x07\u202eb"), kind)
    assert not re.search("[\x1b\x9b\x07\u202e]", text)


@pytest.mark.parametrize("text", NASTY)
def test_names_and_notes_stay_text(text):
    session, plain = session_named(text), session_named("plain")
    markdown = MarkdownIt("commonmark").enable("table")
    for render in (lambda s: report(s, "html"), lambda s: markdown.render(report(s, "markdown"))):
        page = Page(render(session))
        assert page.tags == Page(render(plain)).tags
        assert page.texts.count(text) >= 6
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
