"""Trackers' names for how grave a bug is, in order."""

import re
from collections.abc import Iterable

# The gravest first. Words on one line rank alike, and so go by name.
_WORDS = (
    "blocker blocking blocks showstopper stopper immediate emergency fatal bloqueante bloquant "
    "bloquante блокирующий 阻塞",
    "highest urgent urgente dringend",
    "critical crit crash severe grave kritisch critique crítico crítica критический 致命",
    "high serious hoch haute élevée alta alto высокий 严重 高",
    "major important schwer majeur majeure mayor серьезный 主要",
    "medium normal moderate average mittel moyenne media média средний обычный 一般 中",
    "minor gering mineur mineure menor незначительный 次要",
    "low niedrig basse baja baixa низкий 低",
    "lowest trivial cosmetic tweak тривиальный",
    "enhancement wishlist feature suggestion",
)
_RANKS = {word: rank for rank, line in enumerate(_WORDS) for word in line.split()}
_USUAL = _RANKS["normal"]
_UNRATED = re.compile(
    r"((priority|severity|component) )?(|none|null|n ?a|tbd|unknown|to be (determin|decid|triag)ed"
    r"|(un|not |not yet )(set|(specifi|defin|decid|assign|triag|prioriti[sz]|rat|classifi)ed)"
    r"|((no|needs?|awaiting|pending) )?(priority|severity|component|triage))"
)
_NUMBERED = re.compile(r"\D*(\d{1,3})")


def by_gravity(labels: Iterable[str]) -> list[str]:
    """The gravest first: Blocker before Minor, and P1 before P2. A word that is not known ranks
    as a usual severity, and one that gives none comes last."""
    ordered = sorted(labels, key=_order)
    rated = [label for label in ordered if not is_unrated(label)]
    if not all(map(_NUMBERED.match, rated)):
        return ordered
    # Numbers decide among "P1 Must fix" and "P2 High". Words can show that they count upwards.
    known = [_number(label) for label in rated if _RANKS.keys() & set(_words(label))]
    counts_up = len(known) > 1 and known[0] > known[-1]
    return sorted(rated, key=_number, reverse=counts_up) + ordered[len(rated) :]


def is_unrated(label: str) -> bool:
    """Does it only say that nobody has yet given the bug a severity, or a component?"""
    # Signs such as !!! or a coloured dot are a severity too.
    if re.search(r"\d", label) or not (_words(label) or set(label) <= set("-?. ")):
        return False
    return bool(_UNRATED.fullmatch(" ".join(_words(label))))


def _order(label: str) -> tuple[bool, int, int, str]:
    words = _words(label)
    rank = min((_RANKS[word] for word in words if word in _RANKS), default=_USUAL)
    if "very" in words:
        rank += 1 if rank > _USUAL else -1
    return is_unrated(label), rank, _number(label), label.casefold()


def _number(label: str) -> int:
    numbered = _NUMBERED.match(label)
    return int(numbered[1]) if numbered else 0


def _words(label: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", label.casefold())
