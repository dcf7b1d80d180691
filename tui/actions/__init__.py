"""What the commands of the app do, step by step. Each module loads on first use."""
