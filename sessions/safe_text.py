"""Keep users' text from acting on a terminal."""

import re

# Control codes, line and paragraph separators, direction overrides, and undecodable bytes.
_ACTIVE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def inert(text: str) -> str:
    """The text with each control code spelt out, as `\\x1b`. Line ends stay."""
    return _ACTIVE.sub(_spelt, text.replace("\r\n", "\n"))


def one_line(text: str) -> str:
    return " ".join(inert(text).splitlines())


def _spelt(match: re.Match[str]) -> str:
    return " " if match[0] == "\t" else ascii(match[0])[1:-1]
