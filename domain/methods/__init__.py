"""One file or folder for each method. None imports another."""
