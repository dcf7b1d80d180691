"""Which row names the columns. The pattern of the data rows decides; known words break ties."""

import re
from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

from sessions.importing.cells.cell_kinds import is_bad_value, is_date, result_of
from sessions.importing.cells.headings import parse_heading, unit_of
from sessions.importing.formats.grid import Grid, Row, cell_of, filled
from sessions.importing.tables.row_kinds import (
    WIDEST,
    is_comment,
    is_comment_or_rule,
    is_rule,
    known_names,
    pattern_of,
    uncommented,
)

_ORDINALS = ("first", "second", "third", "fourth", "fifth")
_LEGEND = re.compile(
    rf"\W*(?:col(?:umn)?\.? ?)?(\d{{1,3}}|{'|'.join(_ORDINALS)})(?:(?:st|nd|rd|th)? column)?"
    r" ?[:=.)-] ?([^\W\d].*)",
    re.IGNORECASE,
)
_DIGITS = re.compile(r"\d+")


@dataclass(frozen=True)
class Header:
    start: int  # the index of the first row after the names, or of the first row of data
    names: Row = ()
    at: int | None = None  # the row of the names
    like_data: tuple[int, ...] = ()  # rows above the table that have the pattern of its data


class _NameRow(NamedTuple):
    """A row that could name the columns."""

    rank: tuple[int, ...]
    at: int
    names: Row


def find_header(grid: Grid, top: list[int]) -> Header:
    """`top` are the indexes of the first rows that are not blank."""
    rows = {i: grid.rows[i] for i in top if not is_rule(grid.rows[i])}
    if not rows:
        return Header(top[0] + 1, grid.rows[top[0]], top[0])
    patterns = {i: pattern_of(row) for i, row in rows.items()}
    if not any(patterns[i] and not is_comment_or_rule(row) for i, row in rows.items()):
        return _head_of_words(rows)
    return _TopRows(rows, patterns, grid.delimiter).head()


class _TopRows:
    def __init__(
        self, rows: dict[int, Row], patterns: dict[int, tuple[int, ...]], delimiter: str
    ) -> None:
        self.rows = rows
        self.patterns = patterns
        self.delimiter = delimiter
        valued = [i for i in rows if patterns[i] and not is_comment_or_rule(rows[i])]
        # Of patterns that are as common, a title's is the shorter.
        counts = Counter(patterns[i] for i in valued)
        self.usual = max(counts, key=lambda pattern: (counts[pattern], len(pattern)))
        self.data = [i for i in valued if patterns[i] == self.usual]
        self.width = Counter(len(filled(rows[i])) for i in self.data).most_common(1)[0][0]
        self.seen = {cell for i in self.data for cell in _masked(rows[i])}

    def head(self) -> Header:
        best = self._best_names()
        legend = self._legend()
        if best is None or (legend and self._line(best.at) in self._lines_above_data()):
            return Header(self._first_data(), legend)
        like_data = (
            i for i in self.data if i < best.at and len(filled(self.rows[i])) >= self.width
        )
        return Header(best.at + 1, best.names, best.at, tuple(like_data))

    def _best_names(self) -> _NameRow | None:
        best: _NameRow | None = None
        for i in self.rows:
            passed = sum(k < i for k in self.data)  # rows above that look like data
            if passed and self._data_began(passed, best):
                break
            names = self._names_in(i)
            if names and self._may_name(i, names, passed, best):
                found = _NameRow(self._rank(i, names, passed), i, names)
                if best is None or found > best:
                    best = found
        return best

    def _data_began(self, passed: int, best: _NameRow | None) -> bool:
        """A title may have the pattern of the data. Rows of bare values, or many rows, are data."""
        if passed == len(self.data) or len(self.usual) == self.width:
            return True
        return passed > 2 and best is not None and len(filled(best.names)) >= self.width

    def _names_in(self, i: int) -> Row:
        row = self.rows[i]
        if not self._is_commented(i):
            return row
        names = uncommented(row)
        if len(filled(names)) == self.width and known_names(names):
            return names
        return ()

    def _is_commented(self, i: int) -> bool:
        row = self.rows[i]
        return is_comment(row) and (self.delimiter == " " or row[0].strip() != "#")

    def _may_name(self, i: int, names: Row, passed: int, above: _NameRow | None) -> bool:
        known = known_names(names)
        cells = filled(names)
        if self.patterns[i] and (known < 4 or passed or self._is_like_data(i)):
            return False
        if (passed and known < 3) or all(map(is_bad_value, cells)):
            return False
        if self._is_prose(names, known) or (not known and 2 * len(cells) <= self.width):
            return False
        if above is None:
            return True
        bad_cell = not known and len(cells) == 1 and cells[0][-1].isdigit()  # "about 3"
        units = above.at == i - 1 and all(map(unit_of, cells))
        return not (bad_cell or units)

    def _is_like_data(self, i: int) -> bool:
        row = self.rows[i]
        pattern = self.patterns[i]
        dated = any(is_date(cell_of(row, k)) for k in pattern if k in self.usual)
        return dated or set(pattern) >= set(self.usual) or self._recurs_in_data(row)

    def _is_prose(self, names: Row, known: int) -> bool:
        if self.delimiter == " " and len(names) > self.width:
            sentence = any(name.endswith(":") or name.isdecimal() for name in names)
            return sentence or (known < len(names) and len(self.usual) == self.width)
        return bool(self.delimiter) and len(names) == 1 < self.width

    def _recurs_in_data(self, names: Row) -> bool:
        """Whether the data rows hold one of these cells too, in the same column."""
        return not self.seen.isdisjoint(_masked(names))

    def _rank(self, i: int, names: Row, passed: int) -> tuple[int, ...]:
        count = len(filled(names))
        wide = count > 1 or self.width == 1
        fresh = not self._recurs_in_data(names)
        return wide, fresh, not self._is_commented(i), known_names(names), count, -passed, i

    def _line(self, i: int) -> str:
        return " ".join(filled(self.rows[i]))

    def _lines_above_data(self) -> list[str]:
        return [self._line(i) for i in self.rows if i < self.data[0]]

    def _legend(self) -> Row:
        """Names from lines such as "Column 1: week", if every column has one."""
        matches = map(_LEGEND.fullmatch, self._lines_above_data())
        named = {_place(match[1].lower()): match[2] for match in matches if match}
        if sorted(named) != list(range(1, len(self.rows[self.data[0]]) + 1)):
            return ()
        return tuple(named[k] for k in sorted(named))

    def _first_data(self) -> int:
        """With no header only titles may be passed over; anything else must answer as data."""
        return next(i for i in self.rows if i == self.data[0] or not self._is_title(i))

    def _is_title(self, i: int) -> bool:
        row = self.rows[i]
        cells = filled(row)
        ruled = self.width > 1 and set(self._line(i)) <= set("-=")
        if (
            is_comment_or_rule(row)
            or ruled
            or (self._legend() and _LEGEND.fullmatch(self._line(i)))
        ):
            return True
        if is_bad_value(cells[0]):
            return False
        values = len(self.patterns[i])
        if self.delimiter == " " and len(row) > self.width:
            return 2 * values <= len(row)
        if self.delimiter == " " and len(row) < self.width:
            return 2 * values < len(row)
        return len(cells) == 1 and not values


