"""The predictive distribution of a log's future. Other packages use only the names here.

Importing this package loads numpy, so import it late.
"""

from domain.forecast.backlog.open_bugs import OpenBugs as OpenBugs
from domain.forecast.backtest import PastForecast as PastForecast
from domain.forecast.forecast import FARTHEST_ONGOING as FARTHEST_ONGOING
from domain.forecast.forecast import Forecast as Forecast
from domain.forecast.history import History as History
from domain.forecast.parts.column import recent_length as recent_length
from domain.forecast.parts.part import Part as Part
from domain.forecast.parts.split import OTHER as OTHER
from domain.forecast.parts.split import Parts as Parts
from domain.forecast.parts.split import Split as Split
from domain.forecast.predictor import Direction as Direction
from domain.forecast.predictor import Jump as Jump
from domain.forecast.releases import Release as Release
from domain.forecast.releases import releases_of as releases_of
from domain.forecast.round_times import default_horizon as default_horizon
from domain.forecast.round_times import nearest_round as nearest_round
from domain.forecast.sample_paths import SamplePaths as SamplePaths
from domain.forecast.trend import WORTH_SAYING as WORTH_SAYING
from domain.forecast.trend import Stretch as Stretch
