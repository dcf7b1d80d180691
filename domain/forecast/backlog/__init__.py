"""Open bugs: how fast they are closed, and how many will be left."""
