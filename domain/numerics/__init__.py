"""General numerical routines. They know nothing of any method."""
