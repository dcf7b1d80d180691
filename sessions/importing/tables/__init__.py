"""Step 2: from a grid to a table, with its column names and only its rows of data."""
