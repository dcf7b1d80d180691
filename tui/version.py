"""The version of the distribution."""

__version__ = "1.2.0.dev0"
