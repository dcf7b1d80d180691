"""The former home of `domain.catalogue`."""
