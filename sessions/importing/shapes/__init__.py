"""Step 5: failure data, by the reading that was chosen."""
