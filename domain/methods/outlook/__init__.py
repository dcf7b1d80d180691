"""The outlook: how many more failures will come, and when it will be quiet."""

from domain.methods.outlook.model import MODEL as MODEL
