"""The panes. Each owns its keys and its messages."""
