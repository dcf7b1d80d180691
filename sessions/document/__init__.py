"""The session in memory: its data sets, edits, history and links."""
