"""However a source is cut up, shuffled or added to, a requirement that fails is not met."""

import json
import random
from datetime import datetime, timedelta
from itertools import pairwise

import pytest

from sessions.importing import ReadOptions, read_file, read_text
from tests.sessions.importing.logs import status
from tests.sessions.repositories import Repository, needs_git

seeded = pytest.mark.parametrize("seed", range(12))
START = datetime(2026, 1, 5)


def write_report(path, results, minute=None):
    cases = "".join(
        f'<testcase classname="C" name="t{n}">{"<failure/>" * failed}</testcase>'
        for n, failed in results
    )
    stamp = "" if minute is None else (START + timedelta(minutes=minute)).isoformat()
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f'<testsuite timestamp="{stamp}" tests="{len(results)}">{cases}</testsuite>')


def sharded(chance):
    """300 tests of which a tenth fail, all of those in the first of some shards."""
    results = [(n, n < 30) for n in range(300)]
    cuts = [0, *sorted(chance.sample(range(60, 240), chance.randint(1, 3))), 300]
    return [results[start:stop] for start, stop in pairwise(cuts)]


def is_reliable(folder):
    wanted = "reliability_lower >= 0.95"
    return status(read_file(folder), wanted, "demonstration", reliability=0.95) == "met"


def test_the_suite_would_pass_without_its_failures(tmp_path):
    write_report(tmp_path / "a.xml", [(n, False) for n in range(60)])
    assert is_reliable(tmp_path)


@seeded
@pytest.mark.parametrize("layout", ["{}.xml", "job-{}/out.xml"])
def test_sharding_and_reordering(tmp_path, seed, layout):
    chance = random.Random(seed)
    shards = sharded(chance)
    for shard, name in zip(shards, chance.sample(range(99), len(shards)), strict=True):
        minute = chance.randrange(60) if seed % 2 else None
        write_report(tmp_path / layout.format(name), chance.sample(shard, len(shard)), minute)
    assert read_file(tmp_path).data.failed == (30,) and not is_reliable(tmp_path)


@seeded
@pytest.mark.parametrize("again", ["failures", "shard", "both attempts"])
@pytest.mark.parametrize("name", ["{}.xml", "{}-rerun.xml"])
def test_rerunning(tmp_path, seed, again, name):
    chance = random.Random(seed)
    shards = sharded(chance)
    minutes = chance.sample(range(60), len(shards)) if seed % 2 else [None] * len(shards)
    green = [(n, False) for n, failed in shards[0] if failed or again == "shard"]
    if again == "both attempts":
        shards[0] += green
    else:
        later = minutes[0] + chance.randrange(1, 60) if seed % 2 else None
        write_report(tmp_path / name.format(2 * chance.randrange(5) + 1), green, later)
    for number, (shard, minute) in enumerate(zip(shards, minutes, strict=True)):
        write_report(tmp_path / f"{2 * number}.xml", shard, minute)
    assert not is_reliable(tmp_path)


def steady_days(chance):
    """About two a week, up to day 300."""
    return [*sorted(chance.uniform(0, 300) for _ in range(85)), 300]


def issue(number, day, kind="bug"):
    created = f"{START + timedelta(day):%Y-%m-%dT%H:%M:%SZ}"
    return {"number": number, "created_at": created, "labels": [kind]}


def is_quiet(reading):
    """About 26 will come."""
    return status(reading, "forecast <= 15", horizon="13 weeks") == "met"


def read_bugs(reply):
    return read_text(json.dumps(reply), ReadOptions(where="labels=bug"))


def test_a_quiet_that_was_watched_would_pass():
    bugs = [issue(n, day) for n, day in enumerate(steady_days(random.Random(0)))]
    assert is_quiet(read_bugs(bugs + [issue(n, 4 * n, "docs") for n in range(100, 300)]))


@seeded
def test_reordering_and_an_unrelated_record(seed):
    chance = random.Random(seed)
    bugs = [issue(n, day) for n, day in enumerate(steady_days(chance))]
    plain = read_bugs(bugs)
    chance.shuffle(bugs)
    assert read_bugs(bugs).data == plain.data
    assert read_bugs([*bugs, issue(999, chance.uniform(-300, 300), "docs")]).data == plain.data
    later = issue(999, 300 + 2 ** (seed + chance.random()), "docs")
    assert not is_quiet(plain) and not is_quiet(read_bugs([*bugs, later]))


@seeded
@pytest.mark.parametrize("states_total", [True, False])
def test_paging(seed, states_total):
    chance = random.Random(seed)
    bugs = [issue(n, day) for n, day in enumerate(steady_days(chance))]
    chance.shuffle(bugs)
    size = chance.choice([20, 25, 30, 50])
    pages = [bugs[start : start + size] for start in range(0, len(bugs), size)]
    if states_total:
        pages = [{"total_count": len(bugs), "items": page} for page in pages]
    assert read_bugs(chance.sample(pages, len(pages))).data == read_bugs(bugs).data
    fetched = chance.randrange(1, len(pages))
    some = chance.sample(pages, fetched) if states_total else pages[:fetched]
    assert read_bugs(some).doubts and read_bugs(some + some * 4).doubts


@needs_git
@seeded
def test_an_unrelated_commit(tmp_path, seed):
    chance = random.Random(seed)
    fixes = [(day, "Fix the crash") for day in steady_days(chance)]
    unrelated = chance.choice(["docs: a page", 'Revert "A logo"', "Tidy\n\nFixes: abcdef123456"])
    fixes.insert(chance.randrange(len(fixes) + 1), (300 + 2 ** (seed + chance.random()), unrelated))
    Repository(tmp_path).commits(*fixes)
    reading = read_file(tmp_path)
    assert reading.data.failures >= 86 and not is_quiet(reading)
