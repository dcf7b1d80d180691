"""The counts of one source file, or the reason to leave it out."""

import codecs
import re
from difflib import SequenceMatcher
from enum import StrEnum
from pathlib import Path

from sessions.measuring.languages import language_of

MAX_BYTES = 1_000_000
MAX_SECONDS = 30

Counts = tuple[int, int, int, int]
"""Operators, operands, and the distinct ones of each."""

_HEAD = 4096
_UTF_16_MARKS = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
_LONG_LINE = 500
_GENERATED_NAME = re.compile(r"(_pb2(_grpc)?\.pyi?|\.pb\.\w+|\.(designer|g|generated)\.\w+)$", re.I)
# A comment that says so of the file itself, and not one that only speaks of generated things.
_GENERATED_NOTE = re.compile(
    r"""^\s*(//|/?\*|[#]|--|"{3})\W*(
        .*@generated\b
      | .*generated\b.*\bdo\ not\ (edit|modify)
      | .*\bdo\ not\ (edit|modify)([^\w\ ]|\ -|\ this\ file|\ directly|\ by\ hand).{0,25}generated\b
      | (this\ )?((source\ )?(file|code)\ (is\ |was\ |has\ been\ )?)?
        (auto|automatically|machine)?[- ]?generated(\ (automatically|by|from|with|file|code)|\W*$)
    )""",
    re.I | re.M | re.X,
)


class LeftOut(StrEnum):
    EXCLUDED = "excluded"
    OTHER = "not source code"
    BINARY = "binary"
    GENERATED = "generated"
    MINIFIED = "minified"
    TOO_LARGE = f"over {MAX_BYTES // 10**6} MB"
    TOO_SLOW = f"not counted in {MAX_SECONDS} s"
    UNREADABLE = "unreadable"


def language_or_reason(path: Path) -> tuple[str, LeftOut | None]:
    """What the name and the first bytes tell, which costs next to nothing."""
    try:
        with path.open("rb") as file:
            head = file.read(_HEAD)
        size = path.stat().st_size
    except OSError:
        return "", LeftOut.UNREADABLE
    if b"\0" in head and not head.startswith(_UTF_16_MARKS):
        return "", LeftOut.BINARY
    language = language_of(path.name, head)
    if language is None:
        return "", LeftOut.OTHER
    top = "\n".join(line[:200] for line in _decoded(head).split("\n", 30)[:30])
    if _GENERATED_NAME.search(path.name) or _GENERATED_NOTE.search(top):
        return language, LeftOut.GENERATED
    if re.search(r"[.-]min\.[cm]?js$", path.name):
        return language, LeftOut.MINIFIED
    if size > MAX_BYTES:
        return language, LeftOut.TOO_LARGE
    return language, None


def count_file(path: Path, language: str, old: bytes | None) -> Counts | LeftOut:
    """With `old`, only the lines that were added or changed since that content."""
    from sessions.measuring.tokens import counted

    try:
        source = _decoded(path.read_bytes())
    except OSError:
        return LeftOut.UNREADABLE
    lines = source.split("\n")
    if 2 * sum(len(line) for line in lines if len(line) > _LONG_LINE) > len(source):
        return LeftOut.MINIFIED
    wanted = None
    if old is not None:
        wanted = _changed(_decoded(old).split("\n"), lines)
        if not any(wanted):
            return 0, 0, 0, 0
    operators, operands = counted(source + "\n", language, wanted)
    return operators.total(), operands.total(), len(operators), len(operands)


def _decoded(content: bytes) -> str:
    """Any legacy encoding will do as Latin-1: only the tokens matter, not their spelling."""
    encoding = "utf-16" if content.startswith(_UTF_16_MARKS) else "utf-8-sig"
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError:
        text = content.removeprefix(codecs.BOM_UTF8).decode("latin-1")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _changed(old: list[str], new: list[str]) -> bytes:
    """A mark for each character of the new lines. Other indentation is no change."""
    before = [line.strip() for line in old]
    after = [line.strip() for line in new]
    marks = [b"\1"] * len(new)
    for _, start, size in SequenceMatcher(None, before, after).get_matching_blocks():
        marks[start : start + size] = [b"\0"] * size
    return b"".join(mark * (len(line) + 1) for mark, line in zip(marks, new, strict=True))
