"""What a file's path says of it: that it is a test, someone else's code, or not wanted."""

import math
import re
from collections.abc import Iterable, Iterator
from fnmatch import fnmatchcase
from itertools import accumulate

from domain.data import CodeCounts
from domain.source_size.volume import volume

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
        kind = next((kind for kind, paths in _KINDS.items() if paths.search(name)), "")
        volumes[kind].append(volume(*figures))
    sums = {kind: math.fsum(found) for kind, found in volumes.items()}
    return {kind: part / (sum(sums.values()) or 1) for kind, part in sums.items() if kind}


def matching_globs(name: str, globs: Iterable[str]) -> Iterator[str]:
    """A glob may match the file or a folder above it, by its own name or by its path."""
    parts = name.split("/")
    starts = (accumulate(parts[at:], "{}/{}".format) for at in range(len(parts)))
    paths = [path for found in starts for path in found]
    for glob in globs:
        pattern = glob.removeprefix("./").removeprefix("**/").strip("/")
        if any(fnmatchcase(path, pattern) for path in paths):
            yield glob
