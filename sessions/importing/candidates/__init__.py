"""Step 4: the readings that the columns allow, and their ranking. A tie is a question."""
