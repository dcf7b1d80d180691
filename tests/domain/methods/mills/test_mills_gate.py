import json
import re

import pytest
from scipy.stats import hypergeom

from domain import RangeKind, run
from sessions.reports.json_records import result_record
from tests.domain.verdicts import judged

FEW_FOUND = {"own_found": "0", "seeded": "20", "seeded_found": "2"}
USUAL = {"own_found": "20", "seeded": "50", "seeded_found": "40"}
RANGES = {"own_found": "18..20", "seeded": "50", "seeded_found": "40..42"}


@pytest.mark.parametrize(
    ("inputs", "requirement", "status"),
    [
        (FEW_FOUND, "remaining < 1", "undecided"),
        (FEW_FOUND, "defects <= 66", "undecided"),
        (FEW_FOUND, "remaining <= 67", "met"),
        (USUAL, "remaining <= 11", "undecided"),
        (USUAL, "remaining <= 12", "met"),
        (USUAL, "remaining < 1", "not met"),
        (RANGES, "remaining <= 11", "undecided"),
        (RANGES, "remaining <= 12", "met"),
        (USUAL | {"seeded_found": "0.5..40"}, "remaining <= 1e9", "undecided"),
        (USUAL | {"seeded": "1e20"}, "remaining <= 1e30", "undecided"),
    ],
)
def test_a_requirement_is_judged_on_the_bound(inputs, requirement, status):
    assert judged("mills", requirement, **inputs).status == status


@pytest.mark.parametrize("inputs", [FEW_FOUND, RANGES])
def test_nothing_is_called_exact_or_guaranteed(inputs):
    result = run("mills", inputs)
    assert result["remaining"].kind is result["defects"].kind is RangeKind.ESTIMATE
    said = json.dumps(result_record("mills", result)) + repr((result.tables, result.plots))
    assert not re.search("exact|guarantee", said, re.I)


def test_the_lower_bound_is_the_least_plausible_total():
    least = run("mills", USUAL | {"seeded_found": "20"})["defects"].cross_checks[0].low
    assert hypergeom.cdf(20, least + 50, 50, 40) > 0.05 >= hypergeom.cdf(20, least + 49, 50, 40)


def test_what_it_asks_for_does_settle_it():
    more = int(re.search(r"Finding (\d+)", judged("mills", "remaining <= 6", **USUAL).remedy)[1])
    after = USUAL | {"seeded_found": str(40 + more)}
    assert judged("mills", "remaining <= 6", **after).status == "met"
    few = {"own_found": "5", "seeded": "10", "seeded_found": "10"}
    more = int(re.search(r"Seeding (\d+)", judged("mills", "remaining < 1", **few).remedy)[1])
    after = few | {"seeded": str(10 + more), "seeded_found": str(10 + more)}
    assert judged("mills", "remaining < 1", **after).status == "met"
