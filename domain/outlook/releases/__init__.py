"""The releases of a log, and what the earlier ones say of the next."""
