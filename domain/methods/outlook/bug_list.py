"""The bugs of a part or a release, one by one."""

import math

from domain.core.data import by_gravity
from domain.core.result import Cell, Column, Listing, Table
from domain.presenting.grammar import joined
from domain.presenting.numbers import whole
from domain.presenting.outlook.question import Question

_MOST_CLOSED = 50


def bug_list(question: Question) -> Table:
    """Those that are open, the gravest and then the oldest first; and the latest of the others."""
    history, say = question.history, question.say
    bugs = history.bugs
    assert bugs is not None
    own = history.release.rows.tolist() if history.release else range(bugs.failures)
    closed = bugs.closed or (-math.inf,) * bugs.failures
    waiting = [row for row in own if closed[row] > history.now]
    if severities := bugs.severities:
        ranks = {label: rank for rank, label in enumerate(by_gravity(set(severities)))}
        waiting.sort(key=lambda row: ranks[severities[row]])
    others = [row for row in reversed(own) if closed[row] <= history.now]
    rows = waiting + others[:_MOST_CLOSED]

    columns: dict[Column, list[Cell]] = {}
    if bugs.keys:
        columns[Column("key", "Key")] = [bugs.keys[row] for row in rows]
    else:
        columns[Column("found", "Found")] = [say.cell(bugs.times[row]) for row in rows]
    ages = [history.now - bugs.times[row] for row in rows]
    age = Column("age", f"Age, {question.context.unit}")
    columns[age] = [int(one) if say.calendar and history.one_day >= 1 else one for one in ages]
    if bugs.severities:
        columns[Column("severity", "Severity")] = [bugs.severities[row] for row in rows]
    if bugs.components and len(set(bugs.components)) > 1:
        columns[Column("component", "Component")] = [bugs.components[row] for row in rows]
    if bugs.titles:  # a reader keeps those of the open bugs
        marks = [""] * len(waiting) + ["(closed)" * bool(bugs.closed)] * (len(rows) - len(waiting))
        titles = (bugs.titles[row] for row in rows)
        columns[Column("title", "Title")] = list(map(joined, marks, titles))
    elif bugs.closed:
        columns[Column("state", "State")] = [
            "open" if closed[row] > history.now else "closed" for row in rows
        ]

    shown = f"the latest {whole(len(rows) - len(waiting))} of {whole(len(others))}"
    if len(others) <= _MOST_CLOSED:
        shown = whole(len(others))
    title = f"{question.about}: {shown} {say.nouns}"
    if bugs.closed:
        title = f"{question.about}: {whole(len(waiting))} open, and {shown} closed"
    listing = Listing(say.nouns.capitalize(), spare=("component",))
    lines = tuple(zip(*columns.values(), strict=True))
    return Table("bugs", title, tuple(columns), lines, listing=listing)
