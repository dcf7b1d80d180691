"""Each tracker's exports, in its own field names, all of the same two bugs."""

import json
from dataclasses import replace
from datetime import datetime
from math import inf

import pytest

from domain.core.data import FailureTimes
from domain.core.memo import same
from domain.core.timescale import Calendar
from sessions.importing import ReadError, ReadOptions, read_text
from tests.sessions.importing.logs import read

CREATED = ("2024-03-14T06:00:00Z", "2024-03-15T18:00:00Z")
CLOSED = ("2024-03-20T12:00:00Z", None)
TWO = list(zip((1, 2), CREATED, CLOSED, ("0.10", "0.1"), ("High", "Low"), strict=True))
BUGS = FailureTimes(
    (0.25, 1.75),
    1.75,
    Calendar(datetime(2024, 3, 14)),
    closed=(6.5, inf),
    releases=("0.10", "0.1"),
    types=("Bug", "Bug"),
    severities=("High", "Low"),
)
LATER = "2024-04-01T00:00:00Z"
STATES = {1: "Resolved", 2: "New"}


def each(template):
    return "".join(
        template.format(
            n=n,
            at=at,
            closed=closed or "",
            release=release,
            grade=grade,
            later=LATER,
            state=STATES[n],
        )
        for n, at, closed, release, grade in TWO
    )


def jira(n, at, closed, release, grade):
    fields = {"statuscategorychangedate": LATER, "created": at, "resolutiondate": closed}
    fields |= {"issuetype": {"name": "Bug"}, "priority": {"name": grade}}
    fields |= {"versions": [{"name": "0.12"}, {"name": release}], "comment": {"total": n}}
    return {"key": f"P-{n}", "fields": fields | {"fixVersions": [{"name": "2"}]}}


def azure(n, at, closed, release, grade):
    fields = {"System.WorkItemType": "Bug", "System.CreatedDate": at, "System.CommentCount": n}
    fields |= {"System.ChangedDate": LATER, "Microsoft.VSTS.Build.FoundIn": release}
    fields |= {"Microsoft.VSTS.Common.Severity": grade, "System.State": STATES[n]}
    return {"id": n, "fields": fields | {"Microsoft.VSTS.Common.ClosedDate": closed}}


def bugzilla(n, at, closed, release, grade):
    dates = {"creation_time": at, "last_change_time": LATER, "cf_last_resolved": closed}
    details = {"version": release, "target_milestone": "---", "severity": grade, "type": "Bug"}
    return {"id": n, "summary": "x", "comment_count": 3 * n} | dates | details


def redmine(n, at, closed, release, grade):
    named = {"tracker": "Bug", "priority": grade, "fixed_version": release}
    dates = {"start_date": "2024-01-01", "created_on": at, "closed_on": closed}
    return {"id": n, "subject": "x"} | dates | {k: {"id": 1, "name": v} for k, v in named.items()}


def github(n, at, closed, release, grade):
    dates = {"created_at": at, "updated_at": LATER, "closed_at": closed}
    details = {"type": {"name": "Bug"}, "milestone": {"title": release}, "priority": grade}
    return {"number": n, "title": "x", "reactions": {"total_count": n * n}} | dates | details


def records(make):
    return [make(*bug) for bug in TWO]


