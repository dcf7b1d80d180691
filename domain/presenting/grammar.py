"""Clauses and lists as English."""

from collections.abc import Sequence


def capitalised(text: str) -> str:
    """Unlike `str.capitalize`, it leaves the rest alone: MTTF stays MTTF."""
    return text[:1].upper() + text[1:]


def uncapitalised(text: str) -> str:
    return text[:1].lower() + text[1:]


def with_full_stop(text: str) -> str:
    if not text or text.endswith((".", "?", "!")):
        return text
    return f"{text}."


def as_heading(clause: str) -> str:
    """With a capital, unless it opens with a name such as `t0` or `k`."""
    word = clause.partition(" ")[0].rstrip(",:")
    if word.isalpha() and (len(word) > 1 or word == "a"):
        return capitalised(clause)
    return clause


def sentence(clause: str) -> str:
    return with_full_stop(as_heading(clause))


def joined(*parts: str, by: str = " ") -> str:
    """Those of the parts that are not blank."""
    return by.join(part for part in parts if part)


def quantity(figure: str, one: str, many: str, more: str = "") -> str:
    """ "1 run", "1,200 more bugs"."""
    if figure == "1":
        return joined(figure, more, one)
    return joined(figure, more, many)


def listed(items: Sequence[str]) -> str:
    """ "a, b and c"."""
    return joined(", ".join(items[:-1]), *items[-1:], by=" and ")
