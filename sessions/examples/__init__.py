"""The example sessions and logs that ship with the package."""
