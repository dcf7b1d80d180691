"""The range of a formula over a box of inputs, made tight."""
