import json

import pytest

from tests.terminal import ROOT

EXPORT = str(ROOT / "sessions" / "examples" / "simulated-bugs.csv")
SHIP = "outlook", EXPORT, "release=4.2", "--require", "open[Blocker] <= 0; open[Critical] <= 3"


def test_one_command_gives_the_date_and_the_part_to_watch(cli):
    status, out, _ = cli(*SHIP)
    assert status == 0 and "Ship on 28 Dec 2026" in out and "Watch storage" in out
    assert "No Blocker open" in out and "likely to meet both limits" in out


def test_the_json_has_each_limit_and_both_dates(cli):
    found = json.loads(cli(*SHIP, "--json")[1])
    requirement = found["requirement"]
    assert [limit["text"] for limit in requirement["limits"]] == SHIP[-1].split("; ")
    assert "2026-12-18" < requirement["first_date"] <= requirement["pass_date"] == "2026-12-28"
    assert found["values"]["open[Blocker]"]["high"] == 0
    assert [row["release"] for row in found["tables"]["releases"]][-1] == "4.2"  # as in 1.1


def test_a_split_that_is_asked_for_is_shown_and_the_newest_releases_come_first(cli):
    assert "Blocker" in cli("outlook", EXPORT, "by=severity")[1]
    blocks = cli("outlook", EXPORT, "--details")[1].split("\n\n")
    tables = [block for block in blocks if "3.6 " in block and "4.2 " in block]
    assert len(tables) == 2  # the board, and the bugs by release
    assert all(table.index("4.2 ") < table.index("3.6 ") for table in tables)


def test_an_unknown_label_is_bad_input(cli):
    status, _, error = cli("outlook", EXPORT, "--require", "open[Blokker] <= 0")
    assert status == 2 and 'Did you mean "Blocker"?' in error


@pytest.mark.parametrize("kind", ["text", "markdown", "html"])
def test_a_report_leads_with_the_decision_and_leaves_hints_to_its_appendix(cli, kind, tmp_path):
    rows = (ROOT / EXPORT).read_text().replace("storage", "<b>[red]store").splitlines()
    marked = [f"{row},{'Duplicate' if n % 4 == 1 else ''}" for n, row in enumerate(rows[1:])]
    (tmp_path / "bugs.csv").write_text("\n".join([f"{rows[0]},Resolution", *marked]))
    cli("outlook", "bugs.csv", *SHIP[2:], "confidence=0,9", "--save", "s.toml")
    body, _, appendix = cli("report", "s.toml", "--format", kind)[1].partition("Appendix")
    body = body.rpartition("</style>")[2]
    opening = body[: body.index("Outlook\n" if kind != "html" else "<figure>")]
    for words in ("Release: 4.2", "22 Jan 2027", "No Blocker open", "Critical open", "Watch "):
        assert words in opening
    assert "--skip-non-bugs" in appendix and "--skip" not in body
    assert kind == "text" or "<b>" not in body
