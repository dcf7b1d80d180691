"""Typed numbers, ranges and formulas."""
