"""A git repository as a log of defects: each commit that fixes one, and the tags as releases."""

from sessions.importing.history.repository import is_repository, read_repository

__all__ = ["is_repository", "read_repository"]
