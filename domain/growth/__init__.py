"""Reliability growth: curves, likelihood, fitting, bounds, trend tests and planning."""

from domain.growth.inference.goel_okumoto import GoelOkumotoBounds, goel_okumoto_bounds

__all__ = ["GoelOkumotoBounds", "goel_okumoto_bounds"]