EXPORTS = {
    "Jira REST": {"total": 2, "issues": records(jira)},
    "Jira XML": '<rss version="0.92"><channel><title>t</title><issue start="0" total="2"/>'
    + each(
        "<item><key id='1'>P-{n}</key><type id='1'>Bug</type><priority>{grade}</priority>"
        "<created>{at}</created><updated>{later}</updated><resolved>{closed}</resolved>"
        "<version>0.12</version><version>{release}</version><fixVersion>2</fixVersion>"
        "<comments><comment created='{later}'>a \x1b[0m</comment></comments></item>"
    )
    + "</channel></rss>",
    "Jira CSV": "Issue key,Issue Type,Priority,Project type,Created,Resolved,Affects Version/s,"
    "Affects Version/s,Fix Version/s\n"
    + each("P-{n},Bug,{grade},software,{at},{closed},0.12,{release},2\n"),
    "Jira CSV in Spanish": "Clave de incidencia,Tipo de Incidencia,Prioridad,Actualizada,Creada,"
    "Resuelta,Versiones afectadas\n" + each("P-{n},Bug,{grade},{later},{at},{closed},{release}\n"),
    "Azure REST": {"count": 2, "value": records(azure)},
    "Azure CSV": "ID,Work Item Type,Title,Changed Date,Created Date,Resolved Date,Closed Date,"
    "Severity,Priority,Found In\n" + each("{n},Bug,x,{later},{at},,{closed},{grade},2,{release}\n"),
    "Bugzilla REST": {"bugs": records(bugzilla), "faults": []},
    "Bugzilla XML": '<?xml version="1.0"?><!DOCTYPE bugzilla SYSTEM "bugzilla.dtd"><bugzilla>'
    + each(
        "<bug><bug_id>{n}</bug_id><creation_ts>{at}</creation_ts><delta_ts>{later}</delta_ts>"
        "<bug_status>{state}</bug_status><version>{release}</version><bug_type>Bug</bug_type>"
        "<bug_severity>{grade}</bug_severity><cf_last_resolved>{closed}</cf_last_resolved>"
        "<long_desc><bug_when>{later}</bug_when></long_desc></bug>"
    )
    + "</bugzilla>",
    "Redmine REST": {"issues": records(redmine), "total_count": 2},
    "Redmine CSV": "#,Tracker,Status,Priority,Subject,Updated,Target version,Start date,% Done,"
    "Created,Closed\n"
    + each("{n},Bug,{state},{grade},x,{later},{release},2024-01-01,0,{at},{closed}\n"),
    "GitHub REST": records(github),
    "GitHub pages": [{"total_count": 2, "items": [one]} for one in records(github)],
    "GitHub slurped": [[one] for one in records(github)],
    "GitHub GraphQL": {"data": {"issues": {"edges": [{"node": r} for r in records(github)]}}},
}


def read_json(value, **options):
    return read_text(value if isinstance(value, str) else json.dumps(value), ReadOptions(**options))


@pytest.mark.parametrize("name", EXPORTS)
def test_an_export_keeps_what_it_knows(name):
    reading = read_json(EXPORTS[name])
    assert same(replace(reading.data, keys=None, titles=None), BUGS) and not reading.warnings
    assert [key.removeprefix("P-") for key in reading.data.keys] == ["1", "2"]
    assert reading.data.titles in (None, ("", "x"))


def test_release_dates_come_from_versions_and_milestones():
    issues = records(jira)
    issues[0]["fields"]["versions"] = [
        {"name": "b", "releaseDate": "2024-03-04"},
        {"name": "a", "releaseDate": "2024-03-16"},
    ]
    data = read_json({"issues": issues}).data
    assert (data.releases[0], data.release_dates) == ("b", (("b", -10), ("a", 2)))
    issues = records(github)
    issues[1]["milestone"] |= {"created_at": LATER, "due_on": "2024-03-24T07:00:00Z"}
    assert read_json(issues).data.release_dates == (("0.1", 10),)


def test_pull_requests_are_left_out_and_counted():
    pulls = [{"created_at": LATER, "pull_request": {"url": "x"}}]
    pulls += [{"created_at": LATER, "html_url": "https://example.org/o/r/pull/7"}]
    reading = read_json(pulls + records(github))
    assert same(reading.data, replace(BUGS, keys=("1", "2"), titles=("", "x")))
    assert "2 pull requests" in " ".join(reading.explanation)
    with pytest.raises(ReadError, match="all 2 records are pull requests"):
        read_json(pulls)
    fixed_by = "Created,Pull request / 2024-03-01,https://example.org/o/r/pull/7"
    assert read(fixed_by).data.failures == 1


