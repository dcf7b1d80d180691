"""The results that the screen has been given, and whether each still holds."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from typing import TYPE_CHECKING

from sessions.document.session import Calculation, Session

if TYPE_CHECKING:
    from domain.core.result import Result
    from sessions.evaluation.assessment import Assessment


class Answers:
    def __init__(self) -> None:
        self._latest: dict[str, tuple[object, Assessment]] = {}
        self._good: dict[tuple[str, str], Result] = {}
        self._drawn: dict[tuple[str, str], Result] = {}

    def put(self, session: Session, assessment: Assessment) -> None:
        from sessions.evaluation.outcome import HEADLINES, LISTS, PLOTS

        calculation, outcome = assessment.calculation, assessment.outcome
        old = self.last_good(calculation)
        if outcome.detail == HEADLINES and outcome.result and old:
            # The lesser values follow in a moment. Until then the old ones hold their lines.
            new = {value.name for value in outcome.result.values}
            held = (v for v in old.values if not v.headline and v.name not in new)
            result = replace(
                outcome.result,
                values=(*outcome.result.values, *held),
                carry_overs=outcome.result.carry_overs or old.carry_overs,
                defaults=outcome.result.defaults or old.defaults,
            )
            assessment = replace(assessment, outcome=replace(outcome, result=result))
        self._latest[calculation.name] = _sources(session), assessment
        if assessment.result:
            key = calculation.name, calculation.model
            self._good[key] = assessment.result
            if assessment.outcome.detail == PLOTS:
                self._drawn[key] = assessment.result
            elif assessment.outcome.detail == LISTS and key in self._drawn:
                self._drawn[key] = replace(assessment.result, plots=self._drawn[key].plots)

    def clear(self) -> None:
        for store in (self._latest, self._good, self._drawn):
            store.clear()

    def forget(self, name: str) -> None:
        """The name is about to stand for another calculation."""
        self._latest.pop(name, None)
        for results in (self._good, self._drawn):
            for key in [key for key in results if key[0] == name]:
                del results[key]

    def keep_only(self, names: Collection[str]) -> None:
        """A name that has gone may come back as another calculation's."""
        for name in self._latest.keys() - names:
            self.forget(name)

    def latest(self, calculation: Calculation) -> Assessment | None:
        _, assessment = self._latest.get(calculation.name, (None, None))
        if assessment and assessment.calculation.model == calculation.model:
            return assessment
        return None

    def current(self, session: Session, calculation: Calculation) -> Assessment | None:
        """Only if nothing that it could depend on has changed since."""
        sources, assessment = self._latest.get(calculation.name, (None, None))
        if assessment and assessment.calculation == calculation and sources == _sources(session):
            return assessment
        return None

    def is_drawn(self, session: Session, calculation: Calculation) -> bool:
        """Has it got as far as it will, with its plots or with an error?"""
        assessment = self.current(session, calculation)
        if assessment is None:
            return False
        return assessment.result is None or assessment.result is self.last_drawn(calculation)

    def last_good(self, calculation: Calculation) -> Result | None:
        return self._good.get((calculation.name, calculation.model))

    def last_drawn(self, calculation: Calculation) -> Result | None:
        return self._drawn.get((calculation.name, calculation.model))


def _sources(session: Session) -> object:
    return session.calculations, session.variables, session.data_sets, session.time_unit
