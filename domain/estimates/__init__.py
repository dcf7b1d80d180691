"""What the interval models share: a formula over ranges, made into values, tables and plots."""
