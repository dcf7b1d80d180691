"""The growth curves, each declared once."""
