"""Reports, comparisons, differences and copying."""

import os
from collections.abc import Callable
from pathlib import Path

from domain.core.contract import Progress
from domain.core.errors import Cancelled
from sessions.evaluation.assessment import Assessment, assess_one
from sessions.evaluation.outcome import PLOTS
from sessions.reports.blocks import Block, Heading
from sessions.reports.formats.as_text import render
from sessions.reports.outline import answer, findings
from sessions.reports.report_text import SUFFIXES, report
from sessions.storage import session_file
from tui.actions.context import ActionContext
from tui.actions.files import require_writing, show_differences, suggested_name
from tui.dialogs.path_prompt import PathPrompt
from tui.dialogs.questions import PageDialog, Picker, Question
from tui.views.text import Line
from tui.widgets.menu import Item

_FORMATS = {
    "html": "one page with plots, to read or print",
    "markdown": "for a wiki or a merge request",
    "text": "for a terminal or a mail",
    "csv": "for a spreadsheet",
    "json": "for a script",
}


async def write_report(context: ActionContext) -> None:
    require_writing(context)
    session = context.workspace.session
    if not session.calculations:
        raise context.refusal("There is nothing to report yet: a adds the model on view.")
    items = [Item(name, name, use) for name, use in _FORMATS.items()]
    kind: str = await context.ask(Picker("Report as", items))
    name = suggested_name(context, SUFFIXES[kind])
    await export(
        context,
        "Write the report to",
        name,
        lambda p: report(session, kind, context.evaluator(session, p)),
    )


async def export(
    context: ActionContext, title: str, name: str, make: Callable[[Progress], str]
) -> None:
    require_writing(context)
    path: Path = await context.ask(PathPrompt(title, "A name for the file.", name))
    if os.path.lexists(path):
        question = Question(
            f"Replace {path.name}?", f"{path} already exists.", {"Cancel": "c", "Overwrite it": "o"}
        )
        if await context.ask(question) == "Cancel":
            raise Cancelled
    await context.in_background(
        "Writing", lambda progress: session_file.write_export(path, make(progress))
    )
    context.show_message(f"Wrote {path}")


async def compare(context: ActionContext) -> None:
    from tui.dialogs.comparison import comparison_lines

    session, first = context.session_on_view, context.on_view
    others = [c for c in session.calculations if c is not first]
    if first is None or not others:
        raise context.refusal("Choose one of two calculations first; d duplicates one to vary.")
    others.sort(key=lambda c: c.model != first.model)
    items = [Item(c, c.name, c.model) for c in others]
    second = others[0]
    if len(others) > 1:
        second = await context.ask(Picker(f"Compare {first.name} with", items))

    def work(progress: Progress) -> list[Assessment]:
        evaluator = context.evaluator(session, progress)
        return [assess_one(evaluator, c, PLOTS) for c in (first, second)]

    pair = await context.in_background("Calculating", work)
    appearance = context.appearance

    def page(width: int, height: int) -> list[Line]:
        return comparison_lines(pair, width, height, appearance.marker, appearance.as_centre)

    await context.ask(PageDialog("Side by side", page))


async def show_changes(context: ActionContext) -> None:
    own = context.workspace.path
    text = "The older session. The one on screen is compared with it."
    path: Path = await context.ask(
        PathPrompt("What changed since", text, str(own or ""), must_exist=True)
    )

    old = await context.in_background("Opening", lambda _: session_file.load(path))
    await show_differences(context, old.session, f"Changes since {path.name}")


async def copy(context: ActionContext) -> None:
    session, calculation = context.session_on_view, context.on_view

    def work(progress: Progress) -> str:
        evaluator = context.evaluator(session, progress)
        if calculation is None:
            return report(session, "text", evaluator)
        assessment = assess_one(evaluator, calculation)
        blocks: list[Block] = [Heading(calculation.name, 2), *findings(assessment)]
        if assessment.result:
            blocks += answer(assessment.result, context.appearance.as_centre)
        return render(blocks) + "\n"

    text = await context.in_background("Calculating", work)
    context.to_clipboard(text)
    message = (
        "The text was sent to your terminal's clipboard (OSC 52). The terminal does not say "
        "whether it took it, and many do not. If pasting gives nothing, use a file."
    )
    answers = {"Close": "c"}
    if not context.workspace.read_only:
        answers["Write it to a file"] = "f"
    if await context.ask(Question("Sent, but not confirmed", message, answers)) != "Close":
        await export(context, "Write the text to", "result.txt", lambda _: text)
