"""Which releases an answer is about, what it learned from, and what would add to that."""

from collections.abc import Iterator

from domain.outlook.enquiry import Enquiry
from domain.outlook.field.field_forecast import is_recent
from domain.outlook.phrasing import whole
from domain.outlook.report.doubts import release_doubts
from domain.printing import counted


def release_warnings(enquiry: Enquiry) -> Iterator[str]:
    subject, say = enquiry.subject, enquiry.say
    release, total = subject.release, subject.whole.failures
    if release is None:
        return
    if (blank := _unlabelled(enquiry)) > total / 10 and not release_doubts(enquiry):
        yield (
            f"{whole(blank)} of {whole(total)} {say.nouns} name no release. "
            f"They are left out, though some may belong to {release.name}."
        )
    if subject.day is None and len(subject.labelled) > 1:
        yield (
            f"{release.name} has no date of release. Reports often jump on that day. To allow "
            "for that and learn from earlier releases, set Released to "
            f"{_example(enquiry)}."
        )
    elif _undated(enquiry) and not enquiry.prospect.learned_from:
        yield (
            "The other releases have no dates, so the range is wide. To learn from them, set "
            f"Released to {_example(enquiry)}."
        )


def release_notes(enquiry: Enquiry) -> Iterator[str]:
    subject, say = enquiry.subject, enquiry.say
    count = len(subject.labelled)
    if subject.release is None and count:
        every = f"all {count} releases together" if count > 1 else f"all the {say.nouns}"
        yield f"This is {every}. For one alone, set Release, say to {subject.labelled[-1].name}."
    elif learned := enquiry.prospect.learned_from:
        yield f"What follows release day is learned from {counted(learned, 'other release')}."
    elif is_recent(subject, subject.now) and not _undated(enquiry):
        yield (
            "With no earlier release to learn from, what follows release day comes from other "
            "projects. A log that also has earlier releases, with their dates, would narrow it."
        )
    elif subject.day is None and count == 1:
        yield "Reports often jump on release day. Set Released to its date to allow for that."
    elif subject.day is None and not count and len(subject.releases) > 1:
        yield (
            f"The log does not say which release each {say.noun} affects, so this is all of them "
            "together. With that column, the outlook would learn from the earlier releases."
        )


def _unlabelled(enquiry: Enquiry) -> int:
    subject = enquiry.subject
    return subject.whole.failures - sum(len(one.rows) for one in subject.labelled)


def _undated(enquiry: Enquiry) -> bool:
    """Is there another release whose date would be of use?"""
    subject = enquiry.subject
    return is_recent(subject, subject.now) and any(one.day is None for one in subject.labelled)


def _example(enquiry: Enquiry) -> str:
    when = "YYYY-MM-DD" if enquiry.say.calendar else "TIME"
    return "; ".join(f"{one.name}={when}" for one in enquiry.subject.labelled[-2:])
