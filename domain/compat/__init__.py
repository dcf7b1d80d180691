"""Module paths that a release documented, kept for the programs that import them.

`domain` looks here for a submodule that it does not have: `domain.errors` is `errors.py` here.
"""
