"""The data that models take. Their public names are those in `domain.__all__`."""

from domain.core.data.code_counts import CodeCounts as CodeCounts
from domain.core.data.failures import HASH_DIGITS as HASH_DIGITS
from domain.core.data.failures import LABELS as LABELS
from domain.core.data.failures import FailureCounts as FailureCounts
from domain.core.data.failures import FailureData as FailureData
from domain.core.data.failures import FailureLog as FailureLog
from domain.core.data.failures import FailureTimes as FailureTimes
from domain.core.data.failures import Stages as Stages
from domain.core.data.failures import is_from_git as is_from_git
from domain.core.data.failures import known_at as known_at
from domain.core.data.failures import only as only
from domain.core.data.failures import single_bugs as single_bugs
from domain.core.data.severities import by_gravity as by_gravity
from domain.core.data.severities import is_unrated as is_unrated
from domain.core.data.suite_history import SuiteHistory as SuiteHistory

ModelData = FailureData | CodeCounts
