"""What a column's name says that it holds, in English, Russian or Ukrainian."""

import re
import unicodedata
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache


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
class Header:
    role: Role = Role.UNKNOWN
    sure: bool = False  # every word of the name is known
    unit: str = ""
    tags: frozenset[str] = frozenset()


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

_UNITS = {
    "milliseconds": r"ms|msec|milliseconds?|мс",
    "seconds": r"s|secs?|seconds?|с|сек|секунд\w*",
    "minutes": r"mins?|minutes?|мин|минут\w*|хв|хвилин\w*",
    "hours": r"h|hrs?|hours?|hourly|ч|час(?:ы|ов|ах)|годин\w*",
    "days": r"days?|daily|день|дн[иіяей]\w*|дн|сут\w*|доб[аи]|діб",
    "weeks": r"weeks?|wk|weekly|недел\w+|нед|тиждень|тижн\w+",
    "months": r"months?|monthly|месяц\w*|мес|місяц\w+",
    "quarters": r"quarters?|квартал\w*",
    "years": r"years?|год[ыа]?|лет|рік|рок(?:и|ів)",
    "sprints": r"sprints?|спринт\w*",
    "iterations": r"iterations?|итерац\w+|ітерац\w+",
}
_CLOCK_UNITS = ("milliseconds", "seconds", "minutes", "hours")

# The first match wins, so each word has one tag.
_TAGS = {
    "other": r"fix\w*|clos\w+|resol\w+|updat\w+|modified|due|open|remaining|backlog|rate|ratio|mean"
    r"|avg|average|mt[bt][fr]|percent\w*|%|spent|estimated?|expected|predicted|model|planned|viewed"
    r"|changed|merged|reopened|corrected|removed|repair\w*|downtime|density|intensity|cost|deadline"
    r"|исправ\w+|устран\w+|закры\w+|решен\w+|обновл\w+|срок|остал\w+|интенсивн\w+|средн\w+"
    r"|виправл\w+|усун\w+|закри\w+|виріш\w+|оновл\w+|термін|залиш\w+|інтенсивн\w+|середн\w+",
    "detail": r"summary|title|key|status|state|assignees?|reporter|author|priority|severity|type"
    r"|description|labels?|url|code|component\w*|module|votes|weight|comments?|notes?|points"
    r"|тема|статус|стан|приоритет|пріоритет|тип|описание|опис|автор|ключ|код|название|назва"
    r"|серьезность|критичн[оі]сть|модуль|компонент\w*",
    "failures": r"failures|failed|fails|отказ(?:ы|ов)|відмов|неудач\w*|невдал\w+|провал\w*",
    "defects": r"faults|defects|bugs|errors|issues|incidents|crashes|problems|tickets|outages"
    r"|ошибок|помилок|(?:дефект|баг|инцидент|інцидент)(?:ы|ов|и|ів)|сбо(?:и|ев)|збо(?:ї|їв)",
    "either": r"ошибки|помилки|відмови",  # plural, or "of a failure"
    "failure": r"failure|fail|fault|defect|bug|error|issue|incident|crash|problem|ticket"
    r"|(?:отказ|ошиб|дефект|баг|сбо|відмов|помил|збо|збій|инцидент|інцидент)\w*",
    "found": r"found|detect(?:ed|ion)|discover(?:ed|y)|reported|opened|creat(?:ed|ion)|raised"
    r"|logged|submitted|filed|observed|occurr(?:ed|ence)"
    r"|(?:найден|обнаруж|выявл|создан|зарегистр|регистрац|знайден|виявл|створен|зареєстр)\w*",
    "new": r"new|per|нов(?:ы[ех]|і|их)|за",
    "total": r"total|cumulative|cum|cumul|accumulated|running|sum|всего|всього|усього|разом"
    r"|(?:итог|накоп|сумм|нарастающ|общ|сумарн|загальн|наростаюч|кумулятивн|підсум)\w*",
    "count": r"counts?|qty|quantity|amount|кол|количеств\w+|число|кільк\w+|сть",
    "number": r"number|num|no|nr|n|#",
    "id": r"id|iid|index|номер",
    "gap": r"between|gaps?|inter|interfailure|interarrival|tbf|delta|previous|prev|last|между|між",
    "interval": r"intervals?|интервал\w*|інтервал\w*",
    "length": r"length|duration|длительность|продолжительность|тривалість",
    "date": r"dates?|timestamps?|datetime|when|дат[аыи]",
    "time": r"times?|t|elapsed|ttf|врем\w+|час|часу|момент\w*|наработк\w+|напрацюванн\w+",
    "period": r"periods?|период\w*|період\w*",
    "tests": r"tests|runs|trials|attempts|cases|demands|executed"
    r"|тест(?:ы|ов|и|ів)|испытани[йя]|випробуван(?:ь|ня)|прогон\w+|запуск\w+",
    "passed": r"pass|passed|passes|success\w*|успе[шх]\w*|успі[шх]\w*|пройден\w*",
    "stage": r"stages?|phase|release|build|version|round|campaign|этап\w*|етап\w*|стади\w+"
    r"|верси\w+|версі\w+|сборка|збірка|рел[иі]з",
    "end": r"end|ends|ending|конец|окончани\w+|кінець",
    "start": r"start|starting|beginning|commencing|начал\w+|початок",
    "filler": r"of|the|in|at|on|to|and|by|this|since|utc|gmt|test|testing|run|cpu|execution|exec"
    r"|calendar|working|work|operating|software|arrival|fields|node|iso"
    r"|во|в|на|по|до|к|и|і|у|з|шт|тестирования|тестування|работы|роботи|рабоч\w+|робоч\w+",
}
_TAG = re.compile("|".join(f"(?P<{tag}>{words})" for tag, words in (_UNITS | _TAGS).items()))
_HUMPS = re.compile(r"(?<=[a-z])(?=[A-Z][a-z])")
_WORD = re.compile(r"[^\W_]+|[#%]")
_LONGEST_NAME = 120


