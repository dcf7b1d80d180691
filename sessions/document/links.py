"""The names that typed text uses: session variables, and other calculations' results."""

import re
from collections.abc import Iterable

from domain.intervals.expressions.parser import MAX_LENGTH, link, split_link, tokens
from sessions.document.session import Session

_COMPARED = re.compile(r"\w+\s*(?:\[[^<>≤≥]*?\]\s*)?(?=[<>=≤≥])")


def names_in(text: str) -> list[str]:
    """Variables and links, finished or not, in the spelling that an expression looks up."""
    found = []
    for token in tokens(_unbracketed(text[:MAX_LENGTH])):
        if token.kind == "name":
            found.append(token.text)
        elif token.kind == "link":
            parts = split_link(token.text)
            if parts:
                found.append(link(*parts))
    return list(dict.fromkeys(found))


def with_renamed(text: str, old: str, new: str) -> str:
    """The text with its links to one calculation pointing at a new name."""
    for token in reversed(list(tokens(_unbracketed(text)))):
        if token.kind != "link":
            continue
        parts = split_link(token.text)
        if parts and parts[0] == old:
            start = token.column - 1
            text = text[:start] + link(new, parts[1]) + text[start + len(token.text) :]
    return text


def with_variable_renamed(text: str, old: str, new: str) -> str:
    """The name to the left of a comparison is a value's, and stays. So does its part's."""
    compared = [match.span() for match in _COMPARED.finditer(text)]
    for token in reversed(list(tokens(_unbracketed(text)))):
        start = token.column - 1
        end = start + len(old)
        is_compared = any(first <= start < last for first, last in compared)
        if token.kind == "name" and token.text == old and not is_compared:
            text = text[:start] + new + text[end:]
    return text


def affected(session: Session, changed: Iterable[str], variables: Iterable[str]) -> set[str]:
    """These calculations, and all that rest on them or on these variables."""
    stale = {("calculation", name) for name in changed} | {("variable", name) for name in variables}
    uses = {("variable", name): _uses([text]) for name, text in session.variables.items()}
    uses |= {("calculation", c.name): _uses(c.inputs.values()) for c in session.calculations}
    while True:
        users = {user for user, used in uses.items() if used & stale}
        if users <= stale:
            return {name for what, name in stale if what == "calculation"}
        stale |= users


def _uses(texts: Iterable[str]) -> set[tuple[str, str]]:
    used = set()
    for text in texts:
        for name in names_in(text):
            parts = split_link(name)
            if parts:
                used.add(("calculation", parts[0]))
            else:
                used.add(("variable", name))
    return used


def _unbracketed(text: str) -> str:
    """In a requirement, < and > compare: they must not be read as the brackets of a range."""
    parts = text.split('"')
    parts[::2] = [part.replace("<", " ").replace(">", " ") for part in parts[::2]]
    return '"'.join(parts)
