"""Fitting a curve to a log, testing the fit, and bounding it."""
