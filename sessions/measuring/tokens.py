"""Halstead's operators and operands, from the tokens that Pygments finds.

Operands are names and literals, and a string is one. Operators are keywords, operators and
punctuation, and a pair of brackets is one. Comments, docstrings and layout count for nothing.
"""

import re
from collections import Counter
from collections.abc import Iterator
from functools import cache
from typing import Any

from pygments.lexer import Lexer
from pygments.lexers import get_lexer_by_name
from pygments.token import Token

from sessions.measuring.languages import long_signs

Tokens = Iterator[tuple[int, Any, str]]

_LAYOUT, _SIGN, _NAME, _KEYWORD, _LITERAL, _TEXT, _DIRECTIVE, _STRING = range(8)
_KINDS = (
    (Token.Comment.PreprocFile, _LITERAL),
    (Token.Comment.Preproc, _DIRECTIVE),
    (Token.Comment, _LAYOUT),
    (Token.Text.Whitespace, _LAYOUT),
    (Token.String, _STRING),
    (Token.Literal, _LITERAL),
    (Token.Keyword.Constant, _LITERAL),
    (Token.Keyword, _KEYWORD),
    (Token.Operator.Word, _KEYWORD),
    (Token.Operator, _SIGN),
    (Token.Punctuation, _SIGN),
    (Token.Error, _SIGN),
    (Token.Name, _NAME),
    (Token.Text, _TEXT),
    (Token, _LAYOUT),
)
_QUOTES = {'"', "'", "`", '"""', "'''"}
_CLOSERS = {")", "]", "}", "))", "]]", "\\"}  # a pair counts once, and a line's continuation never
_CONSTANTS = {"true", "false", "null", "nil", "nullptr"}  # keywords to some lexers
_DIRECTIVES = {"include", "define", "undef", "if", "ifdef", "ifndef", "elif", "else", "endif"}
_DIRECTIVES |= {"pragma", "error", "defined", "region", "endregion"}
_WORD = re.compile(r'"(?:\\.|[^"\\])*"|\d[\w.]*|\$[#?@*!]|[$\']?\w[\w$]*|\$(?![({])')
_LINE_END = re.compile(r"[ \t]*(#|\n|$)")


class _Roles(dict[Any, int]):
    def __missing__(self, kind: Any) -> int:
        role = self[kind] = next(role for parent, role in _KINDS if kind in parent)
        return role


_ROLES = _Roles()


@cache
def lexer_for(language: str) -> Lexer:
    return get_lexer_by_name(language)


def counted(
    source: str, language: str, wanted: bytes | None = None
) -> tuple[Counter[str], Counter[str]]:
    """How often each operator and each operand occurs. `wanted` marks the characters to count."""
    found = _sorted_by_role(source, language, wanted)
    signs = ["".join(found[_SIGN])]
    operators: Counter[str] = Counter()
    operands: Counter[str] = Counter()
    for text, times in Counter(found[_LITERAL]).items():
        operands[text.lstrip("+-").strip() or text] += times
        if text[0] in "+-":  # some lexers take the minus of `x-1` into the number
            operators[text[0]] += times
    for role in (_NAME, _KEYWORD, _TEXT, _DIRECTIVE):
        for text, times in Counter(found[role]).items():
            # A shell's word is whole, dashes and all. Elsewhere a token can be `java.util.List`.
            whole = role == _TEXT and language == "bash"
            words = text.split() if whole else _WORD.findall(text)
            for word in words:
                is_operator = role == _KEYWORD or (role == _DIRECTIVE and word in _DIRECTIVES)
                if is_operator and word not in _CONSTANTS:
                    operators[word] += times
                else:
                    operands[word] += times
            if not (whole or text.isidentifier() or (role == _DIRECTIVE and text.strip() == "#")):
                signs.append(f" {_WORD.sub(' ', text)}" * times)
    operators.update(_sign_pattern(language).findall(" ".join(signs)))
    for closer in _CLOSERS:
        del operators[closer]
    return operators, operands


def _sorted_by_role(source: str, language: str, wanted: bytes | None) -> list[list[str]]:
    """The one pass over every token, so it does as little as it can."""
    found: list[list[str]] = [[] for _ in range(_STRING)]
    signs = found[_SIGN]
    roles = _ROLES  # a local name is quicker
    before = ""
    tokens = iter(lexer_for(language).get_tokens_unprocessed(source))
    for start, kind, text in tokens:
        role = roles[kind]
        while role == _STRING:
            end, after = _string_end((start, kind, text), tokens)
            string = source[start:end]
            if language == "python":
                is_ignored = _is_docstring(source, start, end, before)
            else:
                is_ignored = kind is Token.String.Doc or not string.strip("\\\n")
            if not is_ignored:
                before = string
                if wanted is None or any(wanted[start:end]):
                    found[_LITERAL].append(string)
            signs.append(" ")
            start, kind, text = after
            role = roles[kind]
        if role != _SIGN:
            signs.append(" ")
        if role != _LAYOUT and (role != _TEXT or not text.isspace()):
            before = text
            if wanted is None or any(wanted[start : start + 1]):
                found[role].append(text)
    return found


def _string_end(first: tuple[int, Any, str], tokens: Tokens) -> tuple[int, tuple[int, Any, str]]:
    """Where the string ends, and the token after it. Code that it interpolates is part of it."""
    start, kind, text = first
    opening = True
    quote = ""
    depth = 0
    while True:
        is_string = _ROLES[kind] == _STRING
        if not (is_string or quote or depth):
            return start, (start, kind, text)
        if kind is Token.String.Interpol:
            depth = max(0, depth + text.count("{") - text.count("}"))
        elif is_string and text == quote and not depth:
            return start + len(text), (start, Token, "")
        elif opening and text in _QUOTES:
            quote = text
        opening = opening and kind is Token.String.Affix
        end = start + len(text)
        start, kind, text = next(tokens, (end, None, ""))
        if kind is None:
            return end, (end, Token, "")


def _is_docstring(source: str, start: int, end: int, before: str) -> bool:
    """A string that is a whole statement. Pygments goes by triple quotes alone."""
    if not _LINE_END.match(source, end) or source[source.rfind("\n", 0, start) + 1 : start].strip():
        return False
    if source[end - 3 : end] in ('"""', "'''"):
        return before[-1:] not in tuple("([{,=+%\\")
    return before in ("", ":")


@cache
def _sign_pattern(language: str) -> re.Pattern[str]:
    return re.compile("|".join([*map(re.escape, long_signs(language)), r"\S"]))
