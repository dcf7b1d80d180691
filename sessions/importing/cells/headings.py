"""What a column's name suggests that it holds. The cells have the last word."""

import re
import unicodedata
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache

from sessions.importing.cells.vocabulary import CLOCK_UNITS, UNITS, WEAK_WORDS, tag_of


class Role(Enum):
    UNKNOWN = auto()
    FAILURE_TIME = auto()
    GAP = auto()
    TIME = auto()  # of a failure, or of the end of a period
    PERIOD = auto()  # the number or label of a week, sprint, ...
    LENGTH = auto()  # of a period
    DATE = auto()
    FOUND = auto()  # "Created": the date of a failure, or how many were found
    COUNT = auto()
    COUNT_OR_ID = auto()  # "Bug", "N": only the cells can tell
    TOTAL = auto()
    ID = auto()
    INDICATOR = auto()
    CENSORED = auto()
    TESTS = auto()
    PASSED = auto()
    STAGE = auto()
    DETAIL = auto()  # describes one issue: "Summary", "Severity"
    OTHER = auto()  # known not to be failure data: "Fixed", "Due date"


@dataclass(frozen=True)
class NameHint:
    role: Role = Role.UNKNOWN
    sure: bool = False  # every word of the name is known
    unit: str = ""
    tags: frozenset[str] = frozenset()

    def has(self, *tags: str) -> bool:
        return not self.tags.isdisjoint(tags)


_EXACT = {
    "fn": Role.ID,
    "if": Role.GAP,
    "ft": Role.FAILURE_TIME,
    "t": Role.TIME,
    "fc": Role.COUNT,
    "cfc": Role.TOTAL,
    "fault": Role.COUNT_OR_ID,
    "n": Role.COUNT_OR_ID,
    "n t": Role.TOTAL,  # N(t)
    "m t": Role.TOTAL,
    "indicator": Role.INDICATOR,
    "event": Role.INDICATOR,
    "censored": Role.CENSORED,
    "end": Role.TIME,
    "ends": Role.TIME,
}

# Tags that follow from others.
_IMPLIED = {
    "unit": set(UNITS),
    "clock": set(CLOCK_UNITS),
    "many": {"failures", "defects", "either"},
    "failing": {"failures", "defects", "either", "failure"},
}
# The first rule that fits gives the role. Each term needs one of its tags, or with ! none of them.
_RULES = (
    (Role.OTHER, "other|resolved|closed|changed|backlog"),
    (Role.DETAIL, "detail|issue|labels|type|severity|priority"),
    (Role.STAGE, "release|stage affects|found !many|count|date|time"),
    (Role.OTHER, "date release|milestone !found|failing"),
    (Role.FOUND, "date found|failing"),
    (Role.DATE, "date"),
    (Role.GAP, "gap !unknown failing|unit|time|alone"),
    (Role.LENGTH, "length"),
    (Role.PERIOD, "interval number|id|end !many"),
    (Role.GAP, "interval !many"),
    (Role.GAP, "interval !new|count|number|filler"),
    (Role.FOUND, "time found"),
    (Role.FAILURE_TIME, "time failing|ttf"),
    (Role.TIME, "time"),
    (Role.ID, "id !unit|period|stage|release"),
    (Role.PASSED, "passed"),
    (Role.TESTS, "tests !failing"),
    (Role.FAILURE_TIME, "unit !many|count|new failing|found"),  # "Failure day", "Week found"
    (Role.TOTAL, "total !new|unit"),
    (Role.COUNT, "many|count"),
    (Role.COUNT, "new failing|found"),
    (Role.COUNT, "new !unit"),
    (Role.FOUND, "found"),
    (Role.ID, "failing number"),
    (Role.COUNT_OR_ID, "failing"),
    (Role.LENGTH, "unit new"),  # "Hours per week"
    (Role.TIME, "clock"),
    (Role.TIME, "unit total"),
    (Role.PERIOD, "unit|period"),
    (Role.STAGE, "stage|release"),
    (Role.ID, "number"),
)
_TERMS = [
    (role, [(term[0] == "!", frozenset(term.lstrip("!").split("|"))) for term in rule.split()])
    for role, rule in _RULES
]
_EVENTS = (
    r"creat(?:ed?|ion)|open(?:ed)?|reported|updated?|closed?|changed?|modified|due"
    r"|resol(?:ved?|ution)"
)
_SPELLINGS = (
    (r"^fields (?:system|microsoft vsts \w+) |^custom field |(?<=version) (?:s|en)$", ""),
    (r"\b(?:to date|so far)\b", "total"),
    (rf"({_EVENTS})(at|on|date|time)\b", r"\1 \2"),
    (r"\b(issue|item)(type|key)\b", r"\1 \2"),
    (r"(?<=\w\w\w)s?datum\b", " date"),
    (r"\bopen (?=(?:date|time|at|on)$)|(?<=date )open$", "opened "),
    (r"\bdelta ts\b|\blast ?(?:change|mod|seen|touch)\w*|\bchange (?=date|time|at)", "changed "),
    (r"\bà jour\b|\blast (?:comment|reply|edit)\b", "changed"),
    (r"^first ?seen$", "created"),  # Sentry
    (r"\bts$", "timestamp"),
    (r"^(?:影響|影响)\w*(?:バージョン|版本)$", "affects version"),
    (r"^found in$", "found in release"),  # Azure DevOps
    (r"^(?:fixed version|zielversion|version cible|対象バージョン|目标版本)$", "target version"),
)
_CAMEL_CASE_BREAK = re.compile(r"(?<=[a-z])(?=[A-Z][a-z])")
_WORD = re.compile(r"[^\W_]+|[#%]")
_LONGEST_NAME = 120


