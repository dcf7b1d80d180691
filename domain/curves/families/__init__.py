"""The growth models, each declared once."""
