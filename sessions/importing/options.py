"""What a user can tell the reader. The flags and the import screen are built from this."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from datetime import date
from numbers import Number

from domain.core.errors import WrongType

ON = "yes"  # the value of a switch


@dataclass(frozen=True)
class ReadOptions:
    """Choices as typed, so that a session can store them. Blank means: work it out.

    A number or a date may stand for its text, and `True` for a switch's "yes". `where` may be one
    condition, a list, or a mapping from columns to the values to keep.
    """

    sheet: str = ""
    shape: str = ""
    time_column: str = ""
    count_column: str = ""
    tests_column: str = ""
    where: tuple[str, ...] = ()
    per: str = ""
    start: str = ""
    end: str = ""
    date_order: str = ""
    decimal: str = ""
    delimiter: str = ""
    encoding: str = ""
    pattern: str = ""
    fix_rule: str = ""
    tags: str = ""
    skip_non_bugs: str = ""
    no_titles: str = ""

    def __post_init__(self) -> None:
        for option in fields(self):
            given = getattr(self, option.name)
            if option.name == "where":
                object.__setattr__(self, option.name, _conditions(given))
            else:
                object.__setattr__(self, option.name, _as_typed(given, option.name))


def _as_typed(value: object, name: str) -> str:
    if value is None or value is False:
        return ""
    if value is True:
        return ON
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, str | Number):
        return str(value)
    raise WrongType(f"{name} must be text, a number or a date, not {type(value).__name__}")


def _conditions(where: object) -> tuple[str, ...]:
    if isinstance(where, Mapping):
        return tuple(f"{name}={one}" for name, kept in where.items() for one in _conditions(kept))
    if isinstance(where, Iterable) and not isinstance(where, str | bytes):
        return tuple(_as_typed(one, "where") for one in where)
    condition = _as_typed(where, "where")
    if not condition:
        return ()
    return (condition,)


@dataclass(frozen=True)
class Option:
    name: str  # a field of ReadOptions
    label: str
    help: str
    choices: tuple[str, ...] = ()  # empty: free text

    @property
    def is_switch(self) -> bool:
        """Its flag takes no value."""
        return self.choices == (ON,)


SHAPES = {
    "times": "the time of each failure",
    "gaps": "the time between failures",
    "counts": "failures in each period",
    "cumulative": "a running total of failures",
    "lengths": "the length of each period, and the failures in it",
    "stages": "tests and failures in each stage",
}
DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": " "}

OPTIONS = (
    Option("sheet", "Sheet", "the sheet of a workbook, by name or number"),
    Option("shape", "Shape", "what the rows hold", tuple(SHAPES)),
    Option("time_column", "Time column", "the column of times, gaps, periods or dates"),
    Option("count_column", "Count column", "the column of failure counts or running totals"),
    Option("tests_column", "Tests column", "the column of tests run in each stage"),
    Option("where", "Only rows where", "keep only these rows: Type=Bug, or Status!=Duplicate"),
    Option(
        "per", "Count per", "count dated failures in calendar periods", ("day", "week", "month")
    ),
    Option("start", "Start", "when observation began: a date, or a time on the file's scale"),
    Option("end", "End", "when observation ended: a date, or a time on the file's scale"),
    Option("date_order", "Date order", "how to read 03/04/25", ("dmy", "mdy", "ymd")),
    Option("decimal", "Decimal mark", "the decimal mark in numbers", ("point", "comma")),
    Option("delimiter", "Delimiter", "what separates the cells of a text file", tuple(DELIMITERS)),
    Option("encoding", "Encoding", "the encoding of a text file, such as utf-8 or cp1251"),
    Option("pattern", "Fix pattern", "for git: a regular expression that a fix's message matches"),
    Option(
        "fix_rule",
        "Fix rule",
        "for git: strict takes only fix: subjects, trailers and reverts",
        ("words", "strict"),
    ),
    Option("tags", "Release tags", "for git: the tags that are releases, such as 'app@*'"),
    Option("skip_non_bugs", "Skip non-bugs", "leave out duplicates and reports of no bug", (ON,)),
    Option("no_titles", "No titles", "keep no titles of open bugs", (ON,)),
)

_OF_GIT_ALONE = ("pattern", "fix_rule", "tags")
OPTIONS_OF = {
    "a file": tuple(option.name for option in OPTIONS if option.name not in _OF_GIT_ALONE),
    "a git repository": (*_OF_GIT_ALONE, "shape", "where", "per", "start", "end", "no_titles"),
    "test reports": ("shape", "no_titles"),
}
"""The options that apply to each kind of source."""


def flag(option: str) -> str:
    return "--" + option.replace("_", "-")


AUTOMATIC = ReadOptions()
