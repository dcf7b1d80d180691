"""Step 1: from bytes to grids of text, whatever the format."""
