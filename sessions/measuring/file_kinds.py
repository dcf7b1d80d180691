"""What a file's path says of it: that it is a test, someone else's code, or not wanted."""

import math
import re
from collections.abc import Callable
from pathlib import Path

from pathspec import GitIgnoreSpec

from domain.core.data import CodeCounts
from domain.core.errors import DataError
from domain.methods.source_size import volume
from sessions.safe_text import one_line

_KINDS = {
    "vendored": re.compile(
        r"(?:^|/)(?:_?vendor(?:ed)?|(?:third|3rd)[-_]?party|extern(?:als?)?|deps|node_modules|Pods)/",
        re.IGNORECASE,
    ),
    "tests": re.compile(
        r"(?:^|/)(?:(?i:_*tests?_*|testing|testdata|specs?|e2e)|[^/]*(?:[._-](?i:tests?)|Tests?))/"
        r"|(?:^|/)(?:test_[^/]*|tests?\.\w+|conftest\.py|[^/]*(?:[._-](?:test|spec)|Test)s?\.\w+)$"
    ),
}


def shares_by_kind(counts: CodeCounts) -> dict[str, float]:
    """Of the volume. The tests of vendored code are vendored."""
    volumes: dict[str, list[float]] = {"tests": [], "vendored": [], "": []}
    for name, *figures in counts.rows():
        volumes[_kind_of(name)].append(volume(*figures))
    sums = {kind: math.fsum(found) for kind, found in volumes.items()}
    total = sum(sums.values()) or 1
    return {kind: part / total for kind, part in sums.items() if kind}


def _kind_of(name: str) -> str:
    for kind, paths in _KINDS.items():
        if paths.search(name):
            return kind
    return ""


def glob_test(glob: str, root: Path) -> Callable[[str], bool]:
    """Whether a path under the root matches, by the rules of a line in .gitignore.

    As in a shell, the glob may also begin with the root's own path or name.
    """
    lines = [glob]
    if glob.startswith("./"):
        lines = [glob.removeprefix(".")]
    relative = glob.removeprefix("./")
    for start in (f"{root}/", f"{root.name}/"):
        if relative.startswith(start):
            lines.append(f"/{relative.removeprefix(start)}")
    try:
        return GitIgnoreSpec.from_lines(lines).match_file
    except (ValueError, re.error):
        raise DataError(f'cannot read the glob "{one_line(glob)}"') from None
