"""Maevsky's dynamics of defects: they leave at a rate proportional to how many remain."""

from domain.methods.dynamics.model import MODEL as MODEL
