"""The predictive distribution of a log's future failures, as sample paths.

Start at `pipeline.py`, which takes a log through the other files. docs/methods/predictor.md
explains the method. A constant in this package is set by choice, not fitted: all that is fitted
is in `weights.npy`.

Importing this package loads numpy, so import it late.
"""

from domain.forecast.predictor.draws import poisson_counts
from domain.forecast.predictor.jumps import Jump
from domain.forecast.predictor.pipeline import predict
from domain.forecast.predictor.prediction import Direction, Prediction, calibrated_waits

__all__ = ["Direction", "Jump", "Prediction", "calibrated_waits", "poisson_counts", "predict"]
