"""A forecast split by component, severity or release."""
