"""The keys of a session file, each declared once and in the order in which it is written.

A key has the name of the field that holds it. The reader, the writer and the choice of format all
work from these lists.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto

FORMAT = 3


class KeyForm(Enum):
    TEXT = auto()
    OPTIONAL_TEXT = auto()  # where empty and absent mean different things
    ROWS = auto()  # a line each, and perhaps very many
    TEXT_LIST = auto()
    TEXT_TABLE = auto()  # text by name
    LIST_TABLE = auto()  # lists of text by name
    OPTIONS = auto()  # text, or a list of it, by name
    OTHER = auto()  # the reader and the writer have code for it


@dataclass(frozen=True)
class Key:
    name: str
    form: KeyForm = KeyForm.TEXT
    since: int = 1  # the format that gave it a meaning. In an earlier one it is the user's own
    decisive: bool = False  # to overlook it, as when it is misspelt, would change a check
    # Earlier formats are written with this key too, where their readers lose nothing by ignoring
    # it. There a value of this type is Faultcast's.
    early_type: type | None = None


SESSION_KEYS = (
    Key("format", KeyForm.OTHER),
    Key("title"),
    Key("notes"),
    Key("time_unit"),
    Key("variables", KeyForm.OTHER),
    Key("calculations", KeyForm.OTHER, decisive=True),
    Key("data", KeyForm.OTHER, decisive=True),
)
CALCULATION_KEYS = (
    Key("name"),
    Key("model"),
    Key("data", decisive=True),
    Key("notes"),
    Key("requirement", KeyForm.OTHER),
    Key("basis", decisive=True),
    Key("doubts", since=2, decisive=True, early_type=str),
    Key("time_unit"),
    Key("revision", KeyForm.OTHER, since=2, early_type=int),
    Key("linked_revisions", KeyForm.OTHER, since=2, early_type=dict),
    Key("inputs", KeyForm.OTHER, decisive=True),
    Key("results", KeyForm.OTHER, decisive=True),
)
RESULT_KEYS = (
    Key("value", KeyForm.OTHER),
    Key("low", KeyForm.OTHER),
    Key("high", KeyForm.OTHER),
    Key("text"),
)
DATA_KEYS = (
    Key("name"),
    Key("kind"),
    Key("notes"),
    Key("warnings"),
    Key("doubts", KeyForm.OPTIONAL_TEXT, since=2, decisive=True, early_type=str),
    Key("accepted", since=2),
    Key("type_warning", since=2),
    Key("source"),
    Key("time_unit"),
    Key("start", since=2, decisive=True),
    Key("end", decisive=True),
    Key("period", since=2, decisive=True),
    Key("columns", KeyForm.TEXT_LIST, since=2),
    Key("efforts", KeyForm.TEXT_LIST, since=2),
    Key("rows", KeyForm.ROWS, decisive=True),
    Key("runs", KeyForm.ROWS, since=3),
    Key("outcomes", KeyForm.ROWS, since=3),
    Key("release_dates", KeyForm.TEXT_TABLE, since=2),
    Key("bugs", KeyForm.OTHER, since=2),
    Key("options", KeyForm.OPTIONS),
    Key("only", KeyForm.LIST_TABLE, since=2, decisive=True),
)
BUGS_KEYS = tuple(
    key
    for key in DATA_KEYS
    if key.name in ("kind", "start", "end", "columns", "rows", "release_dates")
)

# The values of `columns`, and the names in `options`, that came after their key did.
LATER_COLUMNS = {"key": 3, "component": 3, "resolution": 3, "title": 3}
LATER_OPTIONS = {"fix_rule": 3, "tags": 3, "skip_non_bugs": 3, "no_titles": 3, "exclude": 3}


def names(keys: Iterable[Key], *forms: KeyForm) -> list[str]:
    """Of those with one of these forms, or of all."""
    return [key.name for key in keys if not forms or key.form in forms]
