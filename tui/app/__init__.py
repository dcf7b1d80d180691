"""The Textual app: its start, its keys and its colours."""
