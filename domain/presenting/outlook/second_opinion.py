"""The outlook's figures, for other models to check their own against."""

from dataclasses import replace

from domain.core.value import Value


def as_cross_check(value: Value) -> Value:
    return replace(value, label="the outlook", headline=False, says="")
