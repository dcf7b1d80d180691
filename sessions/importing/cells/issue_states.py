"""What a tracker's status or resolution says of an issue."""

import re
from functools import lru_cache

from sessions.importing.cells.headings import words_of

_OPEN = re.compile(
    r"(?:re ?)?open(?:ed)?|new|to ?do|backlog|active|(?:un)?(?:assigned|confirmed)|submitted"
    r"|in (?!prod)\w+(?: \w+)?|(?:waiting|awaiting|needs?|under|failed|selected for)(?: \w+){1,3}"
    r"|ready for (?!release|deploy)\w+|(?:code )?review|testing|doing|pending|approved|committed"
    r"|patch available|triaged?|blocked|on hold|feedback|needinfo|acknowledged|unresolved"
    r"|(?:re)?abiert[ao]|(?:re)?abert[ao]|ouvert|rouvert|en cours|en curso|offen|neu|in arbeit"
    r"|erneut geöffnet|(?:пере)?открыта?|нов(?:ая|ый)|в работе|відкрит[ао]|打开|オープン|新規"
)
_DONE = re.compile(r"closed|done|resolved|fixed|verified|completed?|released")
_UNTRIAGED = re.compile(
    r"|none|unknown|undefined|unset|unspecified|tbd|n a|(?:.* )?(?:untriaged|triage)"
)
_NO_BUG = re.compile(
    r"dup(?:e|licated?)?|invalid|rejected|not ?(?:an? ?)?(?:bug|problem|defect|issue)"
    r"|(?:cannot|can ?t|can not|could not|unable to) reproduce|(?:not |un|ir)reproducible"
    r"|no repro|works ?for ?me|(?:works |working )?as (?:designed|intended|expected)|by design"
    r"|no change required|user error"
    r"|duplicad[ao]|doublon|duplikat|дубликат|дублікат|не воспроизводится|重复|重複|중복"
)


@lru_cache(maxsize=4096)
def _plain(cell: str) -> str:
    return " ".join(words_of(cell))


def is_open(state: str) -> bool:
    return bool(_OPEN.fullmatch(_plain(state)))


def is_done(state: str) -> bool:
    return bool(_DONE.fullmatch(_plain(state))) or is_non_bug(state)


def is_untriaged(cell: str) -> bool:
    """Whether a label, priority or type says only that nobody has chosen one yet."""
    return bool(_UNTRIAGED.fullmatch(_plain(cell)))


def is_non_bug(resolution: str) -> bool:
    """A duplicate, no bug, or not reproduced. One that will not be fixed is a bug all the same."""
    words = _plain(resolution)
    return bool(_NO_BUG.fullmatch(re.sub(r"^(?:resolved|closed|status|resolution) ", "", words)))
