"""The outlook as values, words, tables and plots."""
