from datetime import datetime

import pytest

from sessions import DataSet
from sessions.importing import ReadError, ReadOptions, read_file
from sessions.importing.history.repository import is_repository
from tests.sessions.repositories import Repository, git, needs_git

pytestmark = needs_git


@pytest.fixture(scope="module")
def kernel(tmp_path_factory):
    """Trailers, two releases, a candidate for each of two more, and a merge."""
    made = Repository(tmp_path_factory.mktemp("kernel"))
    old = made.commit("2026-01-05", "Add the parser")
    made.tag("v0.9", old, "2026-01-10")
    side = made.commit("2026-01-06", "Add the cache", old, branch="side")  # older than v0.9
    new = made.commit("2026-02-01", f"Merge the cache\n\nFixes: {old}", old, side)
    made.tag("v0.10-rc1", new)
    made.tag("nightly", new)
    made.tag("v0.10", made.commit("2026-03-01", "Release"))
    young = made.commit("2026-03-02T08:00+02:00", f'Mend it\n\nFixes: {old[:12]} ("Add")')
    made.tag("v0.11-rc1", young)
    made.commit("2026-03-03T12:00", f"Mend the cache\n\nfixes: {side[:8]}\nSigned-off-by: T")
    made.commit("2026-03-04", "fix: a typo\n\nFixes: #12\nFixes: 1234567")
    made.commit("2026-03-10", f"Mend both\n\nFixes: {young}\nFixes: {old}")
    made.commit("2026-03-11", f"Mend the mend\n\nFixes: {young}")
    made.commit("2026-03-12", "Mend what came from elsewhere\n\nFixes: abcdef123456")
    made.commit("2026-03-16", "Tidy up")
    return made.path


def test_trailers_give_the_defects_and_their_releases(kernel):
    reading = read_file(kernel)
    log = reading.data
    assert (log.calendar.start, reading.time_unit) == (datetime(2026, 3, 2), "days")
    assert (log.times, log.end) == ((0.25, 1.5, 8, 9, 10), 14)
    assert log.releases == ("v0.9", "v0.10", "v0.9", "v0.11", "")
    assert log.release_dates == (("v0.9", -51), ("v0.10", -1))
    assert '"Fixes: <hash>" trailer: 5 of 11' in reading.explanation[0]
    assert any(line.startswith("Not counted: 1 commit ") for line in reading.explanation)
    assert "dates of fixes" in reading.warnings[0] and not reading.doubts
    assert DataSet.of("log", log).lines[0] == "2026-03-02 06:00; v0.9"


def test_a_repository_stands_wherever_a_file_does(kernel):
    assert read_file(kernel) == read_file(kernel / ".git")
    assert is_repository(kernel / ".git") and not is_repository(kernel.parent)


def test_the_options_of_a_dated_log_apply(kernel):
    weeks = read_file(kernel, ReadOptions(per="week", end="2026-03-22")).data
    assert (weeks.ends, weeks.counts) == ((1, 2, 3), (2, 3, 0))
    cut = read_file(kernel, ReadOptions(start="2026-03-03", end="2026-03-10")).data
    assert (cut.times, cut.end) == ((0.5, 7), 8)
    assert read_file(kernel, ReadOptions(where=("release=v0.9",))).data.times == (0.25, 8)
    assert read_file(kernel, ReadOptions(pattern="^Mend the")).data.failures == 2


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"pattern": "("}, "--pattern: .* not a regular expression"),
        ({"pattern": "zebra"}, "matches no message in 11 commits"),
        ({"sheet": "2"}, "--sheet does not apply"),
        ({"where": ("release=9",)}, 'leaves no fix.*"v0.9"'),
        ({"end": "2025-01-01"}, "they run 2 Mar 2026 to 12 Mar 2026"),
    ],
)
def test_an_option_that_cannot_apply_is_named(kernel, options, message):
    with pytest.raises(ReadError, match=message):
        read_file(kernel, ReadOptions(**options))


def test_a_shallow_clone_is_in_doubt(kernel, tmp_path):
    git(tmp_path, "clone", "-q", "--depth=3", kernel.as_uri(), "clone")
    reading = read_file(tmp_path / "clone")
    assert reading.data.failures == 2 and "shallow clone" in reading.doubts[0]


def test_without_trailers_subjects_and_reverts_count(tmp_path):
    made = Repository(tmp_path)
    first = made.commit("2026-03-01", "feat: begin")
    made.tag("1.0", made.commit("2026-03-01T12:00", "Release", first, branch="release"))
    fix = made.commit("2026-03-02T12:00", "fix(parser)!: stop at the end")
    made.commit("2026-03-03", f"fix(parser)!: stop\n\n(cherry picked from commit {fix})")
    made.commit("2026-03-04", "fixture: add one\n\nfix: only a subject counts")
    made.commit("2026-03-05", f'Revert "feat: begin"\n\nThis reverts commit {first}.')
    made.commit("2026-03-06", 'Revert "Revert "feat: begin""')
    reading = read_file(tmp_path)
    log = reading.data
    assert (log.times, log.types, log.releases) == ((0.5, 3), ("fix", "revert"), ("", "1.0"))
    assert '"fix:" subject or a revert' in reading.explanation[0]


def test_a_history_with_no_marks_is_offered_a_pattern_that_works(tmp_path):
    made = Repository(tmp_path)
    with pytest.raises(ReadError, match="no commits yet"):
        read_file(tmp_path)
    made.commit("2026-03-02T12:00", "Fixed the crash")
    with pytest.raises(ReadError, match="--pattern") as caught:
        read_file(tmp_path)
    (advice,) = caught.value.advice
    assert advice.outcome == "1 commit"
    assert read_file(tmp_path, advice.applied_to(ReadOptions())).data.failures == 1


def test_a_damaged_repository_is_not_taken_for_the_one_around_it(tmp_path):
    Repository(tmp_path).commit("2026-03-02", "fix: one")
    (tmp_path / "inner" / ".git").mkdir(parents=True)
    with pytest.raises(ReadError, match="not a repository that git can read"):
        read_file(tmp_path / "inner")


def test_a_missing_git_is_a_clear_error(kernel, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(ReadError, match="install git"):
        read_file(kernel)
