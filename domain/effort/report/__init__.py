"""A fitted model of effort as values, sentences, tables and plots."""
