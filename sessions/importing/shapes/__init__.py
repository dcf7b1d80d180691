"""Step 4: from columns to failure data, by the best of the readings that they allow."""
