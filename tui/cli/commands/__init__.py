"""One file for each command, with `declare(parser)` and `run(args)`."""
