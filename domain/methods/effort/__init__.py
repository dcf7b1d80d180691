"""Growth with test effort: counts per period, explained by columns of effort."""

from domain.methods.effort.model import MODEL as MODEL
