"""Change how a data set is counted: its filter, span, unit, periods, columns and warnings."""

from dataclasses import replace

from domain.core.data import FailureTimes
from domain.core.errors import DataError
from domain.core.timescale import Measure, Timescale, known_unit
from domain.inputs.typed_times import read_time
from domain.intervals.expressions.literals import read_range
from sessions.document import data_warnings, edits
from sessions.document.data_filter import label_counts
from sessions.document.data_set import DataSet, table_of, unfiltered
from sessions.document.data_units import data_set_in
from sessions.document.rows.cells import join_row, split_row
from sessions.document.rows.typed_table import FURTHER_COLUMNS
from tui.actions.context import ActionContext
from tui.dialogs.check_list import CheckList
from tui.dialogs.questions import Picker, Prompt, Question
from tui.views.reader_words import with_fields
from tui.widgets.menu import Item

_EFFORT = "effort"
_COLUMN_MEANINGS = {
    "closed": "when each was closed",
    "release": "the release that each affects",
    "type": "bug, task and so on",
    "severity": "how grave each is",
    "component": "the part of the product that each is in",
    "resolution": "fixed, duplicate and so on",
    "key": "its name in the tracker",
    "title": "what each is about",
    "fixed": "how many were fixed in each period",
    _EFFORT: "test hours, coverage or another number",
}


def put(context: ActionContext, data_set: DataSet, action: str) -> None:
    context.workspace.change(edits.put_data_set(context.workspace.session, data_set), action)
    context.changed()


async def choose_labels(context: ActionContext, data_set: DataSet, column: str) -> None:
    counts = label_counts(unfiltered(data_set), column)
    every = tuple(label for label, _ in counts)
    title = "Which types count?" if column == "type" else "Which severities count?"
    chosen = await context.ask(CheckList(title, counts, data_set.only.get(column, every)))
    only = {**data_set.only, column: chosen}
    # Ticking every type is an answer too, where the reader warned that they are mixed.
    if chosen == every and not (column == "type" and data_set.type_warning):
        del only[column]
    changed = replace(data_set, only=only)
    count = sum(n for _, n in label_counts(changed.data, column))
    put(context, changed, f"filter by {column}")
    total = sum(n for _, n in counts)
    context.show_message(f"{count:,} of {total:,} count. The others stay in the table.")


async def accept_warnings(context: ActionContext, data_set: DataSet) -> None:
    keep, accept = "Not yet", "Accept it: I have checked the data"
    for warning in data_warnings.open_doubts(data_set):
        text = f"{with_fields(warning)}\n\nAccepted, it stays on view but lets requirements be met."
        question = Question("Accept this warning?", text, {keep: "n", accept: "a"})
        if await context.ask(question) == accept:
            data_set = data_warnings.accepting(data_set, [*data_set.accepted.split("\n"), warning])
            put(context, data_set, "accept a warning")
            context.show_message("The warning is accepted; u undoes this.")


async def take_back_warnings(context: ActionContext, data_set: DataSet) -> None:
    put(context, replace(data_set, accepted=""), "take back the accepted warnings")
    context.show_message("The warnings hold requirements back again.")


async def group(context: ActionContext, data_set: DataSet) -> None:
    data = unfiltered(data_set)
    log = data.bugs if data.kind == "counts" else data
    assert isinstance(log, FailureTimes)

    def grouped(text: str) -> DataSet:
        scale = Timescale(data_set.time_unit, log.calendar)
        period = read_time(text, Measure.DURATION, scale) or read_range(text)
        if period is None or float(period.lo) != float(period.hi):
            raise DataError("type the length of one period, such as 10 or 1 week")
        name = edits.free_name(f"{data_set.name} per {text}", context.workspace.session.data_sets)
        # Its warnings hold for the counts too. A refresh would undo the grouping.
        new = replace(data_set, name=name, source="", options={})
        new = replace(new, notes=f"Grouped from {data_set.name}.")
        return replace(new.holding(log.grouped(float(period.lo))), only=data_set.only)

    question = f"The length of a period. The log holds {data_set.describe()}."
    counts = grouped(await context.ask(Prompt("Group into periods", question, "", grouped)))
    put(context, counts, "group into periods")
    context.show_message(f"Added {counts.name}. Choose it in a calculation's Data field.")


async def set_end(context: ActionContext, data_set: DataSet) -> None:
    when = "The last day observed, as 2027-03-31" if table_of(data_set).is_dated else "A time"
    text = f"{when}. Blank means the last failure."
    prompt = Prompt(
        "End of observation", text, data_set.end, lambda end: replace(data_set, end=end).data
    )
    put(context, replace(data_set, end=await context.ask(prompt)), "set the end")


async def set_start(context: ActionContext, data_set: DataSet) -> None:
    def starting(text: str) -> DataSet:
        if not (table_of(data_set).is_dated or known_unit(data_set.time_unit)):
            raise DataError("set the time unit first, to one such as hours or days")
        bugs = data_set.bugs
        if bugs:
            bugs = replace(bugs, start=text)
        dated = replace(data_set, start=text, bugs=bugs)
        return replace(dated.holding(unfiltered(dated)), only=data_set.only)

    text = "The day on which observation began, as 2027-03-01. Times are shown as dates from it."
    start = await context.ask(Prompt("Start of observation", text, data_set.start, starting))
    put(context, starting(start), "set the start")


async def set_unit(context: ActionContext, data_set: DataSet) -> None:
    is_dated = table_of(data_set).is_dated
    text = "What the times are in, such as hours. Nothing is converted."
    if is_dated:
        text = "What the dates are counted in: hours, days, weeks or months."
    unit = await context.ask(
        Prompt("Time unit", text, data_set.time_unit, lambda unit: data_set_in(data_set, unit))
    )
    changed = data_set_in(data_set, unit)
    put(context, changed, "set the time unit")
    if is_dated and changed.time_unit != data_set.time_unit:
        context.show_message(
            f"An input that is a bare number is in {changed.time_unit} too.", "warning"
        )


def free_columns(data_set: DataSet) -> list[str]:
    further = FURTHER_COLUMNS.get(data_set.kind, ())
    free = [column for column in further if column not in data_set.columns]
    if "fixed" in further:
        free.append(_EFFORT)
    return free


async def add_column(context: ActionContext, data_set: DataSet) -> None:
    def check(name: str) -> None:
        if not name or name in data_set.efforts:
            raise DataError("the column needs a name of its own")

    items = [Item(x, x.capitalize(), _COLUMN_MEANINGS[x]) for x in free_columns(data_set)]
    column: str = await context.ask(Picker("Add a column", items))
    width = len(table_of(data_set).titles)
    if column == _EFFORT:
        name = await context.ask(Prompt("Add a column", "Its name, such as Test hours.", "", check))
        changed = replace(data_set, efforts=(*data_set.efforts, name))
        at = width
    else:
        changed = replace(data_set, columns=(*data_set.columns, column))
        at = width - len(data_set.efforts)
    rows = (split_row(line, width) for line in data_set.lines)
    text = "".join(join_row([*cells[:at], "", *cells[at:]]) + "\n" for cells in rows)
    put(context, replace(changed, rows=text), "add a column")
    context.show_message("Added the column: e edits the table.")
