"""Fits the forecast's weights and constants to a folder of logs. See docs/methods/predictor.md.

python -m tests.training [FOLDER] [--write]        the predictor's weights
python -m tests.training.ongoing FOLDER            the constants for a living project
python -m tests.training.release FOLDER [--fit]    the constants for a release in the field
python -m tests.training.backlog FOLDER [--fit]    the constants for open bugs
"""
