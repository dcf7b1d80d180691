from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest
from markdown_it import MarkdownIt

from domain import get_model
from domain.methods import musa
from sessions import Calculation, Session, save, with_results
from tests.tui.cli.samples import MUSA, strict

INPUTS = dict(word.split("=") for word in MUSA[2:])
NASTY = '<b a="1">&]]> | *x* \x1b\x00\ufffe\uffff'


@pytest.fixture
def gate(cli):
    limits = {NASTY: "0.05", "undecided": "0.04", "not met": "0.01"}
    judged = [
        Calculation(n, "musa", INPUTS, requirement=f"intensity<{x}") for n, x in limits.items()
    ]
    save(with_results(Session(calculations=(*judged, Calculation("bad", "musa")))), "s.toml")
    return cli


def test_junit_fails_all_but_a_requirement_that_is_met(gate):
    status, out, _ = gate("check", "s.toml", "missing.toml", "--format", "junit")
    root = ElementTree.fromstring(out)
    cases = [
        [part.tag for part in case if part.tag != "system-out"] for case in root.iter("testcase")
    ]
    assert status == 2 and cases == [[], ["failure"], ["failure"], ["error"], ["error"]]
    assert [root.get(key) for key in ("tests", "failures", "errors")] == ["5", "2", "2"]
    assert [failure.get("type") for failure in root.iter("failure")] == ["undecided", "not met"]
    assert root[0][0].get("name").startswith('<b a="1">&]]> | *x* \\x1b')


def test_markdown_lists_failures_first_and_keeps_names_as_text(gate):
    status, out, _ = gate("check", "s.toml", "--format", "markdown")
    page = MarkdownIt("commonmark").render(out)
    assert status == 1 and page.startswith("<h2>FAILED: s.toml</h2>")
    assert page.rindex("FAIL:") < page.index("ok:") and "<b " not in page and "<em>" not in page


def test_with_output_the_log_still_gets_the_text(gate):
    assert gate("check", "s.toml", "--output", "r.xml")[:2] == gate("check", "s.toml")[:2]
    assert ElementTree.parse("r.xml").getroot().get("tests") == "4"
    before = Path("s.toml").read_bytes()
    assert gate("check", "s.toml", "--format", "junit", "--output", "s.toml")[0] == 2
    assert Path("s.toml").read_bytes() == before


def test_a_result_of_an_older_method_is_shown_and_fails_nothing(cli, monkeypatch):
    cli(*MUSA, "--save", "s.toml", "--require", "intensity <= 0.05")
    path = Path("s.toml")
    path.write_text(path.read_text().replace("value = 0.0367", "value = 0.0377"))
    assert cli("check", "s.toml")[0] == 1
    monkeypatch.setattr(musa, "MODEL", replace(get_model("musa"), revision=99))
    for kind in ("text", "junit", "markdown"):
        status, out, _ = cli("check", "s.toml", "--format", kind)
        assert status == 0 and "recomputed by a newer method" in out
        assert "0.03779" in out and "0.03679" in out
    (record,) = strict(cli("check", "s.toml", "--json")[1])["calculations"]
    assert [found["name"] for found in record["revised"]] == ["intensity"]
