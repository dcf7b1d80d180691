"""One file per model, listed in `catalogue`."""
