"""The values of parts that a requirement asks for by name."""

from collections.abc import Iterator

from domain.core.errors import InputError
from domain.core.value import Value, name_and_part, of_part
from domain.forecast import Parts
from domain.methods.outlook import release_day, unlabelled
from domain.methods.outlook.part_values import about_label, asked_value
from domain.presenting.outlook.question import Question

_MOST_OFFERED = 8  # severities


class AskedParts:
    def __init__(self, question: Question, has_horizon: bool) -> None:
        self._question, self._has_horizon = question, has_horizon
        self.values: list[Value] = []
        self.refused: dict[str, str] = {}  # why there is no such value, by its name
        for name in dict.fromkeys(question.context.asked):
            try:
                then = release_day.question_for(question, name, has_horizon)
                self.values.append(release_day.with_release_day(then, asked_value(then, name)))
            except InputError as error:
                self.refused[name] = error.reason

    def behind(self, name: str) -> tuple[Question, str]:
        """The question that a value answers, and its name without any part."""
        figure, label = name_and_part(name)
        question = release_day.question_for(self._question, name, self._has_horizon)
        return about_label(question, label) if label else question, figure

    @property
    def share_futures(self) -> bool:
        """Another release has futures of its own."""
        questions = (self.behind(value.name)[0] for value in self.values)
        return all(one.whole.forecast is self._question.whole.forecast for one in questions)

    def warnings(self) -> list[str]:
        subjects = [self.behind(value.name) for value in self.values]
        if self._question.parts:
            subjects.append((self._question, self._usual_figure))
        return list(dict.fromkeys(text for one in subjects for text in unlabelled.warnings(*one)))

    def offered(self) -> Iterator[str]:
        """One for each severity, the gravest first."""
        parts = Parts.of(self._question.forecast)
        if "severity" in parts.columns:
            for label in parts.by("severity").labels[:_MOST_OFFERED]:
                yield of_part(self._usual_figure, parts.typed("severity", label))

    @property
    def _usual_figure(self) -> str:
        return "open" if self._question.forecast.backlog else "forecast"
