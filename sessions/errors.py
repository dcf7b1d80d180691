"""Errors of session files."""

from domain.core.errors import FaultcastError


class SessionError(FaultcastError):
    """A session cannot be read, written or changed as asked. Nothing was lost."""
