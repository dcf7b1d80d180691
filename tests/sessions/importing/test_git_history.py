import re
from datetime import datetime

import pytest

from sessions import DataSet
from sessions.git import is_repository
from sessions.importing import ReadError, ReadOptions, read_file
from tests.sessions.importing.logs import status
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
    assert log.releases == ("v0.9", "v0.10", "v0.9", "v0.11", "v0.10")
    assert log.release_dates == (("v0.9", -51), ("v0.10", -1))
    assert reading.explanation[0] == '5 of 11 commits count as fixes: a "Fixes:" trailer (5).'
    assert re.findall(r"\((\d)\)", reading.explanation[1]) == ["4", "1", "1"]  # the other six
    assert reading.explanation[3] == 'Near misses, not counted: "fix: a typo".'
    assert "dates of fixes" in reading.warnings[0] and not reading.doubts
    assert DataSet.of("log", log).lines[0] == f"2026-03-02 06:00; v0.9; {log.keys[0]}"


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
        ({"pattern": "x", "fix_rule": "strict"}, "give one of the two"),
        ({"tags": "app@*"}, r'matches no tag: they are "v\*", "nightly"'),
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
    assert (log.times, log.types, log.releases) == ((0.5, 3), ("fix", "revert"), ("1.0", "1.0"))
    assert "it repeats or amends another (2)" in reading.explanation[1]


def weekly(message, weeks, first=0):
    return [(7 * week, message) for week in range(first, first + weeks)]


def test_a_fix_is_dated_by_its_committer(tmp_path):
    Repository(tmp_path).commits((3, "fix: one"), (10, "fix: two"), (12, "Tidy up"))
    log = read_file(tmp_path).data
    assert (log.calendar.start, log.times, log.end) == (datetime(2026, 1, 4), (0.5, 7.5), 9.5)


def test_every_habit_counts_in_one_history_and_the_strict_rule_takes_two(tmp_path):
    made = Repository(tmp_path)
    first = made.commits((0, "Begin"))
    made.commits(
        *weekly(f"Take the lock\n\nFixes: {first}", 30),
        *weekly("fix: a slip", 3, 30),
        *weekly("PAY-7 fix: a slip", 2, 33),
        *weekly("Fix the crash", 1, 35),
    )
    assert read_file(tmp_path).data.failures == 36
    assert read_file(tmp_path, ReadOptions(fix_rule="strict")).data.failures == 33


def test_a_strict_rule_that_misses_the_fixes_is_in_doubt(tmp_path):
    Repository(tmp_path).commits((0, "fix: one"), *weekly("Fix the crash", 40))
    (doubt,) = read_file(tmp_path, ReadOptions(fix_rule="strict")).doubts
    assert doubt.endswith("Try --fix-rule words (41 commits).")


@pytest.mark.parametrize(
    ("fix", "other"),
    [("Fehler beim Speichern behoben", "Suche erweitert"), ("修复保存问题", "新增搜索")],
)
def test_a_history_in_another_language_is_offered_a_pattern_that_works(tmp_path, fix, other):
    made = Repository(tmp_path)
    with pytest.raises(ReadError, match="no commits yet"):
        read_file(tmp_path)
    made.commits(*sorted(weekly(fix, 10) + weekly(other, 10)))
    with pytest.raises(ReadError, match=r"no fix was found in 20 commits\. Try --pattern"):
        read_file(tmp_path)
    made.commits((70, "Fix CI"))
    (advice,) = read_file(tmp_path).doubts[0].advice
    reading = read_file(tmp_path, advice.applied_to(ReadOptions()))
    assert (advice.outcome, reading.data.failures, reading.doubts) == ("11 commits", 11, ())


