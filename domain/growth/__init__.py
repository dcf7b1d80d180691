"""Reliability growth: curves, likelihood, fitting, trend tests and the forecast."""

from domain.growth.bounds import GoelOkumotoBounds, goel_okumoto_bounds

__all__ = ["GoelOkumotoBounds", "goel_okumoto_bounds"]
