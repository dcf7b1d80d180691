"""The forecast of a project that is still being changed: a rate that wanders, and never ends.

docs/methods/ongoing.md explains the method. `constants.py` has all that is fitted.
"""
