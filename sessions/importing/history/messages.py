"""Whether a commit message describes a fix. Each message is judged on its own."""

import re
from enum import StrEnum
from functools import lru_cache


class Reason(StrEnum):
    """Why a commit counts or does not."""

    TRAILER = 'a "Fixes:" trailer'
    FIX_TYPE = 'a type such as "fix:"'
    WORDS = "words of repair"
    REVERT = "a revert"
    PATTERN = "the pattern matches"

    NO_SIGN = "no sign of a fix"
    OTHER_TYPE = 'a type such as "feat:"'
    COSMETIC = "typos, docs or style"
    DEPENDENCY = "a dependency's update"
    UNKNOWN_WORDS = "no known word"
    MERGE = "a merge"
    COPY = "it repeats or amends another"
    NOT_STRICT = "no mark that the strict rule takes"
    NO_MATCH = "the pattern does not match"


FIXES = (Reason.TRAILER, Reason.FIX_TYPE, Reason.WORDS, Reason.REVERT, Reason.PATTERN)


class _Words:
    """Spaces separate the patterns. A hyphen joins: "--fix" and "fixed-point" are other words."""

    def __init__(self, patterns: str) -> None:
        # Much quicker than a look behind, which would be tried at every letter.
        self._pattern = re.compile(rf"[^a-z0-9_-](?:{'|'.join(patterns.split())})(?![\w-])")

    def are_in(self, text: str) -> bool:
        return self._pattern.search(f" {text}") is not None


_LONGEST_SUBJECT = 300

# What the author declared. The lead comes before it: a squash merge's prefix, a ticket, a hash or
# an emoji.
_LEAD = re.compile(
    r"(?:(?:merged pr|pull request|pr) [#!]?\d+|[a-z][a-z0-9]+-\d+(?=[ :,])|(?:gh|issue )?#\d+"
    r"|[\[(](?:[a-z][a-z0-9]+-|[a-z]*#)?\d+[\])]|\[patch\]|[0-9a-f]{7,12}(?= )|:\w+:|[^\w\[(\"'])*",
    re.IGNORECASE,
)
_AREA = re.compile(r"[\w./-]+: ")
_TYPE = re.compile(r"(?:\[[^\]]*\] ?)*(?P<type>\w+)(?: ?\((?P<scope>[^)]*)\))?!? ?[:：]")
_BRACKETED_TYPE = re.compile(r"\[(?P<type>\w+)\]")
_PREFIX = re.compile(r"\[([\w./ -]{1,40})\]|([\w./-]{1,40}): ")
_FIX_TYPES = {"fix", "fixed", "fixes", "bug", "bugfix", "hotfix", "regr"}
_NEVER_FIXES = {"feat", "feature", "enh", "doc", "docs", "style", "sty"}  # even with a trailer
_OTHER_TYPES = {*_NEVER_FIXES, "chore", "refactor", "test", "tests", "tst", "ci", "build", "maint"}
_TYPES = {*_FIX_TYPES, *_OTHER_TYPES, "revert", "wip"}
_COSMETIC_SCOPES = {"doc", "docs", "documentation", "readme", "changelog", "typo"}
_FIX_LEAD = re.compile(r"\b(?:bug|defect)-\d|🐛|🚑|🩹|:bug:|:ambulance:|:adhesive_bandage:")
_OTHER_EMOJI = re.compile("✨|📝|🎨|♻|:sparkles:|:memo:|:art:|:recycle:")
_REVERT = re.compile(r"revert(?:ed)?\b")
_REVERT_OF_NO_CODE = re.compile(r"revert:? [\"']?(?:docs|style|chore|ci|test)[:(]")
_SQUASHED = re.compile(r"\(#\d+\)\s*$")

# Words that speak for a fix.
_FIX = _Words(r"(?:bug|hot)?-?fix(?:e[sd]|ing|up)? work-?arounds?")
_FAULT = _Words(
    r"crash(?:e[sd])? segfaults? oops regressions? leaks? deadlocks? races? hangs? "
    r"(?:over|under)flows? use-after-free off-by-one npe corrupt\w* dereference "
    r"null\s?pointer divi\w+\sby\szero infinite\sloop"
)
_REPAIR = _Words(
    r"correct(?:s|ed|ly)? repair(?:s|ed)? mend(?:s|ed)? solved? prevent(?:s|ed)? incorrect(?:ly)? "
    r"wrong(?:ly)? broken? unbreak erroneous\w* accidental\w* mistakes? failures? problems? "
    r"unhandled bugs?(?!\sreport) missing missed forgot\w* fails"
)
_IN_BODY = _Words(
    r"(?<!doc\s)fix(?:e[sd]|ing)?(?!\s(?:a\s)?(?:typo|point|size|width|lint)) bugs?(?![=:']) "
    r"crash(?:e[sd])? segfaults? oops regression leaks? deadlocks? corruption incorrect(?:ly)? "
    r"wrong(?:ly)? broken? mistake accidentally erroneous\w* failure closes-bug"
)

