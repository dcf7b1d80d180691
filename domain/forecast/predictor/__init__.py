"""One predictive distribution of a log's future. docs/methods/predictor.md explains it.

Importing this package loads numpy, so import it late.
"""

from domain.forecast.predictor.future import Future as Future
from domain.forecast.predictor.future import calibrated_waits as calibrated_waits
from domain.forecast.predictor.prediction import predict as predict
