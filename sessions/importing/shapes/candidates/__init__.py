"""The readings that a table allows, and their ranking."""
