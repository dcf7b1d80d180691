"""Reports, comparisons, differences and copying."""

import os
from collections.abc import Callable
from pathlib import Path

from domain.contract import Progress
from domain.errors import Cancelled
from sessions.evaluation.assessment import Assessment, assess_one
from sessions.evaluation.changes import as_text, changes
from sessions.evaluation.outcome import PLOTS
from sessions.reports.formats.as_text import render
from sessions.reports.outline import Heading, answer, findings
from sessions.reports.report_text import SUFFIXES, report
from sessions.storage import session_file
from tui.actions.files import evaluator_for, require_writing, suggested_name
from tui.dialogs.path_prompt import PathPrompt
from tui.dialogs.questions import PageDialog, Picker, Question
from tui.views.text import Line, wrapped
from tui.widgets.menu import Item
from tui.workbench.screen import Workbench

_FORMATS = {
    "html": "one page with plots, to read or print",
    "markdown": "for a wiki or a merge request",
    "text": "for a terminal or a mail",
    "csv": "for a spreadsheet",
    "json": "for a script",
}


async def write_report(bench: Workbench) -> None:
    require_writing(bench)
    session = bench.workspace.session
    if not session.calculations:
        raise bench.refusal("There is nothing to report yet: a adds the model on view.")
    items = [Item(name, name, use) for name, use in _FORMATS.items()]
    kind: str = await bench.runner.ask(Picker("Report as", items))
    name = suggested_name(bench, SUFFIXES[kind])
    await export(
        bench,
        "Write the report to",
        name,
        lambda p: report(session, kind, evaluator_for(bench, session, p)),
    )


async def export(bench: Workbench, title: str, name: str, make: Callable[[Progress], str]) -> None:
    require_writing(bench)
    path: Path = await bench.runner.ask(PathPrompt(title, "A name for the file.", name))
    if os.path.lexists(path):
        question = Question(
            f"Replace {path.name}?", f"{path} already exists.", {"Cancel": "c", "Overwrite it": "o"}
        )
        if await bench.runner.ask(question) == "Cancel":
            raise Cancelled
    await bench.runner.working(
        "Writing", lambda progress: session_file.write_export(path, make(progress))
    )
    bench.say(f"Wrote {path}")


async def compare(bench: Workbench) -> None:
    from tui.views.comparison import comparison_lines

    view = bench.view
    session, first = view.session, view.calculation
    others = [c for c in session.calculations if c is not first]
    if first is None or not others:
        raise bench.refusal("Choose one of two calculations first; d duplicates one to vary.")
    others.sort(key=lambda c: c.model != first.model)
    items = [Item(c, c.name, c.model) for c in others]
    second = (
        await bench.runner.ask(Picker(f"Compare {first.name} with", items))
        if items[1:]
        else others[0]
    )

    def work(progress: Progress) -> list[Assessment]:
        evaluator = evaluator_for(bench, session, progress)
        return [assess_one(evaluator, c, PLOTS) for c in (first, second)]

    pair = await bench.runner.working("Calculating", work)
    await bench.runner.ask(
        PageDialog(
            "Side by side", lambda w, h: comparison_lines(pair, w, h, view.marker, view.as_centre)
        )
    )


async def show_changes(bench: Workbench) -> None:
    session, own = bench.workspace.session, bench.workspace.path
    text = "The older session. The one on screen is compared with it."
    path: Path = await bench.runner.ask(
        PathPrompt("What changed since", text, str(own or ""), True)
    )

    def work(progress: Progress) -> str:
        old = evaluator_for(bench, session_file.load(path).session, progress)
        return as_text(changes(old, evaluator_for(bench, session, progress)))

    found = await bench.runner.working("Comparing", work)

    def lines(width: int, height: int) -> list[Line]:
        return [
            line
            for row in found.split("\n")
            for line in (
                wrapped(row.strip(), width, "", "    ", "  ")
                if row.startswith(" ")
                else wrapped(row, width, "figure")
            )
        ]

    await bench.runner.ask(PageDialog(f"Changes since {path.name}", lines))


async def copy(bench: Workbench) -> None:
    session, calculation = bench.view.session, bench.view.calculation

    def work(progress: Progress) -> str:
        evaluator = evaluator_for(bench, session, progress)
        if calculation is None:
            return report(session, "text", evaluator)
        assessment = assess_one(evaluator, calculation)
        blocks = answer(assessment.result, bench.view.as_centre) if assessment.result else ()
        return render([Heading(calculation.name, 2), *findings(assessment), *blocks]) + "\n"

    text = await bench.runner.working("Calculating", work)
    bench.app.copy_to_clipboard(text)
    message = (
        "The text was sent to your terminal's clipboard (OSC 52). The terminal does not say "
        "whether it took it, and many do not. If pasting gives nothing, use a file."
    )
    answers = {"Close": "c"} | ({} if bench.workspace.read_only else {"Write it to a file": "f"})
    if await bench.runner.ask(Question("Sent, but not confirmed", message, answers)) != "Close":
        await export(bench, "Write the text to", "result.txt", lambda _: text)
