"""The one list of models. Each is loaded on first use, so the sidebar appears at once."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from domain.core.errors import InputError, expect, suggestion

if TYPE_CHECKING:
    from domain.core.contract import Model


class Entry(NamedTuple):
    """A model as the sidebar lists it. Its file or folder in `methods` is named after its id."""

    id: str
    title: str
    group: str  # what the user has in hand


FAILURE_LOG = "Failure log"
TEST_CAMPAIGNS = "Test campaigns"
BEFORE_TESTING = "Before testing"
KNOWN_PARAMETERS = "Known rates"
ANY_FORMULA = "Any formula"

CATALOGUE = (
    Entry("outlook", "Outlook", FAILURE_LOG),
    Entry("growth", "Growth fit", FAILURE_LOG),
    Entry("effort", "Test effort", FAILURE_LOG),
    Entry("dynamics", "Defect dynamics", FAILURE_LOG),
    Entry("secondary", "Secondary defects", FAILURE_LOG),
    Entry("demonstration", "Demonstration", TEST_CAMPAIGNS),
    Entry("staged", "Staged tests", TEST_CAMPAIGNS),
    Entry("mills", "Mills seeding", TEST_CAMPAIGNS),
    Entry("source-size", "Source size", BEFORE_TESTING),
    Entry("halstead", "Halstead", BEFORE_TESTING),
    Entry("program-length", "Program length", BEFORE_TESTING),
    Entry("musa", "Musa basic", KNOWN_PARAMETERS),
    Entry("hyperexponential", "Hyperexponential", KNOWN_PARAMETERS),
    Entry("laprie", "Laprie", KNOWN_PARAMETERS),
    Entry("s-shaped", "S-shaped", KNOWN_PARAMETERS),
    Entry("calculator", "Calculator", ANY_FORMULA),
)


def module_of(model_id: str) -> str:
    return f"domain.methods.{model_id.replace('-', '_')}"


def get_model(model_id: str) -> Model:
    expect(model_id, str, "model", "a model's id")
    ids = [entry.id for entry in CATALOGUE]
    if model_id not in ids:
        hint = suggestion(model_id, ids) or f" The models are {', '.join(ids)}."
        raise InputError(f'there is no model "{model_id}".{hint}')
    model: Model = import_module(module_of(model_id)).MODEL
    return model


def find_model(model_id: str) -> Model | None:
    """None for an unknown id, which a hand-written file or a later version may hold."""
    if all(entry.id != model_id for entry in CATALOGUE):
        return None
    return get_model(model_id)
