"""Secondary defects, read from the scatter of counts about their trend."""

from domain.methods.secondary.model import MODEL as MODEL
