"""A whole session as strict JSON. The keys are a public promise."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from domain.models.catalogue import find_model
from domain.result import Result
from sessions.document.session import Session
from sessions.evaluation.assessment import Assessment
from sessions.reports.json_records import result_record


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


def assessment_record(assessment: Assessment) -> dict[str, Any]:
    calculation, verdict = assessment.calculation, assessment.verdict
    if model := find_model(calculation.model):
        method = {"formula": model.formula, "assumptions": list(model.assumptions)}
    else:
        method = {"formula": "", "assumptions": []}
    return {
        "name": calculation.name,
        **result_record(calculation.model, assessment.result or Result(())),
        "user_notes": calculation.notes,
        "inputs": dict(calculation.inputs),
        "data": calculation.data or None,
        **method,
        "errors": [str(error) for error in assessment.outcome.errors],
        "requirement": verdict
        and {"text": calculation.requirement, "status": verdict.status, "reason": verdict.reason},
        "differences": [asdict(difference) for difference in assessment.differences],
    }