# Words that speak against one.
_NEW_WORK = re.compile(r"(?:\S+: )*(?:add|implement|introduce|create|new)\w* (?!(?:\w+ )?missing)")
_TIDYING = _Words(r"refactor\w* clean-?ups? renam\w+ simplif\w+")
_TYPO = _Words(r"typos? spelling misspell\w* wording")
_COSMETIC = _Words(
    r"readme changelog docs? documentation doc(?:string|test)s? javadocs? man\s?pages? cosmetic "
    r"kernel-doc coding[\s-]style checkpatch pep8 "
    # These are as often what a program works on, as in "fix comment parsing".
    r"(?:comments?|grammar|style|formatting|whitespace|indent\w*|lint\w*)"
    r"(?=\W*$|\s(?:in|about|around|issues)\b|\s\(#)"
)
_DEPENDENCY = re.compile(
    r"\b(?:bump|upgrade|update)\w* (?:\S+ )?"
    r"(?:dependenc|deps\b|requirement from|from v?\d\S* to |to (?:version )?v?\d+\.\d)"
)
_DEPENDENCY_BOTS = re.compile(r"dependabot|renovate|snyk|greenkeeper|pyup|depfu|pre-commit-ci")
_OTHER_BOTS = re.compile(r"\bbot\b|robot|github.actions?|semantic-release|jenkins|weblate|^ci$")

# Words that show only that a subject is in English.
_ENGLISH = _Words(
    r"the to for of with from and on by not when into is it new more some minor wip work feature "
    r"commit version tidy tweak misc use[sd]? "
    r"(?:add|remov|updat|mak|mov|renam|chang|clean|improv|support|test|bump|releas|refactor"
    r"|implement|allow|drop|delet|handl|set|enabl|disabl|replac|simplif|start|initial)"
    r"(?:e|s|es|ed|ing|up)?"
)


def classify(message: str, author: str, has_trailer: bool) -> Reason:
    """What the author declared comes first, then the subject's words, and last the body's."""
    line, _, body = message.lower().partition("\n")
    lead, subject = _split_lead(line)
    kind, scope = _type_and_scope(subject)
    if subject.startswith(("fixup!", "squash!", "amend!", 'revert "revert', "reapply")):
        return Reason.COPY
    if kind in _NEVER_FIXES or _OTHER_EMOJI.search(lead):
        return Reason.OTHER_TYPE
    if _TYPO.are_in(subject) and not _FAULT.are_in(subject):
        return Reason.COSMETIC
    if has_trailer:
        return Reason.TRAILER
    if _DEPENDENCY_BOTS.search(author.lower()) or _is_dependency_update(subject, scope):
        return Reason.DEPENDENCY
    if kind in _OTHER_TYPES:
        return Reason.OTHER_TYPE
    if kind in _FIX_TYPES or _FIX_LEAD.search(lead):
        if scope in _COSMETIC_SCOPES:
            return Reason.COSMETIC
        return Reason.FIX_TYPE
    if _REVERT_OF_NO_CODE.match(subject):
        return Reason.OTHER_TYPE
    if _REVERT.match(subject):
        return Reason.REVERT
    return _by_words(subject, body)


def _by_words(subject: str, body: str) -> Reason:
    is_new_work = _NEW_WORK.match(subject)
    if _FAULT.are_in(subject) and not is_new_work:
        return Reason.WORDS
    if _COSMETIC.are_in(subject):
        return Reason.COSMETIC
    if _FIX.are_in(subject):
        return Reason.WORDS
    if is_new_work or _TIDYING.are_in(subject):
        return Reason.NO_SIGN
    if _SQUASHED.search(subject):  # it lists the squashed commits, whose bugs were never released
        body = body.partition("\n* ")[0]
    if _REPAIR.are_in(subject) or _IN_BODY.are_in(body):
        return Reason.WORDS
    if _ENGLISH.are_in(subject):
        return Reason.NO_SIGN
    return Reason.UNKNOWN_WORDS


@lru_cache(maxsize=4096)
def is_bot(author: str) -> bool:
    return bool(_DEPENDENCY_BOTS.search(author.lower()) or _OTHER_BOTS.search(author.lower()))


def has_repair_word(subject: str) -> bool:
    return any(words.are_in(subject.lower()) for words in (_FIX, _FAULT, _REPAIR))


def component_in(line: str) -> str:
    """The scope in "fix(cart): ...", or the prefix in "cart: ..." and "[cart] ..."."""
    subject = _split_lead(line)[1]
    scope = _type_and_scope(subject)[1]
    if scope:
        return scope.partition(",")[0].strip()
    match = _PREFIX.match(subject)
    if not match:
        return ""
    prefix = match[1] or match[2]
    if prefix.lower() in _TYPES:
        return ""
    return prefix


def _split_lead(line: str) -> tuple[str, str]:
    match = _LEAD.match(line, 0, _LONGEST_SUBJECT)
    end = match.end() if match else 0
    return line[:end], line[end:_LONGEST_SUBJECT]


def _type_and_scope(subject: str) -> tuple[str, str]:
    """Of "fix(cart): ...", "[cart] fix: ...", "[FIX] ..." and "cart: fix: ..."."""
    matches = [_TYPE.match(subject), _BRACKETED_TYPE.match(subject)]
    area = _AREA.match(subject)
    if area:
        matches.append(_TYPE.match(subject, area.end()))
    for match in matches:
        if match and match["type"].lower() in _TYPES:
            return match["type"], match.groupdict().get("scope") or ""
    return "", ""


def _is_dependency_update(subject: str, scope: str) -> bool:
    """Under another scope, "update the rate to 0.19" is about that part."""
    if scope:
        is_update = scope.startswith(("deps", "dependenc"))
    else:
        is_update = bool(_DEPENDENCY.search(subject))
    return is_update and not _FAULT.are_in(subject)
