"""Checks as JUnit XML: a suite for each session, and a case for each calculation."""

import re
from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from sessions.evaluation.assessment import Assessment
from sessions.evaluation.verdict import Status
from sessions.reports.checks.session_check import SessionCheck, remarks
from sessions.reports.outline import faults, findings
from sessions.safe_text import inert

_NOT_XML = re.compile("[\ufffe\uffff]")  # all that `inert` leaves of what XML 1.0 forbids


def check_junit(checks: Sequence[SessionCheck]) -> str:
    root = Element("testsuites", name="faultcast")
    for check in checks:
        suite = SubElement(root, "testsuite", name=_text(check.path))
        if check.error:
            _outcome(_case(suite, "The session can be read"), "error", "unreadable", [check.error])
        if check.objections:
            _outcome(_case(suite, "The session is whole"), "failure", "session", check.objections)
        for assessment in check.assessments:
            _calculation(_case(suite, assessment.calculation.name), assessment)
        _count(suite)
    _count(root)
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, "unicode")}\n'


def _case(suite: Element, name: str) -> Element:
    return SubElement(suite, "testcase", classname=suite.attrib["name"], name=_text(name), time="0")


def _calculation(case: Element, assessment: Assessment) -> None:
    result = assessment.result
    verdict = assessment.verdict
    if result is None:
        _outcome(case, "error", "no result", [fault.text for fault in faults(assessment)])
    elif verdict and verdict.status is not Status.MET:  # undecided is no pass
        _outcome(case, "failure", verdict.status, [item.text for item in findings(assessment)])
    elif assessment.differences:
        _outcome(case, "failure", "differs", [fault.text for fault in faults(assessment)])
    if result:
        lines = [*result.summary, *remarks(assessment)]
        if lines:
            SubElement(case, "system-out").text = _text("\n".join(lines))


def _outcome(case: Element, tag: str, kind: str, lines: Sequence[str]) -> None:
    outcome = SubElement(case, tag, type=kind, message=_text(lines[0]))
    outcome.text = _text("\n".join(lines))


def _count(element: Element) -> None:
    for name, tag in (("tests", "testcase"), ("failures", "failure"), ("errors", "error")):
        element.set(name, str(len(list(element.iter(tag)))))
    element.set("time", "0")


def _text(text: str) -> str:
    return _NOT_XML.sub("\ufffd", inert(text))
