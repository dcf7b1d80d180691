"""What a release will show in the field, learned from the other releases of its project."""
