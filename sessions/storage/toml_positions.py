"""What `tomllib` does not tell about valid TOML: where a key is, and whether there are comments."""

import re
from collections import Counter

KeyPath = tuple[str | int, ...]

_STRING_OR_COMMENT = re.compile(
    r'"""(?:[^"\\]++|\\.|"(?!""))*+"{3,5}'
    r"|'''.*?'{3,5}"
    r'|"(?:[^"\\]++|\\.)*+"'
    r"|'[^']*+'"
    r"|#[^\n]*",
    re.DOTALL,
)
_HEADER = re.compile(r"\s*(\[\[?)([^\]=]+)\]")
_KEY = re.compile(r"\s*([\w.\-\"' ]+?)\s*=")


def has_comments(text: str) -> bool:
    return any(match[0].startswith("#") for match in _STRING_OR_COMMENT.finditer(text))


def line_of(text: str, path: KeyPath) -> int:
    """The line of the key at `path`, or else of the nearest table around it."""
    best_line, best_depth = 1, 0
    table: KeyPath = ()
    seen: Counter[str] = Counter()
    for number, line in enumerate(_STRING_OR_COMMENT.sub(_blanked, text).split("\n"), 1):
        if header := _HEADER.match(line):
            first, *rest = _parts(header[2])
            seen[first] += header[1] == "[[" and not rest
            place = table = (first, seen[first] - 1, *rest) if seen[first] else (first, *rest)
        elif key := _KEY.match(line):
            place = (*table, *_parts(key[1]))
        else:
            continue
        depth = min(len(place), len(path))
        if place[:depth] == path[:depth] and depth > best_depth:
            best_line, best_depth = number, depth
    return best_line


def _blanked(match: re.Match[str]) -> str:
    """Multi-line strings and comments can look like keys. Only their line ends are kept."""
    text = match[0]
    return "\n" * text.count("\n") if text.startswith(("#", '"""', "'''")) else text


def _parts(dotted: str) -> list[str]:
    return [part.strip().strip("\"'") for part in dotted.split(".")]
