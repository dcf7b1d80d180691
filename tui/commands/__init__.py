"""The commands that need no screen. None of them imports Textual."""
