"""Mills' seeding: own defects, judged by the share of seeded ones that testing found."""

from domain.methods.mills.model import MODEL as MODEL
