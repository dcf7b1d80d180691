"""Dates in any language, put into English words. Babel loads only when English has failed."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property

# Tried first. Loading every language takes a second.
_COMMON = "es fr de pt it nl pl cs hr sk hu ro tr sv da no fi ru uk zh ja ko"
_ENGLISH = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_JAVA_MONTHS = {"de": {"mrz": "mar"}}  # Jira on Java 8 writes these
_SPOKEN_MERIDIEMS = {"de": {"vorm": "am", "nachm": "pm"}}
_STOP_WORDS = ("uhr", "h", "hrs", "kl", "klo", "godz")
_LETTER = r"[^\W\d_]"
_MERIDIEM_FIRST = re.compile(r"(?<![a-z])([ap]m)\s*(\d\d?:\d\d(?::\d\d)?)")
_MERIDIEM_LAST = re.compile(r"(:\d\d)\s+([ap]m)")


@dataclass(frozen=True)
class Language:
    name: str
    words: dict[str, str]  # to English; a weekday or a word such as "de" to nothing
    weekdays: frozenset[str]

    @cached_property
    def _known(self) -> re.Pattern[str]:
        names = "|".join(map(re.escape, sorted(self.words, key=len, reverse=True)))
        # After a digit, the signs for Monday and Sunday mean month and day.
        return re.compile(rf"(?<!{_LETTER})(?<!\d(?=[月日월일]))({names})(?!{_LETTER})\.?")

    def may_know(self, cell: str) -> bool:
        text = _folded(cell)
        return any(word in text for word in self.words if len(word) > 1)

    def in_english(self, cell: str) -> str:
        pieces = self._known.split(_folded(cell))
        words = [self.words[word] for word in pieces[1::2]]
        if sum(word in _ENGLISH for word in words) > 1 and pieces[1] in self.weekdays:
            words[0] = ""  # "mar" is Tuesday as well as March
        pieces[1::2] = [f" {word} " for word in words]
        text = _MERIDIEM_FIRST.sub(r"\2 \1", "".join(pieces))
        return " ".join(_MERIDIEM_LAST.sub(r"\1 \2", text).split())


def languages(every: bool) -> Iterator[Language]:
    """The common languages, and with `every` then all the others that Babel has."""
    common = _COMMON.split()
    yield from map(_language, common)
    if every:
        yield from (_language(code) for code in _all_codes() if code not in common)


@cache
def _all_codes() -> list[str]:
    from babel.localedata import locale_identifiers

    # A script, as in sr_Latn, has names of its own. A country seldom has.
    return sorted(c for c in locale_identifiers() if re.fullmatch(r"[a-z]{2}(_[A-Z][a-z]{3})?", c))


@cache
def _language(code: str) -> Language:
    from babel import Locale

    locale = Locale.parse(code)
    forms = [(use, width) for use in ("format", "stand-alone") for width in ("abbreviated", "wide")]
    weekdays = frozenset(_word(n) for use, width in forms for n in locale.days[use][width].values())
    months = {
        _word(name): _ENGLISH[number - 1]
        for use, width in forms
        for number, name in locale.months[use][width].items()
        if not name[0].isdigit()
    }
    periods = locale.day_periods["format"]["abbreviated"]
    meridiems = {
        _word(periods[meridiem]): meridiem for meridiem in ("am", "pm") if meridiem in periods
    }
    patterns = locale.date_formats["long"].pattern + str(locale.datetime_formats["long"])
    stop_words = [
        word for text in re.findall("'([^']+)'", patterns) for word in _word(text).split()
    ]
    words = dict.fromkeys((*_STOP_WORDS, "à", "um", "às", *stop_words, *weekdays), "") | meridiems
    words |= (
        _SPOKEN_MERIDIEMS.get(code, {}) | _shortened(months) | months | _JAVA_MONTHS.get(code, {})
    )
    words.pop("", None)
    return Language(locale.english_name or code, words, weekdays)


def _shortened(months: dict[str, str]) -> dict[str, str]:
    """Programs cut names to three letters, and drop accents, where that leaves no doubt."""
    meanings: dict[str, set[str]] = {}
    for name, month in months.items():
        bare = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
        shorts = [name[:3]]
        if len(bare) == len(name):
            shorts += [bare, bare[:3]]
        for short in shorts:
            meanings.setdefault(short, set()).add(month)
    return {short: found.pop() for short, found in meanings.items() if len(found) == 1}


def _folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold()


def _word(name: str) -> str:
    return _folded(name).strip().rstrip(".")
