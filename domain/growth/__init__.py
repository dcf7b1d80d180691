"""Reliability growth: curves, likelihood, fitting, trend tests and the forecast."""

from domain.growth.inference.goel_okumoto import GoelOkumotoBounds, goel_okumoto_bounds

__all__ = ["GoelOkumotoBounds", "goel_okumoto_bounds"]
