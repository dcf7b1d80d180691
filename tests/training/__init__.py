"""Fits the predictor's constants. See docs/methods/predictor.md."""
