"""What a tracker says of each bug, and what is done where its columns disagree."""

import json
from datetime import date, timedelta
from math import inf

import pytest

from domain.core.memo import same
from sessions.importing import Ambiguous, ReadError, ReadOptions, read_text, to_csv
from sessions.importing.own_format import as_record
from tests.sessions.importing.logs import read

JIRA = (
    "Issue id,Issue key,Summary,Status,Resolution,Component/s,Component/s,Created,Resolved / "
    "11,P-1,One,Done,Won't Fix,cart,web,2024-03-01 06:00,2024-03-02 06:00 / "
    "12,P-2,=Two,Open,Unresolved,,,2024-03-02 06:00, / "
    "13,P-3,Three,Done,Duplicate,Cart,,2024-03-03 06:00,2024-03-09 06:00 / "
    "14,P-4,Stop,Open,,web,,2024-03-04 06:00,"
)


def test_keys_components_resolutions_and_open_titles_are_kept():
    log = read(JIRA).data
    assert log.keys == ("P-1", "P-2", "P-3", "P-4")
    assert log.components == ("cart", "", "cart", "web")
    assert log.resolutions == ("Won't Fix", "", "Duplicate", "")
    assert log.titles == ("", "=Two", "", "Stop")
    assert read(JIRA, end="2024-03-05").data.titles == ("", "=Two", "Three", "Stop")
    assert read(JIRA, no_titles=True).data.titles is None


def own_json(log):
    return json.dumps({"kind": log.kind, **as_record(log), "time_unit": log.calendar.unit})


@pytest.mark.parametrize("write", [to_csv, own_json])
@pytest.mark.parametrize("options", [{}, {"per": "week"}, {"end": "2024-03-31"}])
def test_they_come_back_from_an_export(write, options):
    log = read(JIRA, **options).data
    assert same(read_text(write(log)).data, log)
    private = read_text(write(log), ReadOptions(no_titles=True)).data
    assert "Two" not in repr(private) and "P-2" in repr(private)


@pytest.mark.parametrize("write", [to_csv, own_json])
def test_an_export_takes_the_options_of_any_log(write):
    text = write(read(JIRA, end="2024-03-31").data)
    weeks = read_text(text, ReadOptions(per="week")).data
    assert (weeks.counts[:2], weeks.failures) == ((3, 1), 4)
    cart = read_text(text, ReadOptions(where="Component=cart")).data
    assert (cart.keys, cart.end) == (("P-1", "P-3"), 31)


def test_damaged_own_json_is_refused():
    record = json.loads(own_json(read(JIRA).data))
    with pytest.raises(ReadError, match="damaged: keys has 1 entries"):
        read_text(json.dumps(record | {"keys": ["P-1"]}))


def test_non_bugs_count_until_they_are_skipped():
    reading = read(JIRA)
    (advice,) = reading.warnings[0].advice
    assert (reading.data.failures, reading.doubts, advice.outcome) == (4, (), "3 failures")
    for options in ({"skip_non_bugs": True}, {"where": "Resolution!=Duplicate"}):
        reading = read(JIRA, **options)
        assert reading.data.keys == ("P-1", "P-2", "P-4") and not reading.doubts
        assert "not yet triaged" in reading.warnings[0]
    with pytest.raises(ReadError, match="needs a column of resolutions"):
        read("Created / 2024-03-01", skip_non_bugs=True)


def issues(*details):
    start = date(2024, 3, 1)
    dated = ({"createdAt": f"{start + timedelta(n)}T06:00:00Z"} for n in range(len(details)))
    return [when | more for when, more in zip(dated, details, strict=True)]


def read_json(value, **options):
    return read_text(json.dumps(value), ReadOptions(**options))


