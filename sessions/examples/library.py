"""The example sessions that ship with the package."""

from pathlib import Path

from sessions.document.session import Session
from sessions.storage.session_file import load

_FOLDER = Path(__file__).parent


def examples() -> dict[str, Session]:
    """By file name, in the order to list them."""
    return {path.stem: load(path).session for path in sorted(_FOLDER.glob("*.toml"))}
