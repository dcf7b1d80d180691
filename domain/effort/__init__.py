"""Growth with test effort: counts per period, explained by columns of effort."""