@pytest.mark.parametrize(
    ("about", "cut"),
    [
        ({"total": 3}, True),
        ({"total_count": 2, "incomplete_results": True}, True),
        ({"isLast": False}, True),
        ({"nextPageToken": "abc"}, True),
        ({"pageInfo": {"hasNextPage": True}}, True),
        ({"pageInfo": {"hasNextPage": False}}, False),
        ({"isLast": True}, False),
    ],
)
def test_an_export_that_says_it_is_cut_short(about, cut):
    assert ("cut short" in " ".join(read_json({"issues": records(jira)} | about).doubts)) == cut


def test_only_the_last_page_says_whether_more_follow():
    first, second = records(jira)
    pages = [{"issues": [first], "nextPageToken": "a", "isLast": False}]
    pages += [{"issues": [second], "isLast": True}]
    assert read_json("".join(map(json.dumps, pages))).warnings == ()


@pytest.mark.parametrize(
    ("record", "size"),
    [
        ({"createdAt": LATER}, 30),
        ({"created_at": LATER}, 100),
        ({"created_at": LATER, "iid": None}, 20),
        ({"created_at": LATER, "iid": None}, 30),
        ({"dateCreated": LATER, "id": None}, 100),
        ({"fields": {"created": LATER}}, 50),
    ],
)
def test_an_export_of_a_usual_page_size_is_in_doubt(record, size):
    assert f"exactly {size}" in read_json([record] * size).doubts[0]
    assert read_json([record] * (size + 1)).warnings == ()
    assert read_json({"total": size, "items": [record] * size}).warnings == ()


MIXED = "Key,Type,State,Created / A-1,Bug,Open,2024-03-01 / A-2,Story,Open,2024-03-02 / "
MIXED += "A-3,Defect,Done,2024-03-03 / A-4,Bug,Open,2024-03-04 / A-5,Task,Done,2024-03-05"


def test_only_a_choice_of_types_ends_the_warning_about_them():
    reading = read(MIXED)
    (advice,) = reading.doubts[0].advice
    assert advice.settings == (("where", "Type=Bug"), ("where", "Type=Defect"))
    assert advice.outcome == "3 failures in 5 days"
    assert '1 "Story"' in read(MIXED, where="State=Open").doubts[0]
    assert '1 "Task"' in read(MIXED, where="Type!=Story").doubts[0]
    assert read(MIXED, where=["Type=Bug", "Type=Task"]).warnings == ()


def test_the_preview_counts_every_type_whatever_the_filter():
    preview = read(MIXED, where="Type=Bug").preview
    assert preview.type_column == "Type"
    assert preview.type_counts == (("Bug", 2), ("Story", 1), ("Defect", 1), ("Task", 1))
    assert preview.defect_types == ("Bug", "Defect")


def test_labels_stand_in_for_a_type():
    labels = (["ui", "kind/bug"], ["enhancement"], ["not a bug"])
    reading = read_json([{"createdAt": LATER, "labels": some} for some in labels])
    assert reading.data.bugs.types == ("kind/bug", "enhancement", "")
    assert reading.doubts[0].advice[0].value == "labels=kind/bug"


def test_the_creation_date_is_known_by_its_cells_under_any_name():
    text = (
        "k,p,q / A-1,2024-03-05,2024-03-01 / A-2,2024-03-04,2024-03-02 / A-3,2024-03-09,2024-03-07"
    )
    assert (read(text).data.end, read(text).warnings) == (7, ())
    alone = "k,p / A-1,2024-03-05 / A-2,2024-03-04 / A-3,2024-03-09 / A-4,2024-03-01"
    assert "Nothing shows" in read(alone).doubts[0]


@pytest.mark.parametrize("name", ["Updated", "changeddate", "Last Modified", "Aktualisiert"])
def test_the_date_of_the_last_change_is_no_creation_date(name):
    with pytest.raises(ReadError, match="no creation date"):
        read(f"ID,{name},Score / 1,2024-03-01,3.5 / 2,2024-03-04,1.5 / 3,2024-03-05,2.5")


def test_a_record_with_a_list_in_it_is_no_page():
    weeks = [{"week": 1, "bugs": 5, "items": [{"a": 1}]}, {"week": 2, "bugs": 3, "items": []}]
    assert read_json(weeks).data.counts == (5, 3)
