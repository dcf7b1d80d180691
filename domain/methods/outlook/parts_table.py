"""The outlook split into parts: a row for each, and a sentence on where the trouble is."""

from dataclasses import replace

from domain.core.errors import InputError
from domain.core.result import Cell, Choice, Column, Listing, Table
from domain.forecast import Parts, Split, recent_length
from domain.methods.outlook.part_rows import PartRow, rows_of
from domain.presenting.grammar import joined, listed
from domain.presenting.numbers import sure, with_range
from domain.presenting.outlook.question import Question
from domain.presenting.tables import titled

_NAMED = 3
_BARS = "▁▂▃▄▅▆"  # a taller one would touch the row above
_LEAST_TOP = 4  # bugs at the top of a trend, so that a single one does not fill it
_KEYS = (
    *("part", "recent", "forecast", "forecast_low", "forecast_high"),
    *("open_now", "open", "open_low", "open_high", "marked", "trend"),
)
_MARKED = "above forecast"


def split_of(question: Question, by: str | None) -> Split | None:
    """With none asked for, by component; or else by severity."""
    parts = Parts.of(question.forecast)
    if by is None:
        splits = map(parts.by, parts.label_columns)
        return next((split for split in splits if len(split.column.labels) > 1), None)
    if by in parts.narrowed_by:
        if any(part.column.name == by for part in question.parts):
            return split_of(question, None)
        raise InputError(f"this is about release {parts.narrowed_by[by]}: set Release to all", "by")
    if by not in parts.columns:
        raise InputError(f"this log does not give each {question.say.noun} a {by}", "by")
    return parts.by(by)


def choices(question: Question) -> dict[str, tuple[Choice, ...]]:
    """For `by` and for `part`."""
    parts, say = Parts.of(question.whole.forecast), question.say
    labels = [Choice("", "All parts")]
    for split in map(parts.by, parts.label_columns):
        column = split.column
        counts = dict(zip(column.labels, column.found.tolist(), strict=True))
        for label in split.labels:
            found = say.count(counts[label])
            labels.append(Choice(parts.typed(column.name, label), label, f"{column.name}, {found}"))
    columns = Parts.of(question.forecast).columns
    return {
        "by": tuple(Choice(name, name.capitalize()) for name in columns),
        "part": tuple(labels) if len(labels) > 1 else (),
    }


def parts_table(question: Question, split: Split, narrowed_to: str) -> Table:
    """`narrowed_to` is the input `part`, which a row adds to."""
    column, parts = split.column.name, Parts.of(question.forecast)
    rows = rows_of(question, split)
    says = _trouble(question, rows, column)
    if column != "component" and "component" in parts.columns:  # that is news in any view
        of_components = _trouble(question, rows_of(question, parts.by("component")), "component")
        says = joined(says if any(row.is_marked for row in rows) else "", of_components)

    def leads_to(row: PartRow) -> dict[str, str]:
        if column == "release":
            return {"release": row.name, "by": ""} if row.is_named else {}
        return {"part": joined(narrowed_to, parts.typed(column, row.name), by="; ")}

    listing = Listing(
        "Parts",
        caption=f"recent: {_lately(question)} · expected {question.say.within(question.horizon)}",
        leads_to=tuple(map(leads_to, rows)),
        by_way_of="bugs",
        marked=tuple(index for index, row in enumerate(rows) if row.is_marked),
        spare=("trend", "forecast", "recent") if column == "severity" else ("open", "trend"),
        says=says,
    )
    title = f"{question.say.nouns.capitalize()} by {column}"
    table = Table("parts", title, titled(*_KEYS), tuple(map(_for_programs, rows)), listing=listing)
    return replace(table, for_people=_for_people(question, table, rows, column))


def _for_programs(row: PartRow) -> tuple[Cell, ...]:
    later = row.open_later or (None, None, None)
    marked, trend = _MARKED if row.is_marked else "", " ".join(map(str, row.by_period))
    return row.name, row.by_period[-1], *row.new, row.open_now, *later, marked, trend


def _for_people(question: Question, table: Table, rows: list[PartRow], column: str) -> Table:
    say, lately = question.say, _lately(question)
    cells: list[dict[Column, Cell]] = []
    for row in rows:
        line: dict[Column, Cell] = {Column("part", column.capitalize()): row.name}
        if row.open_now is not None:
            line[Column("open_now", "Open")] = row.open_now
        line[Column("recent", "Recent")] = row.by_period[-1]
        line[Column("trend", "Trend")] = _sparkline(row.by_period)
        line[Column("forecast", "Expected", is_range=True)] = with_range(*row.new)
        if row.open_later:
            line[Column("open", "Open then", is_range=True)] = with_range(*row.open_later)
        cells.append(line)
    within = say.within(question.horizon)
    note = f"Recent: the last {lately}. Expected: new {within}, {sure(question.level)}."
    if any(row.is_marked for row in rows):
        note += ' A "!" marks more recent ones than were forecast.'
    if column == "release":
        note += " Other includes releases that are yet to begin."
    lines = tuple(tuple(line.values()) for line in cells)
    return replace(table, columns=tuple(cells[0]) if cells else (), rows=lines, note=note)


def _trouble(question: Question, rows: list[PartRow], column: str) -> str:
    """Severities are in their own order, so only a marked one is news."""
    marked = [row for row in rows if row.is_marked and row.is_named]
    others = [
        row.name
        for row in rows[:_NAMED]
        if column != "severity" and row.is_named and not row.is_marked
    ]
    if not marked:
        return f"Most trouble: {listed(others)}." if others else ""
    news = f"past their forecasts in the last {_lately(question)}"
    if len(marked) == 1:
        count = question.say.count(marked[0].by_period[-1])
        news = f"{count} in {_lately(question)}, past its forecast"
    watch = f"Watch {listed([row.name for row in marked[:_NAMED]])}: {news}."
    return joined(watch, f"Then {listed(others)}." if others else "")


def _lately(question: Question) -> str:
    history, say = question.whole.history, question.say
    length = recent_length(history)
    weeks = round(length / history.one_day / 7, 6)
    if say.calendar and weeks > 1 and weeks.is_integer():
        return f"{weeks:.0f} weeks"
    return say.length(length, 2)


def _sparkline(counts: list[int]) -> str:
    """On the part's own scale. Only none at all is the lowest bar."""
    top, steps = max(*counts, _LEAST_TOP), len(_BARS) - 1
    return "".join(_BARS[-(-count * steps // top)] for count in counts)