def _place(word: str) -> int:
    if word.isdecimal():
        return int(word)
    if word in _ORDINALS:
        return _ORDINALS.index(word) + 1
    return 0


def _masked(row: Row) -> set[tuple[int, str]]:
    """The words of a row with their places, so that K-1 and K-2 are alike."""
    cells = ((k, _DIGITS.sub("0", cell.strip()[:100])) for k, cell in enumerate(row[:WIDEST]))
    return {(k, cell) for k, cell in cells if any(map(str.isalpha, cell))}


def _head_of_words(rows: dict[int, Row]) -> Header:
    """With no number or date anywhere, the names are the first row of the usual width."""
    rows = {i: row for i, row in rows.items() if not is_comment_or_rule(row)} or rows
    widths = Counter(map(len, rows.values()))
    width = max(widths, key=lambda length: (widths[length], length))
    full = [i for i, row in rows.items() if len(row) == width]
    mostly_filled = [i for i in full if 2 * len(filled(rows[i])) > width]
    at = (mostly_filled or full)[0]
    pairs = zip(rows[at], rows[full[-1]], strict=True)
    are_results = any(result_of(name.strip()) and result_of(cell.strip()) for name, cell in pairs)
    if are_results and at != full[-1]:
        return Header(at)
    return Header(at + 1, rows[at], at)


def fit_spaced_names(names: Row, body: list[Row]) -> Row:
    """Between single spaces, names may be more or fewer than the columns."""
    width = Counter(map(len, body)).most_common(1)[0][0]
    if width == len(names) + 1 and [row[0] for row in body[:3]] == ["1", "2", "3"]:
        if all(len(row) == width for row in body):  # as R writes
            return ("#", *names)
        return names
    if width == 2 and 2 < len(names) < 8:  # "Week Defects found"
        cuts = [(" ".join(names[:k]), " ".join(names[k:])) for k in range(1, len(names))]
        return max(
            cuts, key=lambda cut: (known_names(cut), len({parse_heading(n).role for n in cut}))
        )
    return names
