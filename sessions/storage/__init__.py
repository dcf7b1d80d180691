"""Session files: TOML in and out, safe writes, recovery and settings."""
