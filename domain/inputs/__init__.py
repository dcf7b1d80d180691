"""Typed text and Python values as a model's checked arguments."""
