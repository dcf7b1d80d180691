"""Secondary defects, read from the scatter of counts about their trend."""
