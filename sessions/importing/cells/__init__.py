"""What one cell says: a number, a date, a label or a heading. Every step uses these."""
