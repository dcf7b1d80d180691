"""Failure data as rows of typed text, and back, with nothing lost."""
