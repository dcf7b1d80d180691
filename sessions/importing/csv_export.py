"""Failure data as CSV that the reader takes back unchanged, with no option."""

import csv
import io
from itertools import zip_longest

from domain.core.data import FailureData
from sessions.importing.outcomes import WrongObject
from sessions.importing.own_format import Columns, as_record, as_text, columns_of


def to_csv(data: FailureData) -> str:
    """SFRAT's columns for a log, then what else it knows; `tests,failures` for stages."""
    if not isinstance(data, FailureData):
        raise WrongObject(f"data must be failure data, not {type(data).__name__}")
    columns: Columns
    if data.kind == "stages":
        columns = {"tests": list(map(str, data.tests)), "failures": list(map(str, data.failed))}
    else:
        unit = data.calendar.unit if data.calendar else ""
        columns = columns_of(as_record(data), unit)
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(map(as_text, columns))
    writer.writerows(zip_longest(*columns.values(), fillvalue=""))
    return out.getvalue()
