"""A model's result put through the gate, as `--require` does."""

from sessions import Calculation, DataSet, Session, assess


def judged(model, requirement, data=None, **inputs):
    data_sets = () if data is None else (DataSet.of("Log", data),)
    name = "Log" if data_sets else ""
    calculation = Calculation("It", model, inputs, data=name, requirement=requirement)
    (assessment,) = assess(Session(data_sets=data_sets, calculations=(calculation,)))
    assert assessment.result, assessment.outcome.errors
    return assessment.verdict
