"""The user's own folders."""

from pathlib import Path

from platformdirs.unix import Unix

# The XDG layout on every system, so that one line of the manual holds wherever SSH leads.
_FOLDERS = Unix("faultcast")


def state_folder() -> Path:
    return _FOLDERS.user_state_path


def recovery_folder() -> Path:
    return state_folder() / "recovery"


def config_folder() -> Path:
    return _FOLDERS.user_config_path
