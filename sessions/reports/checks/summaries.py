"""Checks for people: lines for a terminal or a CI log, and Markdown for a merge request."""

from collections.abc import Iterator, Sequence

from sessions.reports.blocks import Block, Callout, Heading, Paragraph
from sessions.reports.checks.session_check import SessionCheck, remarks
from sessions.reports.formats.as_markdown import markdown
from sessions.safe_text import one_line


def check_lines(check: SessionCheck) -> Iterator[str]:
    for assessment in check.assessments:
        yield f"{'ok  ' if assessment.passes else 'FAIL'}  {one_line(assessment.calculation.name)}"
        yield from (f"      {remark}" for remark in remarks(assessment))
    yield from (f"FAIL  {one_line(objection)}" for objection in check.objections)
    yield f"{one_line(check.path)}: {'passed' if check.passed else 'FAILED'}; {check.tally}"


def check_markdown(checks: Sequence[SessionCheck]) -> str:
    return markdown(block for check in checks for block in _blocks(check))


def _blocks(check: SessionCheck) -> Iterator[Block]:
    yield Heading(f"{'Passed' if check.passed else 'FAILED'}: {check.path}", 2)
    yield Paragraph(check.error or f"{check.tally}.")
    yield from (Callout("FAIL", "bad", objection) for objection in check.objections)
    for assessment in sorted(check.assessments, key=lambda assessment: assessment.passes):
        result, name = assessment.result, assessment.calculation.name
        lines = [*(result.summary[:1] if result else ()), *remarks(assessment)]
        good = assessment.passes
        yield Callout("ok" if good else "FAIL", "good" if good else "bad", name, lines)
