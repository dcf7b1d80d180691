"""The statistics of counted samples: seeded defects, defects per period and pass/fail tests."""
