"""Plain ASCII for terminals that show nothing else. Each cell stays one cell, so layout holds."""

import unicodedata
from functools import cache

_LOOKALIKES = {
    "-": "─━═╌╍┄┅╴╶╸╺▔▁▂▃−–—",
    "|": "│┃║╎╏┆┇▏▎▍▌▐▕▊▋▉",
    "#": "▞█▇▆▅▄▀▓",
    ":": "░▒",
    "*": "•●■◆",
    ">": "▶►▸→›»≥",
    "<": "◀◄◂←‹«≤",
    "^": "▲↑",
    "v": "▼▾↓",
    ".": "…·",
    "x": "×✗",
    "~": "≈",
    "'": "‘’",
    '"': "“”",
    "+": "±✓",
}
_GREEK = str.maketrans(
    {"Σ": "sum", "Δ": "d", "λ": "lambda", "μ": "mu", "ξ": "xi", "σ": "sigma", "φ": "phi"}
)
_PLAIN = {fancy: plain for plain, group in _LOOKALIKES.items() for fancy in group}


def spelt_out(text: str) -> str:
    """The Greek of formulas in words, for text that is yet to be laid out."""
    return text.translate(_GREEK)


def to_ascii(text: str) -> str:
    if text.isascii():
        return text
    return "".join(map(_plain, text))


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
    if letter.isascii():
        return letter
    return "?"
