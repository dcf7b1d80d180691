"""Reports of test suites as pass/fail tests: a stage for each run, and a record for each test."""
