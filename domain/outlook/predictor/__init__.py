"""One predictive distribution of a log's future. docs/methods/predictor.md explains it.

Importing this package loads numpy, so import it late.
"""

from domain.outlook.predictor.future import Future as Future
from domain.outlook.predictor.future import calibrated_waits as calibrated_waits
from domain.outlook.predictor.future import span as span
from domain.outlook.predictor.prediction import predict as predict
