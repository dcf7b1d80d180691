"""The data that models take. Their public names are those in `domain.__all__`."""

from domain.data.code_counts import CodeCounts as CodeCounts
from domain.data.excerpts import known_at as known_at
from domain.data.excerpts import only as only
from domain.data.failures import LABELS as LABELS
from domain.data.failures import MAX_PERIODS as MAX_PERIODS
from domain.data.failures import FailureCounts as FailureCounts
from domain.data.failures import FailureData as FailureData
from domain.data.failures import FailureLog as FailureLog
from domain.data.failures import FailureTimes as FailureTimes
from domain.data.failures import Stages as Stages
from domain.data.suite_history import SuiteHistory as SuiteHistory

ModelData = FailureData | CodeCounts
