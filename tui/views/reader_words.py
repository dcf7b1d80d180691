"""The reader speaks of a command's flags. In the app they are fields of the import screen."""

import re

from sessions.importing.options import OPTIONS, flag

_LABELS = {option.name: option.label for option in OPTIONS}
_BY_FLAG = {flag(name): name for name in _LABELS}
# In backquotes, as in `git fetch --tags`, a flag is another program's.
_FLAG = re.compile(rf"(?<![\w-])({'|'.join(_BY_FLAG)})(?![\w`-])")

READ_AGAIN = "Read its file in another way"
EXCLUDE = "Leave out files"
SKIP_NON_BUGS = "Leave out duplicates and non-bugs"


def as_field(option: str, value: str = "") -> str:
    if value:
        return f"[{_LABELS[option]}: {value}]"
    return f"[{_LABELS[option]}]"


def with_fields(text: str) -> str:
    """For what a session has stored, which is worded for the commands."""
    text = text.replace("--exclude leaves files out", f'D has "{EXCLUDE}"')
    return _FLAG.sub(lambda match: as_field(_BY_FLAG[match[1]]), text)


def in_app_words(text: str) -> str:
    """As `with_fields`, and with the way to them, for a warning beside a result."""
    before, offer, _ = text.partition(f" Try {flag('skip_non_bugs')} ")
    if offer:
        return f'{before} Press D, and choose "{SKIP_NON_BUGS}".'
    worded = with_fields(text)
    if worded == text:
        return text
    return f'{worded} Press D, and choose "{READ_AGAIN}".'
