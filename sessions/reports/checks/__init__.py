"""What `faultcast check` found, and its formats for people and for CI."""
