"""What the reader's tests share."""

from sessions import Calculation, Session, assess
from sessions.document.data_sources import add_reading
from sessions.importing import ReadOptions, read_text


def read(text, **options):
    """Rows are separated by " / " to keep the tables of cases short."""
    return read_text(text.replace(" / ", "\n"), ReadOptions(**options))


def status(reading, requirement, model="outlook", **inputs):
    """The verdict on a requirement, with the reading's doubts in force."""
    session, data_set = add_reading(Session(), reading, None, ReadOptions())
    calculation = Calculation("Gate", model, inputs, data_set.name, requirement=requirement)
    (found,) = assess(Session(data_sets=session.data_sets, calculations=[calculation]))
    assert found.result is not None, found.outcome.errors
    return found.verdict.status
