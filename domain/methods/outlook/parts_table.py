"""The outlook split into parts: a row for each, and a sentence on where the trouble is."""

from dataclasses import dataclass, replace

from domain.core.errors import InputError
from domain.core.result import Cell, Choice, Column, Listing, Table
from domain.forecast import Part, Parts, Split, recent_length
from domain.numerics.arrays import Floats
from domain.presenting.grammar import joined, listed
from domain.presenting.numbers import sure, whole, with_range
from domain.presenting.outlook.question import Question
from domain.presenting.tables import titled

_NAMED = 3
_BARS = "▁▂▃▄▅▆▇█"
_LEAST_TOP = 4  # bugs at the top of a trend, so that a single one does not fill it
_KEYS = (
    *("part", "recent", "forecast", "forecast_low", "forecast_high"),
    *("open_now", "open", "open_low", "open_high", "marked", "trend"),
)
_MARKED = "above forecast"

Counts = tuple[int, int, int]  # the median, the low end and the high end


@dataclass(frozen=True)
class _Row:
    part: Part
    new: Counts
    open_now: int | None
    open_later: Counts | None

    @property
    def is_marked(self) -> bool:
        return self.part.passed_bound is not None


def split_of(question: Question, by: str | None) -> Split | None:
    """With none asked for, by component; or else by severity."""
    parts = Parts.of(question.forecast)
    if by is None:
        splits = (parts.by(name) for name in parts.columns if name != "release")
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
    for split in (parts.by(name) for name in parts.columns if name != "release"):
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
    rows = _ranked(question, split)
    says = _trouble(question, rows, column)
    if column != "component" and "component" in parts.columns:  # that is news in any view
        of_components = _trouble(question, _ranked(question, parts.by("component")), "component")
        says = joined(says if any(row.is_marked for row in rows) else "", of_components)
    rows += [_row(question, part) for part in split.rest]
    labels = (parts.typed(column, row.part.name) for row in rows)
    listing = Listing(
        "Parts",
        leads_to=tuple({"part": joined(narrowed_to, label, by="; ")} for label in labels),
        by_way_of="bugs",
        marked=tuple(index for index, row in enumerate(rows) if row.is_marked),
        spare=("trend", "forecast") if column == "severity" else ("open", "trend"),
        says=says,
    )
    title = f"{question.say.nouns.capitalize()} by {column}"
    table = Table("parts", title, titled(*_KEYS), tuple(map(_for_programs, rows)), listing=listing)
    return replace(table, for_people=_for_people(question, table, rows, column))


def _ranked(question: Question, split: Split) -> list[_Row]:
    """The marked first, and then by their open and expected bugs. Severities keep their order."""
    rows = [_row(question, part) for part in split.named]
    if split.column.name == "severity":
        return sorted(rows, key=lambda row: split.labels.index(row.part.name))
    return sorted(rows, key=lambda row: (not row.is_marked, -row.new[0] - (row.open_now or 0)))


def _row(question: Question, part: Part) -> _Row:
    def counts(samples: Floats) -> Counts:
        low, middle, high = map(round, question.interval(samples))
        return middle, low, high

    question.context.progress(0.25, "Splitting into parts")
    new, backlog = counts(part.paths.failures(question.horizon)), part.backlog
    if backlog is None:
        return _Row(part, new, None, None)
    return _Row(part, new, backlog.now, counts(backlog.at(question.horizon)))


def _for_programs(row: _Row) -> tuple[Cell, ...]:
    part, later = row.part, row.open_later or (None, None, None)
    marked, trend = _MARKED if row.is_marked else "", " ".join(map(str, part.by_period))
    return part.name, part.recent, *row.new, row.open_now, *later, marked, trend


def _for_people(question: Question, table: Table, rows: list[_Row], column: str) -> Table:
    say, lately = question.say, _lately(question)
    cells: list[dict[Column, Cell]] = []
    for row in rows:
        line: dict[Column, Cell] = {Column("part", column.capitalize()): row.part.name}
        if row.open_now is not None:
            line[Column("open_now", "Open")] = row.open_now
        line[Column("recent", "Recent")] = row.part.recent
        line[Column("trend", "Trend")] = _sparkline(row.part.by_period)
        line[Column("forecast", "Expected", is_range=True)] = with_range(*row.new)
        if row.open_later:
            line[Column("open", "Open then", is_range=True)] = with_range(*row.open_later)
        cells.append(line)
    within = say.within(question.horizon)
    note = f"Recent: the last {lately}. Expected: new {within}, {sure(question.level)}."
    if any(row.is_marked for row in rows):
        note += " ! More came than its own forecast allowed."
    if column == "release":
        note += " These are shares of the whole log: the board has each release's own outlook."
    lines = tuple(tuple(line.values()) for line in cells)
    return replace(table, columns=tuple(cells[0]) if cells else (), rows=lines, note=note)


def _trouble(question: Question, rows: list[_Row], column: str) -> str:
    """Severities are in their own order, so only a marked one is news."""
    say, marked = question.say, [row for row in rows if row.is_marked]
    others = [
        row.part.name
        for row in rows[:_NAMED]
        if column != "severity" and not row.is_marked and (row.new[0] or row.open_now)
    ]
    if marked:
        names, part = listed([row.part.name for row in marked[:_NAMED]]), marked[0].part
        news = f"more {say.nouns} than forecast in the last {_lately(question)}"
        if len(marked) == 1:
            count = f"{say.count(part.recent)} in {_lately(question)}"
            news = f"{count}, forecast at most {whole(part.passed_bound or 0)}"
        return joined(f"Watch {names}: {news}.", f"Then {listed(others)}." if others else "")
    return f"Most trouble: {listed(others)}." if others else ""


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
