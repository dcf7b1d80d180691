"""Interval numbers, centre-radius arithmetic, range search and the expression parser."""
