"""One calculation with its links and data resolved, ready to run."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from domain.core.contract import Arguments, Context, Model
from domain.core.data import ModelData
from domain.core.errors import InputError
from domain.core.result import Result
from domain.core.value import Basis, Doubt
from domain.inputs.arguments import read_arguments
from domain.runner import compute
from sessions.document.data_set import DataSet
from sessions.document.data_warnings import open_doubts
from sessions.document.session import Calculation
from sessions.evaluation.linked_values import Lineage, LinkedScope, inheriting
from sessions.evaluation.outcome import Outcome

_MEND_DATA = "Mend the data, or accept the warning: D in the app, --accept-warnings in a command."


@dataclass(frozen=True)
class Job:
    """All that an outcome is made from. Names are not part of it, so a rename redoes nothing."""

    model: Model
    typed: Mapping[str, str]
    scope: LinkedScope
    data: ModelData | None
    data_warnings: tuple[str, ...]
    unit: str
    lineage: Lineage
    asked: tuple[str, ...]  # the parts' values that its requirement names

    def arguments(self) -> tuple[Arguments, list[str], list[InputError]]:
        return read_arguments(self.model, self.typed, self.data, self.scope.intervals, self.unit)

    def run(
        self, arguments: Arguments, warnings: list[str], context: Context, detail: int
    ) -> Outcome:
        try:
            result = compute(self.model, arguments, [*self.data_warnings, *warnings], context)
        except InputError as error:
            return Outcome(None, (error,))
        lineage = self.lineage
        wider = None
        if self.scope.is_widened:
            wider = self._over_widest(context)
            if wider is None:
                lineage = lineage.unbounded()
        return Outcome(
            inheriting(result, lineage, wider),
            rests_on=tuple(basis.words for basis in lineage.bases),
            detail=detail,
            revisions={**lineage.revisions, self.model.id: self.model.revision},
            arguments=arguments,
            on_typing=tuple(warnings),
        )

    def _over_widest(self, context: Context) -> Result | None:
        found = read_arguments(self.model, self.typed, self.data, self.scope.widest, self.unit)
        arguments, _, faults = found
        if faults:
            return None
        try:
            return compute(self.model, arguments, [], replace(context, plots=False, tables=False))
        except InputError:
            return None


def declared_lineage(calculation: Calculation, data_set: DataSet | None) -> Lineage:
    """What the session itself says of a calculation's inputs and data."""
    doubts = []
    if data_set:
        # Warnings that nobody sorted may be harmless, so they hold back estimates alone.
        unsorted = data_set.doubts is None
        doubts = [
            Doubt("data", f"the data are in doubt: {text}", _MEND_DATA, spares_record=unsorted)
            for text in open_doubts(data_set)
        ]
    doubts += [
        Doubt("carried-over", text, "Set the requirement on the outlook of that log.")
        for text in calculation.doubts.splitlines()
    ]
    bases = (Basis(calculation.basis),) if calculation.basis else ()
    return Lineage(bases, tuple(doubts))
