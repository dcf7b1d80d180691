"""Rules of the layout that import-linter has no contract for."""

import ast
from pathlib import Path

ROOT = Path(__file__).parents[1]
SOURCES = {
    path.relative_to(ROOT): ast.parse(path.read_text("utf-8"))
    for package in ("domain", "sessions", "tui")
    for path in (ROOT / package).rglob("*.py")
}


def test_the_domain_reads_no_clock():
    """It may import `datetime`, for the dates of a log."""
    calls = [
        f"{path}:{node.lineno}"
        for path, tree in SOURCES.items()
        for node in ast.walk(tree)
        if path.parts[0] == "domain"
        and isinstance(node, ast.Call)
        and getattr(node.func, "attr", "") in ("now", "today", "utcnow")
        and getattr(node.func.value, "id", "") in ("date", "datetime")
    ]
    assert not calls
