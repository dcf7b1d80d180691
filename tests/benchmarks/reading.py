"""Time and memory of the data reader against the number of rows.

Run as `python -m tests.benchmarks.reading [--against CHECKOUT] [ROWS ...]`. Each read has a process
of its own, so that its peak memory is its own. Time is processor time, with that of the process
that opens a workbook. With another checkout, both read the same file in turn, and the best of
five times are compared.
"""

import json
import os
import random
import resource
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from itertools import accumulate
from pathlib import Path

from sessions.importing import read_file, read_text

SIZES = (10_000, 100_000, 1_000_000)
_ROOT = Path(__file__).parents[2]
_OFFICE = "http://schemas.openxmlformats.org"


def _failures(rows: int) -> Iterator[tuple[int, int, int]]:
    gaps = random.Random(1).choices(range(1, 200), k=rows)
    return zip(range(1, rows + 1), gaps, accumulate(gaps), strict=True)


def _stamps(rows: int) -> Iterator[tuple[int, datetime]]:
    return ((n, datetime(2020, 1, 1) + timedelta(seconds=time)) for n, _, time in _failures(rows))


def _sfrat(path: Path, rows: int) -> None:
    path.write_text("FN,IF,FT\n" + "".join(f"{n},{gap},{t}\n" for n, gap, t in _failures(rows)))


def _decimal_commas(path: Path, rows: int) -> None:
    path.write_text("Hours;Failures\n" + "".join(f"{t},25;1\n" for _, _, t in _failures(rows)))


def _jira(path: Path, rows: int) -> None:
    lines = (f'"Fails, again",P-{n},Bug,{at:%d/%b/%y %I:%M %p}\n' for n, at in _stamps(rows))
    path.write_text("Summary,Issue key,Issue Type,Created\n" + "".join(lines))


def _tracker(path: Path, rows: int) -> None:
    """With all that is kept of a bug, and mixed types, so that advice is tried too."""
    lines = (
        f"P-{n},{'Bug' if n % 3 else 'Task'},High,{at:%d/%b/%y %I:%M %p},"
        f"{at + timedelta(hours=n % 900):%d/%b/%y %I:%M %p},1.{n // 5000}\n"
        for n, at in _stamps(rows)
    )
    names = "Issue key,Issue Type,Priority,Created,Resolved,Affects Version/s\n"
    path.write_text(names + "".join(lines))


def _full_tracker(path: Path, rows: int) -> None:
    """With statuses, resolutions, components and titles too, in the 100 MB that a file may have."""

    def line(n: int, at: datetime) -> str:
        closed = f"Done,{'Fixed' if n % 7 else 'Duplicate'},{at + timedelta(n % 40):%F %R}"
        ending = closed if n % 5 else "Open,,"
        return f"P-{n},Fails {n},Bug,High,part {n % 50},1.{n // 5000},{at:%F %R},{ending}\n"

    names = "Key,Summary,Type,Priority,Component,Version,Created,Status,Resolution,Resolved\n"
    path.write_text(names + "".join(line(*stamp) for stamp in _stamps(rows)))


def _gh(path: Path, rows: int) -> None:
    issues = [{"createdAt": f"{at.isoformat()}Z", "number": n} for n, at in _stamps(rows)]
    path.write_text(json.dumps(issues))


def _xlsx(path: Path, rows: int) -> None:
    names = "".join(f'<c t="inlineStr"><is><t>{name}</t></is></c>' for name in ("FN", "IF", "FT"))
    cells = ("".join(f"<c><v>{value}</v></c>" for value in row) for row in _failures(rows))
    body = "".join(f"<row>{row}</row>" for row in (names, *cells))

    def link(kind: str, target: str) -> str:
        return (
            f'<Relationships><Relationship Id="rId1" Target="{target}" '
            f'Type="{_OFFICE}/officeDocument/2006/relationships/{kind}"/></Relationships>'
        )

    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as book:
        book.writestr("_rels/.rels", link("officeDocument", "xl/workbook.xml"))
        book.writestr("xl/_rels/workbook.xml.rels", link("worksheet", "worksheets/sheet1.xml"))
        book.writestr(
            "xl/workbook.xml",
            f'<workbook xmlns:r="{_OFFICE}/officeDocument/2006/relationships"><sheets>'
            '<sheet name="Log" sheetId="1" r:id="rId1"/></sheets></workbook>',
        )
        book.writestr(
            "xl/worksheets/sheet1.xml", f"<worksheet><sheetData>{body}</sheetData></worksheet>"
        )


WRITERS: dict[str, Callable[[Path, int], None]] = {
    "FN,IF,FT": _sfrat,
    "decimal commas": _decimal_commas,
    "Jira CSV": _jira,
    "Jira, detailed": _tracker,
    "Jira, in full": _full_tracker,
    "gh JSON": _gh,
    "xlsx": _xlsx,
}


def _usage() -> tuple[float, float]:
    """Seconds so far, and the peak of this process in megabytes."""
    own, children = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    seconds = own.ru_utime + own.ru_stime + children.ru_utime + children.ru_stime
    return seconds, own.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def _measure(path: Path, rows: int) -> None:
    read_text("FT\n1\n")  # imports are not part of the reading
    seconds, memory = _usage()
    assert read_file(path).data.failures == rows
    later, peak = _usage()
    print(later - seconds, peak - memory)


def _step(*words: object, checkout: Path = _ROOT) -> list[float]:
    """This file is run by its path, so that it imports the reader of that checkout."""
    command = [sys.executable, "-P", __file__, *map(str, words)]
    env = os.environ | {"PYTHONPATH": str(checkout)}
    return list(map(float, subprocess.check_output(command, env=env).split()))


def _compare(name: str, rows: int, path: Path, checkouts: list[Path]) -> None:
    _step("write", name, path, rows)
    rounds = range(5 if len(checkouts) > 1 else 1)
    runs = [[_step("measure", path, rows, checkout=one) for one in checkouts] for _ in rounds]
    (seconds, memory), *others = map(min, zip(*runs, strict=True))
    ratios = "".join(f" {seconds / time:8.2f}" for time, _ in others)
    size = path.stat().st_size / 2**20
    print(f"{name:15} {rows:9,} {size:8.1f} {seconds:8.2f} {memory:10.0f}{ratios}", flush=True)


def main(arguments: list[str]) -> None:
    if arguments[:1] == ["write"]:
        WRITERS[arguments[1]](Path(arguments[2]), int(arguments[3]))
    elif arguments[:1] == ["measure"]:
        _measure(Path(arguments[1]), int(arguments[2]))
    else:
        other = [Path(arguments[1])] if arguments[:1] == ["--against"] else []
        heads = f"{'file':15} {'rows':>9} {'MB':>8} {'seconds':>8} {'memory MB':>10}"
        print(heads + f" {'ratio':>8}" * len(other))
        with tempfile.TemporaryDirectory() as folder:
            for name in WRITERS:
                for rows in map(int, arguments[2 * len(other) :] or SIZES):
                    _compare(name, rows, Path(folder, "log"), [_ROOT, *other])


if __name__ == "__main__":
    main(sys.argv[1:])
