"""The one place where figures become values, sentences, tables and plots."""
