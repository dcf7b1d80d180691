"""Halstead's counts, from source files on disk."""
