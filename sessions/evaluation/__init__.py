"""Calculating a session: links, requirements, and differences from what was saved."""
