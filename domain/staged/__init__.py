"""Reliability from pass/fail tests that were run in stages."""