@pytest.mark.parametrize(
    ("ending", "end", "doubt"),
    [
        (weekly("feat: more", 30, 20), 343.5, ""),
        (weekly("新增搜索", 30, 20), 343.5, "20 of the last 20 commits have no known word"),
        ([(3500, "chore: tidy")], 133.5, "wrong clock"),
        ([(3500, "chore: tidy"), (140, "feat: more")], 140.5, "wrong clock"),
        ([(3500 + n / 10, "chore: tidy") for n in range(30)], 133.5, "wrong clock"),
        ([(400, "fix: late")], 400.5, "wrong clock"),
        ([(7 * n, "Update the lock file", "ci[bot]") for n in range(20, 50)], 133.5, "by bots"),
        ([(7 * n, "Refresh the data", "github-actions") for n in range(20, 50)], 133.5, "by bots"),
    ],
    ids=range(8),
)
def test_only_people_at_work_earn_a_quiet_end(tmp_path, ending, end, doubt):
    Repository(tmp_path).commits(*weekly("fix: a slip", 20), *ending)
    reading = read_file(tmp_path)
    assert reading.data.end == end
    assert doubt in " ".join(reading.doubts) and bool(doubt) == bool(reading.doubts)
    assert (status(reading, "forecast <= 20", horizon="13 weeks") == "met") == (not doubt)


def test_a_merge_counts_where_only_its_title_says_fix(tmp_path):
    made = Repository(tmp_path)
    main = made.commit("2026-03-01", "Begin")
    for day, work in ((2, "wip"), (3, "Fix the crash")):
        side = made.commit(f"2026-03-0{day}", work, main, branch="side")
        title = f"Merge pull request #{day} from x/y\n\nFix the crash on saving"
        main = made.commit(f"2026-03-0{day}T12:00", title, main, side)
    assert read_file(tmp_path).data.times == (0.5, 1)


def test_a_merge_of_a_branch_named_as_a_fix_counts_once(tmp_path):
    made = Repository(tmp_path)
    main = made.commit("2026-03-01", "Begin")
    side = made.commit("2026-03-02", "wip", main, branch="side")
    main = made.commit("2026-03-02T12:00", "Merge branch 'bugfix/APP-12'", main, side)
    main = made.commit("2026-03-03", "Merge branch 'bugfix/APP-12' into main", main, side)
    side = made.commit("2026-03-04", "wip", main, branch="side")
    made.commit("2026-03-05", "Merge branch 'main' into fix/APP-13", main, side)
    assert read_file(tmp_path).data.times == (0.5,)


def test_a_release_is_not_clean_because_the_next_one_came(tmp_path):
    made = Repository(tmp_path)
    made.tag("v2.0.0", made.commits((0, "Release")))
    made.tag("v2.0.1", made.commits(*weekly("fix: a slip", 3, 1), (22, "Release")))
    made.commits(*weekly("fix: a slip", 40, 4))
    reading = read_file(tmp_path)
    assert status(reading, "forecast <= 500", release="v2.0.0") == "undecided"
    assert status(reading, "forecast <= 500", release="v2.0.1") == "met"


@pytest.mark.parametrize("title, missed", [("[1.x] Fix crash {} (#9)", 0), ("Fix leak {}", 6)])
def test_fixes_made_only_on_a_maintenance_branch_are_a_doubt(tmp_path, title, missed):
    made = Repository(tmp_path)
    made.tag("v1.0", tip := made.commits((0, "Release")))
    made.commits(*((day, f"Fix crash {day}") for day in range(1, 7)))
    for day in range(1, 7):
        tip = made.commit(f"2026-01-0{day + 1}", title.format(day), tip, branch="1.x")
    made.tag("v1.0.1", tip)
    reading = read_file(tmp_path)
    assert reading.data.failures == 6
    assert ["other branches are not counted: 6." in doubt for doubt in reading.doubts] == (
        [True] if missed else []
    )


def test_a_component_is_the_scope_the_prefix_or_the_top_folder(tmp_path):
    made = Repository(tmp_path)
    changes = (
        ("Fix the start", ["README", "core/a.c"]),
        ("ABC-1 fix(cart): round", ["web/a.js"]),
        ("net/tcp: fix a leak", ["web/b.js"]),
        ("Fix the index", ["docs/a.md", "storage/b.c", "tests/b.c"]),
        ("fix: the build", ["Makefile"]),
    )
    hashes = [
        made.commit(f"2026-03-0{day}T12:00", message, files=dict.fromkeys(names, "x"))
        for day, (message, names) in enumerate(changes, 1)
    ]
    log = read_file(tmp_path).data
    assert log.components == ("core", "cart", "net/tcp", "storage", "")
    assert log.keys == tuple(name[:12] for name in hashes)
    cart = read_file(tmp_path, ReadOptions(where="component=cart")).data
    assert (cart.failures, cart.calendar.moment(cart.end)) == (1, datetime(2026, 3, 5, 12))


