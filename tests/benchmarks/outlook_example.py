"""Make the bundled tracker export and its session, or refresh the session's saved results.

python -m tests.benchmarks.outlook_example
"""

import csv
from dataclasses import replace
from datetime import date, datetime, timedelta
from pathlib import Path

import numpy as np

from domain.core.data import FailureTimes
from domain.core.timescale import Calendar
from sessions import Calculation, DataSet, Session, load, save, with_results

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
    "4.2": (LAST_DAY, 0.9),
}
TEST_DAYS = 112
SEVERITIES = {"Critical": 0.08, "Major": 0.42, "Minor": 0.5}


def daily_rate(age):
    """Testing builds up and dies down. After release day, users find more for some months."""
    tested = np.maximum(age + TEST_DAYS, 0)
    in_test = 110 * tested / 22**2 * np.exp(-tested / 22)
    in_field = 38 * (age > 0) * np.exp(-np.maximum(age, 0) / 60) / 60
    return in_test + in_field


def simulated(seed=4):
    """Rows of created, resolved or `None`, release and severity."""
    random = np.random.RandomState(seed)
    days = np.arange((LAST_DAY - START.date()).days + 1)
    week = np.where(days % 7 < 5, 1.34, 0.15)
    rows = []
    for name, (released, size) in RELEASES.items():
        rates = size * week * daily_rate(days - (released - START.date()).days)
        for day in np.repeat(days, random.poisson(rates)):
            found = START + timedelta(int(day), minutes=random.randint(8 * 60, 19 * 60))
            closed = found + timedelta(minutes=round(1440 * random.lognormal(2.0, 1.1)))
            severity = str(random.choice(list(SEVERITIES), p=list(SEVERITIES.values())))
            rows.append((found, closed if closed.date() <= LAST_DAY else None, name, severity))
    return sorted(rows, key=lambda row: row[0])


def write_export(rows):
    with EXPORT.open("w", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["Issue key", "Created", "Resolved", "Affects version", "Severity"])
        for number, (found, closed, *labels) in enumerate(rows, 1):
            times = (f"{time:%Y-%m-%d %H:%M}" if time else "" for time in (found, closed))
            writer.writerow([f"SIMULATED-{number}", *times, *labels])


def session(rows):
    calendar = Calendar(START)
    found, closed, releases, severities = zip(*rows, strict=True)
    bugs = FailureTimes(
        map(calendar.time, found),
        calendar.end_of(LAST_DAY),
        calendar,
        [calendar.time(time) if time else np.inf for time in closed],
        releases,
        severities=severities,
    )
    notes = "Simulated: no real project. The same bugs are in simulated-bugs.csv."
    data_set = replace(DataSet.of("Simulated bugs", bugs), notes=notes)
    dates = "; ".join(f"{name}={day}" for name, (day, _) in RELEASES.items())
    release = {"release": "4.2", "released": dates}

    def outlook(name, inputs, requirement, notes):
        return Calculation(name, "outlook", inputs, data_set.name, notes, requirement)

    return Session(
        "Can 4.2 ship? A release decision from a tracker's export",
        "Simulated data: six releases of a service. It is release day for 4.2. The team ships if "
        "support can cope with the first 90 days, and few known bugs are still open.",
        data_sets=(data_set,),
        calculations=(
            outlook(
                "Ship 4.2",
                {**release, "horizon": "90 days"},
                "forecast <= 70",
                "Support can take 70 bugs in 90 days. Testing has gone quiet, but the five earlier "
                "releases show that reports pick up again after release day: see the Tables.",
            ),
            outlook(
                "Open bugs",
                {**release, "horizon": "2027-01-31"},
                "open <= 25; open_now <= 10",
                "At most 10 known bugs go out with it, and at most 25 are open by February.",
            ),
            outlook(
                "Retire 4.1",
                {**release, "release": "4.1", "target_intensity": "1 a month"},
                "",
                "When will the release before it need no more than a fix a month?",
            ),
            outlook("All releases", {}, "", "The whole tracker: the load on the team."),
        ),
    )


def main():
    rows = simulated()
    write_export(rows)
    save(with_results(session(rows)), FOLDER / "0-ship.toml")
    other = FOLDER / "1-release.toml"
    save(with_results(load(other).session), other)


if __name__ == "__main__":
    main()
