"""The commands that need no screen. Only `commands/app.py` leads to Textual."""

from tui.cli.entry import main

__all__ = ["main"]
