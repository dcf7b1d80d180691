import csv

import pytest

from sessions.importing.history.messages import FIXES, classify, component_in


@pytest.mark.parametrize(
    "message",
    [
        "fix: a slip",
        "Fix(cart)!: round down",
        "PAY-12 fix(cart): round down",
        "[PAY-12] fix: round down",
        "PAY-12: fix: round down",
        "Merged PR 512: fix(cart): round down",
        "🐛 round down",
        ":bug: round down",
        "🔧 fix: round down",
        "[FIX] round down",
        "BUG: round down",
        "BUG-123: Checkout does not respond",
        "fix(pricing): update the rate to 0.19",
        "fix(parser): the grammar rejects a comma",
        "Avoid division by zero",
        "Fixed the total (#12)",
        "printer: fix comment parsing",
        "Avoid a crash on an empty cart",
        "Add the missing lock",
        "Fix a typo that made it crash",
        "Take the lock first\n\nOtherwise two threads deadlock.",
        'Revert "Cache the total"',
    ],
)
def test_a_fix(message):
    assert classify(message, "T", has_trailer=False) in FIXES


@pytest.mark.parametrize(
    "message",
    [
        "feat: fix the total at checkout",
        "PAY-12 docs(cart): fix the example",
        "✨ a way to fix totals",
        "chore: fix the lint",
        "web: feat: fix up the cart",
        'Revert "docs: add a page"',
        "Update the changelog with bug fixes",
        "Add support for missing values",
        "fix: typo",
        "fix(docs): the example",
        "Fix a typo in the README",
        "Fix the indentation (#12)",
        "fix(deps): update dependency left-pad to v2",
        "Bump left-pad from 1.0 to 1.1\n\nFixes a crash.\n\nCloses #12",
        "Add an option\n\nFixes #12",
        "Add a --fix flag",
        "Use fixed-point numbers",
        "Add a crash reporter",
        "Rework the prefix of fixtures",
        "Support coupons (#12)\n\n* wip\n* fix the tests",
        "fixup! Fix the total",
        'Revert "Revert "Cache the total""',
        "Tidy up\n\nCloses #12",
    ],
)
def test_no_fix(message):
    assert classify(message, "T", has_trailer=False) not in FIXES


def test_a_bot_updates_dependencies_but_another_may_fix():
    assert classify("fix: pin left-pad", "renovate[bot]", has_trailer=False) not in FIXES
    assert classify("fix: round down", "backport[bot]", has_trailer=False) in FIXES


def test_a_trailer_counts_under_any_words_but_not_under_a_feature():
    assert classify("perf: take the lock once", "T", has_trailer=True) in FIXES
    assert classify("feat: take the lock once", "T", has_trailer=True) not in FIXES


@pytest.mark.parametrize(
    ("subject", "component"),
    [
        ("Merged PR 5: fix(Cart, web): x", "Cart"),
        ("drm/i915: Fix x", "drm/i915"),
        ("[subset] Fix x", "subset"),
        ("[PAY-12] Fix x", ""),
        ("PAY-12: fix: x", ""),
    ],
)
def test_the_component_that_a_subject_names(subject, component):
    assert component_in(subject) == component


def test_the_rule_agrees_with_the_labelled_commits(public_logs):
    with (public_logs / "commit-labels.csv").open(newline="", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    counted = [row for row in rows if classify(row["message"], "", has_trailer=False) in FIXES]
    found, true = (sum(row["fix"] == "1" for row in some) for some in (counted, rows))
    assert found / len(counted) >= 0.85 and found / true >= 0.75
