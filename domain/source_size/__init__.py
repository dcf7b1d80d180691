"""Halstead's volume of source code that was counted."""
