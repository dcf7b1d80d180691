"""The former home of `domain.presenting.formulas`."""
