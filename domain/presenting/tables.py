"""The columns that many tables have."""

from domain.core.result import Column

LOW = Column("low", "Low", "down")
HIGH = Column("high", "High", "up")


def titled(*keys: str) -> tuple[Column, ...]:
    """Columns whose labels are their keys."""
    return tuple(Column(key, key.title()) for key in keys)


PAST_FORECAST = (*titled("forecast"), LOW, HIGH, *titled("came", "outcome"))
