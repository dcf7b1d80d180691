"""Users' text made safe for a terminal, and wrapped to its width."""

import re

# Control codes, line and paragraph separators, direction overrides, and undecodable bytes.
_ACTIVE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_NO_BREAK = "\ue000"  # stands for a space at which a line must not break
_LONGEST_ASIDE = 36
_ASIDE = re.compile(rf"\([^()]{{1,{_LONGEST_ASIDE}}}\)")


def inert(text: str) -> str:
    """The text with each control code spelt out, as `\\x1b`. Line ends stay."""
    return _ACTIVE.sub(_escaped, text.replace("\r\n", "\n"))


def one_line(text: str) -> str:
    return " ".join(inert(text).splitlines())


def wrap(text: str, width: int, keep_brackets: bool = False) -> list[str]:
    """Inert lines, with the paragraphs kept. No line breaks at a hyphen, or within "1 .. 2".

    With `keep_brackets`, a short aside in brackets stays on one line where the width allows.
    """
    import textwrap  # not every command needs it

    text = inert(text).replace(" .. ", f"{_NO_BREAK}..{_NO_BREAK}")
    if keep_brackets and width >= _LONGEST_ASIDE + 4:
        text = _ASIDE.sub(lambda aside: aside[0].replace(" ", _NO_BREAK), text)
    lines = []
    for paragraph in text.split("\n"):
        lines += textwrap.wrap(paragraph, width, break_on_hyphens=False) or [""]
    return [line.replace(_NO_BREAK, " ") for line in lines]


def _escaped(match: re.Match[str]) -> str:
    if match[0] == "\t":
        return " "
    return ascii(match[0])[1:-1]
