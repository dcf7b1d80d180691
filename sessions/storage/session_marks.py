"""Tell a session file from a data file, without loading the reader of either."""

import re
from pathlib import Path

_FORMAT_LINE = re.compile(rb"(?m)^(\xef\xbb\xbf)?format *= *\d")
_TABLE_LINE = re.compile(rb"(?m)^\[\[(calculations|data)\]\]\s*$")


def is_session(path: Path) -> bool:
    """A session, by its name or its first lines; anything else is taken for data."""
    if any(suffix.lower() == ".toml" for suffix in path.suffixes):
        return True
    return bool(_FORMAT_LINE.search(_first_bytes(path)))


def holds_session(path: Path) -> bool:
    """By its first lines alone, as data may be in a file of any name."""
    text = _first_bytes(path).replace(b"\0", b"").lstrip(b"\xff\xfe")  # UTF-16 too
    return bool(_FORMAT_LINE.match(text) or _TABLE_LINE.search(text))


def _first_bytes(path: Path) -> bytes:
    try:
        if not path.is_file():  # a pipe can be read only once
            return b""
        with path.open("rb") as file:
            return file.read(4096)
    except (OSError, ValueError):
        return b""
