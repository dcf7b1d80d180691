"""Make the bundled tracker export and its session, or refresh the session's saved results.

python -m tests.benchmarks.outlook_example
"""

import csv
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from pathlib import Path

import numpy as np

from sessions import Calculation, DataSet, Session, load, save, with_results
from sessions.importing import read_file

FOLDER = Path(__file__).parents[2] / "sessions" / "examples"
EXPORT = FOLDER / "simulated-bugs.csv"
START, LAST_DAY = datetime(2025, 1, 6), date(2026, 12, 18)
# The day of each release, and how buggy it is.
RELEASES = {
    "3.6": (date(2025, 4, 28), 1.15),
    "3.7": (date(2025, 8, 18), 1.05),
    "3.8": (date(2025, 12, 8), 1.1),
    "4.0": (date(2026, 4, 6), 1.2),
    "4.1": (date(2026, 8, 17), 0.95),
    "4.2": (date(2027, 1, 22), 0.9),
}
SEED = 13
TEST_DAYS = 112
# Each severity's share of the bugs, and the median days until one is closed.
SEVERITIES = {"Blocker": (0.02, 0.6), "Critical": (0.12, 4), "Major": (0.41, 8), "Minor": (0.45, 9)}
COMPONENTS = {"api": 0.27, "web": 0.22, "auth": 0.14, "billing": 0.12, "storage": 0.1}
COMPONENTS |= {"search": 0.08, "cli": 0.05, "docs": 0.01, "build": 0.01}
# After a change to one component, it has had this share of the bugs of the last days.
TROUBLED, TROUBLE_DAYS, TROUBLE_SHARE = "storage", 14, 0.75
LAST_REPORTS = {"Critical": "Slow writes after a restart", "Blocker": "Data lost on a full disk"}
FAULTS = ("Timeout", "Crash", "Wrong result", "Leak", "Error 500", "Hang", "Lost update")
TIMES = ("on retry", "after a restart", "under load", "with an empty name", "on upgrade")


def daily_rate(age):
    """Testing builds up and dies down. After release day, users find more for some months."""
    tested = np.maximum(age + TEST_DAYS, 0)
    in_test = 110 * tested / 22**2 * np.exp(-tested / 22)
    in_field = 38 * (age > 0) * np.exp(-np.maximum(age, 0) / 60) / 60
    return in_test + in_field


def simulated(seed=SEED):
    """Rows of created, resolved or `None`, release, severity, component and title."""
    random = np.random.RandomState(seed)
    days = np.arange((LAST_DAY - START.date()).days + 1)
    week = np.where(days % 7 < 5, 1.34, 0.15)
    rows = []
    for release, (released, size) in RELEASES.items():
        rates = size * week * daily_rate(days - (released - START.date()).days)
        for day in np.repeat(days, random.poisson(rates)):
            found = START + timedelta(int(day), minutes=random.randint(8 * 60, 19 * 60))
            severity = random.choice(list(SEVERITIES), p=[p for p, _ in SEVERITIES.values()])
            lifetime = SEVERITIES[severity][1] * random.lognormal(0, 0.8)
            closed = found + timedelta(minutes=round(1440 * lifetime))
            where = random.choice(list(COMPONENTS), p=list(COMPONENTS.values()))
            if day > days[-1] - TROUBLE_DAYS and random.rand() < TROUBLE_SHARE:
                where = TROUBLED
            title = f"{random.choice(FAULTS)} {random.choice(TIMES)}"
            labels = release, str(severity), str(where), title
            rows.append((found, closed if closed.date() <= LAST_DAY else None, *labels))
    for hour, (severity, title) in enumerate(LAST_REPORTS.items(), 14):
        found = datetime.combine(LAST_DAY, time(hour))
        rows.append((found, None, "4.2", severity, TROUBLED, title))
    return sorted(rows, key=lambda row: row[0])


def write_export(rows):
    with EXPORT.open("w", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        columns = "Affects version", "Severity", "Component", "Summary", "Release date"
        writer.writerow(["Issue key", "Created", "Resolved", *columns])
        for number, (found, closed, *labels) in enumerate(rows, 1):
            times = (f"{at:%Y-%m-%d %H:%M}" if at else "" for at in (found, closed))
            writer.writerow([f"SIMULATED-{number}", *times, *labels, RELEASES[labels[0]][0]])


def session():
    notes = "Simulated: no real project. The same bugs are in simulated-bugs.csv."
    data_set = replace(DataSet.of("Simulated bugs", read_file(EXPORT).data), notes=notes)

    def outlook(name, inputs, requirement, notes):
        return Calculation(name, "outlook", inputs, data_set.name, notes, requirement)

    return Session(
        "Can 4.2 ship? A release decision from a tracker's export",
        "Simulated data: six releases of a service. 4.2 is due on 22 January. The team ships with "
        "no blocker and few critical bugs open, if support can cope with what follows.",
        data_sets=(data_set,),
        calculations=(
            outlook(
                "Ship 4.2",
                {"release": "4.2", "horizon": "2027-01-22"},
                "open[Blocker] <= 0; open[Critical] <= 3",
                "The limits for release day. Storage was reworked in November.",
            ),
            outlook(
                "Support load",
                {"release": "4.2", "horizon": "2027-04-22"},
                "forecast <= 150",
                "Support can take 150 bugs by three months after release. The five earlier "
                "releases show that reports pick up again after release day.",
            ),
            outlook(
                "Retire 4.1",
                {"release": "4.1", "target_intensity": "1 a month"},
                "",
                "When will the release before it need no more than a fix a month?",
            ),
            outlook("All releases", {}, "", "The whole tracker: the load on the team."),
        ),
    )


def main():
    write_export(simulated())
    save(with_results(session()), FOLDER / "0-ship.toml")
    other = FOLDER / "1-release.toml"
    save(with_results(load(other).session), other)


if __name__ == "__main__":
    main()
