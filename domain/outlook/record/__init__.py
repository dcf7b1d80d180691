"""What a log holds: its releases, the part that is asked about, and its oddities."""
