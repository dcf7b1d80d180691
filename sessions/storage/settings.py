"""Choices that are remembered between runs. A damaged file just gives the defaults."""

import tomllib
from contextlib import suppress
from dataclasses import asdict, dataclass, fields

from sessions.errors import SessionError
from sessions.storage.user_folders import config_folder


@dataclass
class Settings:
    marker: str = ""  # of plots; blank for the finest that the terminal is known to show
    theme: str = ""
    ranges: str = "bounds"  # or "centre"

    @classmethod
    def load(cls) -> "Settings":
        try:
            saved = tomllib.loads((config_folder() / "settings.toml").read_text("utf-8-sig"))
        except (OSError, ValueError):
            return cls()
        return cls(**{f.name: saved[f.name] for f in fields(cls) if type(saved.get(f.name)) is str})

    def save(self) -> None:
        import tomli_w  # the first screen only reads

        from sessions.storage.safe_writes import write_atomically

        with suppress(OSError, SessionError):  # the choice still holds for this run
            config_folder().mkdir(parents=True, exist_ok=True)
            write_atomically(
                config_folder() / "settings.toml", tomli_w.dumps(asdict(self)).encode()
            )