def test_labels_can_give_the_component_and_the_resolution():
    some = issues(
        {"labels": ["bug", "area/storage"], "stateReason": "COMPLETED"},
        {"labels": ["bug", "duplicate"], "stateReason": "NOT_PLANNED"},
        {"labels": ["bug", "component: web"], "stateReason": "REOPENED"},
    )
    log = read_json(some).data
    assert log.components == ("storage", "", "web")
    assert log.resolutions == ("COMPLETED", "duplicate", "")


@pytest.mark.parametrize(
    ("states", "closed"),
    [
        ("Reopened,Done,Done", (inf, 1.5, inf)),
        ("Waiting for customer,Accepted,In QA", (inf, 1.5, inf)),
        ("Sprint,Sprint,Sprint", (1.5, 1.5, inf)),  # unknown, and mostly dated
        ("Shipped,Shipped,Sprint", (1.5, 1.5, inf)),
    ],
)
def test_a_status_that_says_open_outranks_a_closing_date(states, closed):
    dates = ("2024-03-02 12:00", "2024-03-02 12:00", "")
    rows = (f"{s},2024-03-01 06:00,{at}" for s, at in zip(states.split(","), dates, strict=True))
    reading = read(" / ".join(["Status,Created,Resolved", *rows]))
    assert (reading.data.closed, bool(reading.doubts)) == (closed, closed[0] == inf)


def test_a_status_whose_bugs_are_mostly_open_is_an_open_one():
    rows = ["Parked,2024-03-01 06:00,"] * 2 + ["Parked,2024-03-01 06:00,2024-03-02"]
    reading = read(" / ".join(["Status,Created,Resolved", *rows]))
    assert (
        reading.data.closed == (inf,) * 3 and 'row 4, though column "Status"' in reading.doubts[0]
    )


MARKED = issues(
    {"type": {"name": "Bug"}, "labels": []},
    {"type": None, "labels": ["type: bug"]},
    {"type": {"name": "Task"}, "labels": ["kind/bug"]},
    {"type": None, "labels": ["bug", "ui"]},
    {"type": {"name": "Task"}, "labels": ["error"]},
    {"type": None, "labels": ["not a bug"]},
)


def test_a_bug_is_known_by_its_type_or_by_a_label():
    assert read_json(MARKED).data.types == ("Bug", "Bug", "Bug", "Bug", "Task", "")
    reading = read_json(MARKED, where="type=Bug")
    assert (reading.data.failures, reading.doubts) == (4, ())
    assert "3 bugs without that label" in read_json(MARKED, where="labels=bug").doubts[0]


def test_a_filter_for_one_label_of_bugs_is_offered_the_others():
    some = issues({"labels": ["bug"]}, {"labels": ["kind/bug"]}, {"labels": ["docs"]})
    (advice,) = read_json(some, where="labels=bug").doubts[0].advice
    assert (advice.value, advice.outcome) == ("labels=kind/bug", "2 failures in 2.25 days")


@pytest.mark.parametrize(
    "where", ["Status=Done", "Status!=Open", "Resolution=Duplicate", "Resolved!="]
)
def test_a_filter_that_drops_the_open_bugs_is_in_doubt(where):
    assert "2 issues that may be open" in read(JIRA, where=where).doubts[0]


def test_an_open_bug_is_no_duplicate_whatever_was_said_before():
    reading = read(JIRA.replace("Done,Duplicate", "Reopened,Duplicate"), skip_non_bugs=True)
    assert reading.data.closed.count(inf) == 3


def test_a_mistyped_alternative_is_in_doubt():
    reading = read(JIRA, where=["Component=cart", "Component=wbe", "Component=webb"])
    assert [doubt[:17] for doubt in reading.doubts] == ['No row has "webb"']
    assert 'No row has "wbe"' in " ".join(reading.warnings)


def test_own_json_keeps_its_doubts_and_gains_none_from_its_end():
    log = read("Type,Created / Bug,2024-03-01 06:00", end="2024-03-31").data
    assert read_text(own_json(log)).doubts == ()
    doubted = json.dumps(json.loads(own_json(log)) | {"doubts": ["It is cut short."]})
    assert read_text(doubted).doubts == ("When these data were first read: It is cut short.",)