@lru_cache(maxsize=1024)
def words_of(name: str) -> tuple[str, ...]:
    text = unicodedata.normalize("NFKC", name[:_LONGEST_NAME].replace("№", " id "))
    return tuple(_WORD.findall(_HUMPS.sub(" ", text).casefold().replace("ё", "е")))


def unit_of(word: str) -> str:
    """The plural English name of the unit that `word` names, if it names one."""
    words = words_of(word)
    tag = _tag(words[-1]) if words else ""
    return tag if tag in _UNITS and all(_tag(w) == "filler" for w in words[:-1]) else ""


def understand(name: str) -> Header:
    text = " ".join(words_of(name))
    text = re.sub(r"\b(?:to date|so far)\b", "total", text)
    text = re.sub(r"^(created|opened|reported|updated|closed)(at|on|date)$", r"\1 \2", text)
    words = text.split()
    tags = [_tag(word) for word in words]
    units = [tag for tag in tags if tag in _UNITS]
    # In "Day (hours)" and "Hours per week" it is the clock unit that measures.
    unit = next((u for u in units if u in _CLOCK_UNITS), units[0] if units else "")
    bare = " ".join(word for word, tag in zip(words, tags, strict=True) if tag not in _UNITS)
    if bare in _EXACT and (bare == text or bare in ("if", "ft", "t", "fc", "cfc")):
        return Header(_EXACT[bare], True, unit, frozenset({bare, "exact"}))
    known = frozenset(tags) | ({"ttf"} if re.search(r"ttf|time to|наработк", text) else set())
    return Header(_role(known, unit), "" not in known, unit, known)


def _tag(word: str) -> str:
    match = _TAG.fullmatch(word)
    return (match.lastgroup or "") if match else ""


def _role(tags: frozenset[str], unit: str) -> Role:
    def has(*wanted: str) -> bool:
        return not tags.isdisjoint(wanted)

    many = has("failures", "defects", "either")
    failure = many or has("failure")
    if has("other"):
        return Role.OTHER
    if has("detail"):
        return Role.DETAIL
    if has("date"):
        return Role.FOUND if has("found") or failure else Role.DATE
    if has("gap") and "" not in tags and (failure or unit or has("time") or len(tags) == 1):
        return Role.GAP
    if has("length"):
        return Role.LENGTH
    if has("interval") and not (many and has("new", "count", "number", "filler")):
        return Role.PERIOD if has("number", "id", "end") else Role.GAP
    if has("time"):
        if has("found"):
            return Role.FOUND
        return Role.FAILURE_TIME if failure or has("ttf") else Role.TIME
    if has("id") and not (unit or has("period", "stage")):
        return Role.ID
    if has("passed"):
        return Role.PASSED
    if has("tests") and not failure:
        return Role.TESTS
    if unit and not (many or has("count", "new")) and (failure or has("found")):
        return Role.FAILURE_TIME  # "Failure day", "Week found"
    if failure or has("found", "count") or (has("new", "total") and not unit):
        if has("total") and not (has("new") or unit):
            return Role.TOTAL
        if many or has("count", "new"):
            return Role.COUNT
        if has("found"):
            return Role.FOUND
        return Role.ID if has("number") else Role.COUNT_OR_ID
    if unit and has("new"):
        return Role.LENGTH  # "Hours per week"
    if unit in _CLOCK_UNITS or (unit and has("total")):
        return Role.TIME
    if unit or has("period"):
        return Role.PERIOD
    if has("stage"):
        return Role.STAGE
    return Role.ID if has("number") else Role.UNKNOWN
