"""A study of a log, as the values, tables, plots and words of a result."""
