"""A forecast's parts: which it has, which one a label names, and which are worth a row."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from domain.core.data import LABELS, by_gravity, is_unrated
from domain.core.errors import InputError, suggestion
from domain.forecast.forecast import Forecast
from domain.forecast.parts.column import LabelColumn, recent_length
from domain.forecast.parts.part import Part
from domain.inputs.shared import PART_COLUMNS
from domain.numerics.arrays import Floats
from domain.numerics.sampling import sample_median

NONE, OTHER = "(none)", "other"

_MOST_ROWS, _LEAST_ROWS = 15, 5  # with a name of their own
_SMALL = 0.01  # of the open and the expected bugs
_PERIODS_AHEAD = 3  # that "expected" means in choosing the rows, whatever the horizon
_LISTED = 8


class Split:
    """By one column."""

    def __init__(self, whole: Forecast, name: str) -> None:
        # Where the whole is a part too, this is the same split without that narrowing.
        self._wider: Split | None = (
            Parts.of(whole.whole).by(name) if isinstance(whole, Part) else None
        )
        known = self._wider.column.labels if self._wider else ()
        self._whole = whole
        self.column: LabelColumn = LabelColumn(whole.history, name, known)
        self._parts: dict[int, Part] = {}

    @cached_property
    def labels(self) -> list[str]:
        """Severities in their order of gravity, and others by their share of the bugs to come."""
        column = self.column
        labels = [column.labels[place] for place in np.argsort(-column.shares.means, kind="stable")]
        if column.name == "severity":
            labels = by_gravity(labels)
        return list(filter(None, labels))

    def part(self, label: str) -> Part | None:
        place = self.column.place(label)
        if place is None and label.casefold() == NONE:
            place = self.column.place("")
        return None if place is None else self._part_at(place)

    def like(self, other: Part) -> Part:
        """With the labels of a part of another forecast of the same log."""
        return self._with_places(other.places, other.name)

    @cached_property
    def unlabelled(self) -> Part | None:
        """The bugs that may belong to any part."""
        column = self.column
        places = [place for place, label in enumerate(column.labels) if is_unrated(label)]
        return self._with_places(places, NONE) if places else None

    @cached_property
    def named(self) -> list[Part]:
        """Those that get a row of their own."""
        column, trouble = self.column, self._trouble
        places = [place for place in np.argsort(-trouble, kind="stable") if column.labels[place]]
        kept = places[:_MOST_ROWS]
        if column.name != "severity":
            small = max(_SMALL * trouble.sum(), 1)
            large = [place for place in kept[_LEAST_ROWS:] if trouble[place] >= small]
            kept = [place for place in kept[:_LEAST_ROWS] if column.found[place]] + large
        if len(kept) == len(places) - 1:  # "other" would only hide a name
            kept = places
        risen = (place for place in places if column.has_risen[place] and place not in kept)
        kept += [place for place in risen if self._part_at(place).is_marked]
        return [self._part_at(place) for place in kept]

    @cached_property
    def other(self) -> Part | None:
        """The small ones together."""
        column, named = self.column, {part.places[0] for part in self.named}
        places = [at for at, label in enumerate(column.labels) if label and at not in named]
        if not places:
            return None
        name = OTHER if column.place(OTHER) is None else "all the others"
        return self._made(places, name)

    @property
    def rest(self) -> list[Part]:
        """The rows after those with a name: the small parts, and the bugs with no label."""
        rest = (self.other, self.part(NONE))
        return [part for part in rest if part and part not in self.named]

    @cached_property
    def _trouble(self) -> Floats:
        horizon = _PERIODS_AHEAD * recent_length(self._whole.history)
        expected = sample_median(self._whole.paths.expected(horizon))
        return np.asarray(self.column.open_now + expected * self.column.shares.means)

    def _with_places(self, places: list[int], name: str) -> Part:
        return self._part_at(places[0]) if len(places) == 1 else self._made(places, name)

    def _made(self, places: list[int], name: str) -> Part:
        """The blockers of one component must not come out as more than all the blockers."""
        wider = self._wider._with_places(places, name) if self._wider else None
        return Part(self._whole, self.column, places, name, wider)

    def _part_at(self, place: int) -> Part:
        place = int(place)
        if place not in self._parts:
            name = self.column.labels[place] or NONE
            self._parts[place] = self._made([place], name)
        return self._parts[place]


class Parts:
    """All the ways to split one forecast."""

    def __init__(self, whole: Forecast) -> None:
        self._whole = whole
        self._splits: dict[str, Split] = {}

    @staticmethod
    def of(whole: Forecast) -> Parts:
        return whole.memo.get(("parts",), lambda: Parts(whole))

    @cached_property
    def columns(self) -> list[str]:
        """Those that it can be split by. One that it is already narrowed by is not among them."""
        whole = self._whole
        if isinstance(whole, Part):
            return [name for name in Parts.of(whole.whole).columns if name != whole.column.name]
        history = whole.history
        bugs = history.bugs
        if bugs is None or bugs.failures != history.whole.failures:
            return []
        names = [name for name in PART_COLUMNS if any(getattr(bugs, LABELS[name]) or ())]
        return [name for name in names if name not in self.narrowed_by]

    @property
    def label_columns(self) -> list[str]:
        """Without the release, which has an input and a board of its own."""
        return [name for name in self.columns if name != "release"]

    @cached_property
    def narrowed_by(self) -> dict[str, str]:
        """The label that the forecast is already about, by column."""
        forecast, found = self._whole, {}
        while isinstance(forecast, Part):
            found[forecast.column.name] = forecast.name
            forecast = forecast.whole
        if forecast.history.release:
            found["release"] = forecast.history.release.name
        return found

    def by(self, column: str) -> Split:
        if column not in self._splits:
            self._splits[column] = Split(self._whole, column)
        return self._splits[column]

    def find(self, text: str, or_other: bool = False) -> Part:
        """By its label, or as `severity=High`. Raises `InputError`, with the nearest label."""
        columns, label = self.columns, text.strip()
        column, _, rest = (piece.strip() for piece in label.partition("="))
        if rest and column.casefold() in PART_COLUMNS:
            columns, label = [name for name in columns if name == column.casefold()], rest
        found = [part for name in columns if label and (part := self.by(name).part(label))]
        if not found and or_other:
            others = (self.by(name).other for name in columns)
            found = [part for part in others if part and part.name == label.casefold()][:1]
        if len(found) > 1:
            one, other = (part.column.name for part in found[:2])
            raise InputError(f'"{label}" is a {one} and a {other}: write {other}={label}')
        if not found:
            raise InputError(self._unknown(label, columns))
        return found[0]

    def typed(self, column: str, label: str) -> str:
        """The shortest text that finds that part."""
        others = (self.by(name).column for name in self.columns if name != column)
        is_folded = self.by(column).column.place(label) is None and column != self.columns[0]
        cell = "" if label == NONE else label
        if is_folded or any(other.place(cell) is not None for other in others):
            return f"{column}={label}"
        return label

    def _unknown(self, label: str, columns: list[str]) -> str:
        known = {name: self.by(name).labels for name in columns}
        hint = suggestion(label, (one for labels in known.values() for one in labels), 0.75)
        if self.narrowed_by:
            about = " and ".join(f"{name} {one}" for name, one in self.narrowed_by.items())
            opening = f'this is about {about}, which has no part "{label[:40]}".'
        elif not known:
            return f'this log does not say which bugs are "{label[:40]}": it has no such column'
        else:
            opening = f'no bug in this log is marked "{label[:40]}".'
        if hint or not known:
            return opening + hint
        name = "severity" if "severity" in known else columns[0]
        some = ", ".join(known[name][:_LISTED]) + ", ..." * (len(known[name]) > _LISTED)
        return f"{opening} Its {LABELS[name]} are {some}."
