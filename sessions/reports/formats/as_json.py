"""A whole session as strict JSON. The keys are a public promise."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from domain.catalogue import find_model
from domain.core.contract import TIMESCALE, Timing
from domain.core.result import Result
from domain.core.timescale import Timescale
from sessions.document.session import Session
from sessions.evaluation.assessment import Assessment
from sessions.evaluation.verdict import Status, Verdict
from sessions.reports.json_records import date_after, result_record
from sessions.reports.outline import requirement_words


def report(session: Session, assessments: Sequence[Assessment]) -> str:
    document = {
        "title": session.title,
        "notes": session.notes,
        "time_unit": session.time_unit,
        "variables": dict(session.variables),
        "calculations": [assessment_record(assessment) for assessment in assessments],
        "data": [
            {"name": d.name, "kind": d.kind, "source": d.source, "end": d.end, "rows": d.lines}
            for d in session.data_sets
        ],
    }
    return json.dumps(document, allow_nan=False, indent=2) + "\n"


def answer_record(assessment: Assessment) -> dict[str, Any]:
    """The result, and the verdict if there is a requirement."""
    calculation = assessment.calculation
    timescale = assessment.outcome.arguments.get(TIMESCALE)
    record = result_record(calculation.model, assessment.result or Result(()), timescale)
    verdict = assessment.verdict
    if verdict:
        record["requirement"] = {
            "text": calculation.requirement,
            "words": requirement_words(assessment),
            "status": verdict.status,
            "reason": verdict.reason,
            "chance": verdict.chance,
            "remedy": verdict.remedy if verdict.status is Status.MET else verdict.advice,
            "limits": [_limit_record(limit) for limit in verdict.limits or [verdict]],
            **_timing_record(verdict.timing, timescale),
        }
    return record


def _limit_record(limit: Verdict) -> dict[str, Any]:
    return {"text": limit.conditions, "status": limit.status, "chance": limit.chance}


def _timing_record(timing: Timing | None, timescale: Timescale | None) -> dict[str, Any]:
    """Times ahead, and their dates."""
    timing = timing or Timing("")
    waits = {"first": timing.likely, "pass": timing.passes}
    record: dict[str, Any] = {}
    for name, wait in waits.items():
        day = None
        if timescale and timescale.calendar:
            day = date_after(timescale.calendar, timescale.now or 0, wait)
        record |= {f"{name}_time": wait, f"{name}_date": day}
    return record


def assessment_record(assessment: Assessment) -> dict[str, Any]:
    calculation = assessment.calculation
    model = find_model(calculation.model)
    if model:
        method = {"formula": model.formula, "assumptions": list(model.assumptions)}
    else:
        method = {"formula": "", "assumptions": []}
    return {
        "name": calculation.name,
        "requirement": None,
        **answer_record(assessment),
        "user_notes": calculation.notes,
        "inputs": dict(calculation.inputs),
        "data": calculation.data or None,
        **method,
        "errors": [str(error) for error in assessment.outcome.errors],
        "differences": [asdict(difference) for difference in assessment.differences],
        "revised": [asdict(difference) for difference in assessment.revised],
    }
