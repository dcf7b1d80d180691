"""The example sessions that ship with the package."""

from pathlib import Path

from sessions.document import Session
from sessions.files import load

_FOLDER = Path(__file__).parent / "examples"


def examples() -> dict[str, Session]:
    """By file name, in the order to list them."""
    return {path.stem: load(path).session for path in sorted(_FOLDER.glob("*.toml"))}
