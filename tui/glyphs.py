"""Plain ASCII for terminals that show nothing else. Each cell stays one cell, so layout holds."""

import unicodedata
from functools import cache

_LOOKALIKES = {
    "-": "─━═╌╍┄┅╴╶╸╺▔▁▂▃−–—",
    "|": "│┃║╎╏┆┇▏▎▍▌▐▕▊▋▉",
    "#": "█▇▆▅▄▀▓",
    ":": "░▒",
    "*": "•●·×■◆",
    ">": "▶►▸→›»≥",
    "<": "◀◄◂←‹«≤",
    "^": "▲↑",
    "v": "▼↓✓",
    ".": "…",
    "~": "≈",
    "'": "‘’",
    '"': "“”",
    "+": "±",
    "l": "λ",
    "m": "μ",
    "x": "ξ",
    "s": "σ",
    "S": "Σ",
    "a": "α",
    "b": "β",
    "f": "φ",
    "D": "Δ",
}
_PLAIN = {fancy: plain for plain, group in _LOOKALIKES.items() for fancy in group}


def to_ascii(text: str) -> str:
    return text if text.isascii() else "".join(map(_plain, text))


@cache
def _plain(character: str) -> str:
    if character.isascii() or character in _PLAIN:
        return _PLAIN.get(character, character)
    if "\u2500" <= character <= "\u257f":  # corners and joints of boxes
        return "+"
    if unicodedata.combining(character):
        return ""
    if unicodedata.east_asian_width(character) in "WF":
        return "??"
    letter = unicodedata.normalize("NFKD", character)[0]
    return letter if letter.isascii() else "?"
