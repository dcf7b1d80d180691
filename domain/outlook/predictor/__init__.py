"""One predictive distribution of a log's future. docs/methods/predictor.md explains it.

Importing this package loads numpy, so import it late.
"""

from domain.outlook.predictor.future import Future, span
from domain.outlook.predictor.prediction import predict

__all__ = ["Future", "predict", "span"]
