"""The outlook: one set of futures for a log, and the questions that are put to it."""