@lru_cache(maxsize=1024)
def words_of(name: str) -> tuple[str, ...]:
    text = unicodedata.normalize("NFKC", name[:_LONGEST_NAME].replace("№", " id "))
    return tuple(_WORD.findall(_CAMEL_CASE_BREAK.sub(" ", text).casefold().replace("ё", "е")))


def unit_of(word: str) -> str:
    """The plural English name of the unit that `word` names, if it names one."""
    *before, last = [tag_of(one) for one in words_of(word)] or [""]
    if last in UNITS and set(before) <= {"filler"}:
        return last
    return ""


def plain_name(name: str) -> str:
    """A name as lower-case words, without what a tracker wraps round it."""
    text = " ".join(words_of(name))
    for pattern, plain in _SPELLINGS:
        text = re.sub(pattern, plain, text)
    return text.strip()


@lru_cache(maxsize=1024)
def parse_heading(name: str) -> NameHint:
    text = plain_name(name)
    words = text.split()
    tags = [tag_of(word) or "unknown" for word in words]
    if "unknown" in tags:
        for at, word in enumerate(words):
            if word in WEAK_WORDS:
                tags[at] = "unknown"
    unit = _unit_among(tags)
    bare = " ".join(word for word, tag in zip(words, tags, strict=True) if tag not in UNITS)
    if bare in _EXACT and (bare == text or bare in ("if", "ft", "t", "fc", "cfc")):
        return NameHint(_EXACT[bare], sure=True, unit=unit, tags=frozenset({bare, "exact"}))
    known = set(tags)
    if len(known) == 1:
        known.add("alone")
    if re.search(r"ttf|time to|наработк", text):
        known.add("ttf")
    known |= {tag for tag, sources in _IMPLIED.items() if sources & known}
    return NameHint(_role_of(known), sure="unknown" not in known, unit=unit, tags=frozenset(known))


def _unit_among(tags: list[str]) -> str:
    """In "Day (hours)" and "Hours per week" it is the clock unit that measures."""
    for units in (CLOCK_UNITS, UNITS):
        for tag in tags:
            if tag in units:
                return tag
    return ""


def _role_of(tags: set[str]) -> Role:
    for role, terms in _TERMS:
        if all(tags.isdisjoint(term) == negated for negated, term in terms):
            return role
    return Role.UNKNOWN