def test_custom_fields_are_columns():
    kinds = ({"customFields": [{"name": "Type", "value": {"name": x}}]} for x in ("Bug", "Task"))
    assert read_json(issues(*kinds)).data.types == ("Bug", "Task")


def test_a_filter_that_cannot_judge_most_rows_is_in_doubt():
    some = issues({"labels": []}, {"labels": []}, {"labels": ["bug"]})
    assert "2 of 3 records only because" in read_json(some, where="labels=bug").doubts[0]


THREE = issues({"id": 1}, {"id": 2}, {"id": 3})
COMMENTED = [one | {"comments": issues({}, {}, {}, {})} for one in THREE]


@pytest.mark.parametrize(
    "reply",
    [
        {"a": {"b": {"c": {"d": {"e": THREE}}}, "cursor": {"limit": 100}}, "code": None},
        {"users": issues({}), "result": {"issues": COMMENTED}},
        {"data": {"repository": issues({"issues": {"nodes": THREE}})[0]}},
        {"projects": [{"name": "a", "issues": THREE[:1]}, {"name": "b", "issues": THREE[1:]}]},
        issues({"title": "1.0", "issues": []}, {"title": "1.1", "issues": COMMENTED}),
        {"data": [{"id": one["id"], "attributes": one | {"name": "x"}} for one in THREE]},
        [THREE[0] | {"issues": issues({})}, *THREE[1:]],
        {"hits": {"hits": [{"_source": one} for one in THREE]}},
        {"result": {f"PHID-{one['id']}": one for one in THREE}},
    ],
    ids=range(9),
)
def test_records_are_found_at_any_depth(reply):
    reading = read_json(reply)
    assert (reading.data.times, reading.doubts) == ((0.25, 1.25, 2.25), ())


def test_counts_are_found_at_any_depth():
    weeks = [{"week": 1, "bugs": 5}, {"week": 2, "bugs": 3}]
    assert read_json({"a": {"b": {"weeks": weeks}, "c": {"n": 1}}, "ok": 1}).data.counts == (5, 3)


@pytest.mark.parametrize(
    "reply",
    [
        {"result": {"data": THREE, "cursor": {"after": "3"}}},
        {"meta": {"total": 9}, "result": {"found": {"issues": THREE}}},
        {"data": {"issues": {"nodes": THREE}}, "errors": [{"message": "timed out"}]},
        {"groups": [{"total": 5, "issues": THREE[:2]}, {"total": 1, "issues": THREE[2:]}]},
        {"data": THREE, "meta": {"related": {"issues": issues({})}}},
        {"data": {"nodes": [None, *THREE]}},
        [{"issues": THREE}, {"errorMessages": ["Rate limit"]}],
        {"pageInfo": {"hasNextPage": True}, "nodes": [{"hasNextPage": False, "issues": THREE}]},
    ],
    ids=range(8),
)
def test_what_is_said_above_the_records_can_put_them_in_doubt(reply):
    reading = read_json(reply)
    assert reading.data.failures == 3 and reading.doubts


def test_two_lists_of_issues_are_not_chosen_between():
    with pytest.raises(ReadError, match=r'several tables, "a\.issues", "b\.issues"'):
        read_json({"a": {"issues": THREE}, "b": {"issues": THREE}})


def test_a_count_of_something_else_is_not_taken_for_failures():
    rows = " / 2024-03-01,2,30 / 2024-03-02,0,41 / 2024-03-03,5,35"
    assert read(f"Date,JS errors,Total visits{rows}").data.failures == 7
    with pytest.raises(Ambiguous, match="Which column holds the failures"):
        read(f"Date,Pannen,newVisits{rows}")
    assert "No name says" in read("Date,New users / 2024-03-01,3 / 2024-03-02,1").doubts[0]
