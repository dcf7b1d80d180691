"""Everything on the terminal: the app and the commands."""

__all__: list[str] = []
