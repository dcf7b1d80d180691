"""Reliability from pass/fail tests that were run in stages."""

from domain.methods.staged.model import MODEL as MODEL
