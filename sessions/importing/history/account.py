"""What the search for fixes made of each commit, and whether it understood the history."""

import re
from collections.abc import Iterable, Sequence
from itertools import islice

from sessions.importing.history.fixes import FixSearch
from sessions.importing.history.messages import FIXES, Reason, has_repair_word
from sessions.importing.read_job import Job, quoted

_SHOWN = 3
_NOT_OWN_WORK = (Reason.MERGE, Reason.COPY, Reason.DEPENDENCY)
# Of people's commits in the labelled sample, about a quarter are fixes.
_ALMOST_NONE, _FEW = 0.04, 0.1
_LEAST_COMMITS, _LATEST_COMMITS = 10, 20
_FIX_WORDS = (
    "修复|修復|修正|解决|バグ|不具合",
    "수정|버그",
    "исправ|почин|фикс|виправ",
    "behob|beheb|korrig|korrekt|fehler",
    "corrig|correç|correcc|correctio|correcti|arregl|solucion|consert",
    "corrett|correzion|risolt",
    "popraw|napraw|oprav",
    "opgelost|herstel",
    "düzelt",
)


def explain_reasons(search: FixSearch, job: Job) -> None:
    counts = search.counts
    fixes = sum(counts[reason] for reason in FIXES)

    def told(reasons: Iterable[Reason]) -> str:
        return "; ".join(f"{reason} ({counts[reason]:,})" for reason in reasons if counts[reason])

    job.explain(f"{fixes:,} of {counts.total():,} commits count as fixes: {told(FIXES)}.")
    left_out = told(reason for reason in Reason if reason not in FIXES)
    if left_out:
        job.explain(f"Left out: {left_out}.")
    if job.options.no_titles:
        return
    _show("Counted, for example", (fix.subject for fix in search.fixes), job)
    others = (one for one in search.newest if search.reasons[one.hash] not in FIXES)
    subjects = (one.subject for one in others if search.reasons[one.hash] is not Reason.MERGE)
    _show("Near misses, not counted", filter(has_repair_word, subjects), job)


def _show(lead: str, subjects: Iterable[str], job: Job) -> None:
    shown = [quoted(subject, 60) for subject in islice(subjects, _SHOWN)]
    if shown:
        job.explain(f"{lead}: {', '.join(shown)}.")


def not_understood(search: FixSearch) -> str:
    """Why the fixes that were found are probably not all, if that is so. A pattern is trusted."""
    own = [reason for reason in search.reasons.values() if reason not in _NOT_OWN_WORK]
    fixes = _fixes_among(own)
    if search.pattern or len(own) < _LEAST_COMMITS:
        return ""
    if fixes < _ALMOST_NONE * len(own) or _is_foreign(own):
        return f"Only {fixes:,} of {len(own):,} commits read as fixes, so most may be missed"
    latest = own[:_LATEST_COMMITS]
    if _is_foreign(latest):
        unknown = latest.count(Reason.UNKNOWN_WORDS)
        return f"{unknown} of the last {len(latest)} commits have no known word, and may be fixes"
    return ""


def _is_foreign(reasons: Sequence[Reason]) -> bool:
    """Typed commits, such as a bot's releases, may lie between those that people wrote."""
    unknown = reasons.count(Reason.UNKNOWN_WORDS)
    mostly_unknown = unknown > max(len(reasons) / 3, reasons.count(Reason.NO_SIGN))
    return mostly_unknown and _fixes_among(reasons) < _FEW * len(reasons)


def _fixes_among(reasons: Sequence[Reason]) -> int:
    return sum(map(reasons.count, FIXES))


def likely_pattern(search: FixSearch) -> str:
    """The words for a fix in each language that the subjects seem to be in. Blank if none is."""
    unread = (Reason.UNKNOWN_WORDS, Reason.NO_SIGN, Reason.NOT_STRICT)
    text = "\n".join(one.subject for one in search.newest if search.reasons[one.hash] in unread)
    found = [words for words in _FIX_WORDS if re.search(words, text, re.IGNORECASE)]
    if not found:
        return ""
    return f"(?i){'|'.join(found)}|fix"
