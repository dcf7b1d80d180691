"""One predictive distribution of a log's future. docs/methods/predictor.md explains it.

Importing this package loads numpy, so import it late.
"""

from domain.forecast.predictor.draws import poisson_counts
from domain.forecast.predictor.future import Direction, Prediction, calibrated_waits
from domain.forecast.predictor.jumps import Jump
from domain.forecast.predictor.prediction import predict

__all__ = ["Direction", "Jump", "Prediction", "calibrated_waits", "poisson_counts", "predict"]
