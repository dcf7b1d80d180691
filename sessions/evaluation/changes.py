"""What changed between two sessions: in inputs, in data and in results."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import zip_longest
from zlib import crc32

from domain.core.value import Value
from domain.presenting.figure_text import headline, with_unit
from sessions.document.data_filter import in_words
from sessions.document.data_set import DataSet
from sessions.document.data_warnings import doubts_of
from sessions.document.file_keys import DATA_KEYS, KeyForm, names
from sessions.document.session import Calculation, Session
from sessions.evaluation.assessment import Assessment, agrees, as_saved, assess_one, told_apart
from sessions.evaluation.evaluator import Evaluator
from sessions.safe_text import one_line

_MOST_ROWS = 5


@dataclass(frozen=True)
class Change:
    """`old` is `None` for what was added, `new` for what was removed."""

    place: str
    what: str
    old: str | None
    new: str | None

    def __str__(self) -> str:
        if self.old is None:
            return f"{self.what}: added {self.new}"
        if self.new is None:
            return f"{self.what}: removed {self.old}"
        return f"{self.what}: {self.old} -> {self.new}"


def changes(old: Evaluator, new: Evaluator) -> tuple[Change, ...]:
    """Results are recalculated on both sides, so a change shows in all that depend on it."""
    before = old.session
    after = new.session
    found = [
        *_between("Session", _settings(before), _settings(after)),
        *_between("Variables", before.variables, after.variables),
    ]
    for name in dict.fromkeys(d.name for d in (*before.data_sets, *after.data_sets)):
        found += _data_changes(f"Data {name}", before.data_set(name), after.data_set(name))
    pairs = _paired(before, after)
    for left, right in pairs:
        if left and right:
            found += _calculation_changes(assess_one(old, left), assess_one(new, right))
        elif left:
            found.append(Change(left.name, "calculation", _summary(assess_one(old, left)), None))
        elif right:
            found.append(Change(right.name, "calculation", None, _summary(assess_one(new, right))))
    kept = [(left, right) for left, right in pairs if left and right]
    old_order = sorted(kept, key=lambda pair: before.calculations.index(pair[0]))
    if kept != old_order:
        was = ", ".join(right.name for _, right in old_order)
        now = ", ".join(right.name for _, right in kept)
        found.append(Change("Session", "order", was, now))
    return tuple(found)


def as_text(found: tuple[Change, ...]) -> str:
    lines = []
    for place in dict.fromkeys(change.place for change in found):
        lines.append(one_line(place))
        lines += [f"  {one_line(str(change))}" for change in found if change.place == place]
    return "\n".join(lines) or "No differences."


def _settings(session: Session) -> dict[str, str]:
    known = {"title": session.title, "notes": session.notes, "time unit": session.time_unit}
    return known | {key: str(value) for key, value in session.extra.items()}


def _between(place: str, old: Mapping[str, str], new: Mapping[str, str]) -> Iterator[Change]:
    for key in {**old, **new}:
        before = old.get(key) or None
        after = new.get(key) or None
        if before != after:
            yield Change(place, key, before, after)


def _paired(old: Session, new: Session) -> list[tuple[Calculation | None, Calculation | None]]:
    """By name; one that went and one that came with the same inputs are one, renamed."""
    gone = [c for c in old.calculations if new.calculation(c.name) is None]
    pairs: list[tuple[Calculation | None, Calculation | None]] = []
    for right in new.calculations:
        left = old.calculation(right.name)
        if left is None:
            alike = [c for c in gone if (c.model, c.inputs) == (right.model, right.inputs)]
            if alike:
                left = alike[0]
                gone.remove(left)
        pairs.append((left, right))
    return [*pairs, *((left, None) for left in gone)]


def _data_changes(place: str, old: DataSet | None, new: DataSet | None) -> Iterator[Change]:
    if old is None or new is None:
        before = old.describe() if old else None
        after = new.describe() if new else None
        yield Change(place, "data set", before, after)
        return
    if replace(old, source=new.source, folder=new.folder) == old:  # the same file, spelt otherwise
        old = replace(old, source=new.source)
    yield from _between(place, _data_facts(old), _data_facts(new))
    rows = enumerate(zip_longest(old.lines, new.lines), 1)
    differing = [Change(place, f"row {row}", *pair) for row, pair in rows if pair[0] != pair[1]]
    yield from differing[:_MOST_ROWS]
    if len(differing) > _MOST_ROWS:
        more = len(differing) - _MOST_ROWS
        yield Change(place, f"{more} more rows", f"{len(old.lines)} in all", str(len(new.lines)))


def _data_facts(data_set: DataSet) -> dict[str, str]:
    plain = [
        name for name in names(DATA_KEYS, KeyForm.TEXT) if name not in ("name", "type_warning")
    ]
    return {
        "contents": data_set.describe(),
        **{name.replace("_", " "): getattr(data_set, name) for name in plain},
        "doubts": "\n".join(doubts_of(data_set)),
        "columns": ", ".join((*data_set.columns, *data_set.efforts)),
        "filter": in_words(data_set.only),
        "single bugs": _checksum(data_set.bugs),
        "outcomes of each test": _checksum(data_set.outcomes),
        **{f"release {name}": day for name, day in data_set.release_dates.items()},
    }


def _checksum(part: object) -> str:
    if not part:
        return ""
    return f"checksum {crc32(repr(part).encode()):08x}"


def _calculation_changes(old: Assessment, new: Assessment) -> Iterator[Change]:
    place = new.calculation.name
    yield from _between(place, _facts(old), _facts(new))
    if old.result is None or new.result is None:
        yield from _between(place, {"result": _outcome(old)}, {"result": _outcome(new)})
        return
    before = {value.name: value for value in old.result.headlines}
    after = {value.name: value for value in new.result.headlines}
    for name in before | after:
        what = f"result {name}"
        if name not in after:
            yield Change(place, what, with_unit(before[name]), None)
        elif name not in before:
            yield Change(place, what, None, with_unit(after[name]))
        else:
            yield from _figure_change(place, what, before[name], after[name])
    # Where a file's saved figure is not what its inputs give, the reader should know.
    for change in _between(place, _stale_figures(old), _stale_figures(new)):
        yield replace(change, old=change.old or "as calculated", new=change.new or "as calculated")


def _figure_change(place: str, what: str, old: Value, new: Value) -> Iterator[Change]:
    if agrees(as_saved(old), new) and agrees(as_saved(new), old):
        return
    before, after = with_unit(old), with_unit(new)
    if before == after:
        before, after = told_apart(as_saved(old), as_saved(new))
    yield Change(place, what, before, after)


def _stale_figures(assessment: Assessment) -> dict[str, str]:
    return {f"saved {d.name}": d.saved for d in (*assessment.differences, *assessment.revised)}


def _facts(assessment: Assessment) -> dict[str, str]:
    c = assessment.calculation
    status = assessment.verdict.status.value if assessment.verdict else ""
    return {
        "name": c.name,
        "model": c.model,
        "data": c.data,
        **{f"input {name}": text for name, text in c.inputs.items()},
        "time unit": c.time_unit,
        "basis": c.basis,
        "doubts": c.doubts,
        "notes": c.notes,
        "requirement": c.requirement,
        "verdict": status,
        **{key: str(value) for key, value in c.extra.items()},
    }


def _summary(assessment: Assessment) -> str:
    return f"{assessment.calculation.model}: {_outcome(assessment)}"


def _outcome(assessment: Assessment) -> str:
    if assessment.result:
        return headline(assessment.result)
    return f"no result ({assessment.outcome.errors[0]})"
