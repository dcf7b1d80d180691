"""How a formula over ranges is shown: its guaranteed range, what drives it, and its curves."""
