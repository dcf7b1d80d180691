"""Checks for people: lines for a terminal or a CI log, and Markdown for a merge request."""

from collections.abc import Iterator, Sequence

from sessions.reports.blocks import Block, Callout, Heading, Paragraph
from sessions.reports.checks.session_check import SessionCheck, remarks
from sessions.reports.formats.as_markdown import markdown
from sessions.safe_text import one_line


def check_lines(check: SessionCheck) -> Iterator[str]:
    for assessment in check.assessments:
        status = "ok  " if assessment.passes else "FAIL"
        yield f"{status}  {one_line(assessment.calculation.name)}"
        yield from (f"      {remark}" for remark in remarks(assessment))
    yield from (f"FAIL  {one_line(objection)}" for objection in check.objections)
    status = "passed" if check.passed else "FAILED"
    yield f"{one_line(check.path)}: {status}; {check.tally}"


def check_markdown(checks: Sequence[SessionCheck]) -> str:
    return markdown(block for check in checks for block in _blocks(check))


def _blocks(check: SessionCheck) -> Iterator[Block]:
    status = "Passed" if check.passed else "FAILED"
    yield Heading(f"{status}: {check.path}", 2)
    yield Paragraph(check.error or f"{check.tally}.")
    yield from (Callout("FAIL", "bad", objection) for objection in check.objections)
    for assessment in sorted(check.assessments, key=lambda assessment: assessment.passes):
        lines = remarks(assessment)
        if assessment.result:
            lines = [*assessment.result.summary[:1], *lines]
        if assessment.passes:
            yield Callout("ok", "good", assessment.calculation.name, lines)
        else:
            yield Callout("FAIL", "bad", assessment.calculation.name, lines)
