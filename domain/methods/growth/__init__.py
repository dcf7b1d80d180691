"""Growth curves fitted to a failure log, with bounds and release planning."""

from domain.methods.growth.model import MODEL as MODEL
