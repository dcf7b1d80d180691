"""The predictive distribution of a log's future failures, as sample paths.

Start at `pipeline.py`, which takes a log through the other files. docs/methods/predictor.md
explains the method. A constant in this package is set by choice, not fitted: all that is fitted
is in `weights.npy`.

Importing this package loads numpy, so import it late.
"""

from domain.forecast.predictor.bins import without_spikes as without_spikes
from domain.forecast.predictor.draws import PATHS as PATHS
from domain.forecast.predictor.draws import poisson_counts as poisson_counts
from domain.forecast.predictor.jumps import Jump as Jump
from domain.forecast.predictor.jumps import find_jumps as find_jumps
from domain.forecast.predictor.pipeline import predict as predict
from domain.forecast.predictor.prediction import Direction as Direction
from domain.forecast.predictor.prediction import Prediction as Prediction
from domain.forecast.predictor.prediction import calibrated_waits as calibrated_waits
from domain.forecast.predictor.rate_paths import LEAST_BATCH as LEAST_BATCH