def test_a_fix_belongs_to_the_newest_release_that_does_not_hold_it(tmp_path):
    made = Repository(tmp_path)
    made.commits((0, "fix: before any"))
    made.tag("v1.9", old := made.commits((1, "Release")))
    made.tag("v1.10", made.commits((2, "fix: in the same second"), (2, "Release")))
    made.tag("v1.9.1", made.commit("2026-01-04", "Backport", old, branch="old"))
    made.commits((2, "fix: just after"), (9, "fix: after a patch of the old one"))
    log = read_file(tmp_path).data
    assert sorted(log.releases) == ["", "v1.10", "v1.10", "v1.9"]


@pytest.mark.parametrize(
    ("names", "option", "releases"),
    [
        ("v1.0 lint@0.1.0 lint@0.2.0 lint@0.3.0 v1.1", "", "v1.0 v1.1"),
        ("v1.0 lint@0.1.0 lint@0.2.0 v1.1", "lint@*", "lint@0.1.0 lint@0.2.0"),
        ("v1.0 tools/v0.1.0 v1.1", "tools", "tools/v0.1.0"),
        ("JIRA-123 1.0 deploy-2025.01.07 deploy-2025.01.08 JIRA-124 4711", "", "1.0"),
        ("JIRA-1 JIRA-2 JIRA-3 curl-7_50", "", "curl-7_50"),
        ("ui@1.0 ui@1.1 shop@2.0", "", "shop@2.0"),
        ("@a/ui@1.0 @a/ui@1.1 @a/cli@2.0", "", "@a/ui@1.0 @a/ui@1.1"),
        ("2023.12.1 v1.0 2024.07.27 2024.08.01", "", "v1.0"),
        ("release-1.0 v1.1 1.2", "", "release-1.0 v1.1 1.2"),
        ("2025.01.07 nightly 2025.02.03", "", "2025.01.07 2025.02.03"),
    ],
)
def test_the_releases_are_one_family_of_tags(tmp_path, names, option, releases):
    made = Repository(tmp_path / "shop")
    for day, name in enumerate(names.split()):
        made.tag(name, made.commits((day, "fix: a slip")))
    log = read_file(made.path, ReadOptions(tags=option)).data
    assert [name for name, _ in log.release_dates] == releases.split()


def test_a_tag_of_a_tag_is_followed_and_one_of_a_file_is_not(tmp_path):
    made = Repository(tmp_path)
    made.tag("v1.0-rc1", made.commit("2026-03-01", "Begin", files={"a": "x"}), "2026-03-01")
    git(tmp_path, "tag", "-am", "x", "v1.0-rc2", "v1.0-rc1")
    git(tmp_path, "tag", "-am", "x", "v1.0", "v1.0-rc2")
    git(tmp_path, "tag", "v2.0", "HEAD:a")
    made.commit("2026-03-02T12:00", "fix: a slip")
    assert read_file(tmp_path).data.releases == ("v1.0",)


def test_no_titles_keeps_subjects_out_of_the_notes(kernel):
    assert "Mend" not in " ".join(read_file(kernel, ReadOptions(no_titles=True)).explanation)


def test_a_folder_within_a_repository_names_its_top(tmp_path):
    Repository(tmp_path).commits((0, "fix: one"))
    (tmp_path / "src").mkdir()
    with pytest.raises(ReadError, match=f"is in is {tmp_path}"):
        read_file(tmp_path / "src")


def test_a_damaged_repository_is_not_taken_for_the_one_around_it(tmp_path):
    Repository(tmp_path).commit("2026-03-02", "fix: one")
    (tmp_path / "inner" / ".git").mkdir(parents=True)
    with pytest.raises(ReadError, match="not a repository that git can read"):
        read_file(tmp_path / "inner")


def test_a_missing_git_is_a_clear_error(kernel, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(ReadError, match="install git"):
        read_file(kernel)
