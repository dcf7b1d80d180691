"""The predictive distribution of a log's future."""
