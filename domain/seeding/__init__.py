"""Mills' seeding: own defects, judged by the share of seeded ones that was found."""
