"""Step 3: what each column of a table holds, and its cells as numbers or dates."""
