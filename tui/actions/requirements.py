"""Say what a calculation must meet."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from domain.catalogue import get_model
from domain.core.contract import Model, UsualRequirement
from domain.core.errors import InputError
from domain.core.result import Result
from domain.core.timescale import Measure
from sessions.document.data_set import table_of
from sessions.document.data_sources import opening_inputs
from sessions.document.session import Calculation
from sessions.evaluation.comparisons import Clause, comparisons, in_words
from sessions.evaluation.row_verdicts import narrowed
from tui.actions.context import ActionContext
from tui.dialogs.requirement_prompt import Offer, RequirementPrompt
from tui.views.figures import figure_of


async def set_requirement(context: ActionContext) -> None:
    calculation, session = context.on_view, context.session_on_view
    if calculation is None:
        raise context.refusal("Choose a calculation first.")
    model = get_model(calculation.model)
    old = calculation.requirement
    drawn = await context.drawn_result()
    # The figures of parts are only worked out for a requirement that names them.
    asked = "; ".join(f"{name} <= 0" for name in drawn.offered) if drawn else ""
    outcome = await context.in_background(
        "Calculating",
        lambda p: context.evaluator(session, p).outcome(replace(calculation, requirement=asked)),
    )
    result = outcome.result or context.last_result(calculation)
    offers = list(_offers(model, result))
    if result and drawn:
        offers[1:1] = _offers_on_parts(model, result, drawn.offered)
    if old:
        offers.append(Offer("Remove the requirement", "", in_words(old, model, result)))
    example = result.values[0].name if result else "NAME"
    chosen: str = await context.ask(RequirementPrompt("It must meet", offers, example))
    if chosen:  # a blank removes the requirement
        chosen = _merged(old, chosen)
    inputs = calculation.inputs if old else _for_release_day(context, calculation, chosen, result)
    context.workspace.edit("set the requirement", requirement=chosen, inputs=inputs)
    context.changed()


def _usual(model: Model, result: Result | None) -> Iterator[UsualRequirement]:
    if model.usual_requirements or result is None:
        yield from model.usual_requirements
        return
    for value in result.headlines:
        if value.ends:
            yield UsualRequirement(f"{value.label} at most {{}}", f"{value.name} <= {{}}")
            yield UsualRequirement(f"{value.label} at least {{}}", f"{value.name} >= {{}}")


def _offers(model: Model, result: Result | None) -> Iterator[Offer]:
    """One on a value that the result lacks is listed only if some input would bring that value.

    One that no limit could meet, as on the total of a living project, is left out.
    """
    for usual in _usual(model, result):
        name, words = comparisons(usual.condition)[0].name, usual.words_for(result)
        if result is None:
            yield Offer(words, usual.condition)
        elif name in result:
            value = result[name]
            if value.is_only_words and value.doubts:
                continue
            now = f"now {figure_of(value, as_centre=False).amount}"
            # The answer may speak in weeks, while a bare limit is in the log's own unit.
            if value.measure is Measure.RATE:
                now += f" {value.unit}"
            yield Offer(words, usual.condition, now)
        else:
            labels = [spec.label for spec in model.inputs if spec.answer == name]
            if labels:
                yield Offer(words, usual.condition, f"needs {labels[0]}", needs=labels[0])


def _offers_on_parts(model: Model, result: Result, names: Sequence[str]) -> Iterator[Offer]:
    for name in filter(result.keys().__contains__, names):
        condition = f"{name} <= {{}}"
        words = in_words(condition, model, result)
        value = result[name]
        yield Offer(words, condition, value.says or f"now {figure_of(value, False).amount}")


def _for_release_day(
    context: ActionContext, calculation: Calculation, requirement: str, result: Result | None
) -> Mapping[str, str]:
    """Its inputs. Limits on severities are for release day, unless the user has set a horizon."""
    data_set = context.session_on_view.data_set(calculation.data)
    day = dict(result.facts).get("Release day") if result else None
    if not (day and data_set and table_of(data_set).is_dated):
        return calculation.inputs
    with suppress(InputError):
        is_for_the_day = all(one.part and one.name == "open" for one in comparisons(requirement))
        opening = opening_inputs(calculation.model, data_set).get("horizon")
        if is_for_the_day and calculation.inputs.get("horizon") in (opening, None):
            return narrowed(calculation, {"horizon": day}).inputs
    return calculation.inputs


def _merged(old: str, new: str) -> str:
    """A new limit takes the place of one on the same side of the same value. Others stay."""

    def side(part: Clause) -> tuple[str, str]:
        return part.full_name.casefold(), part.sign[0]

    with suppress(InputError):
        replaced = set(map(side, comparisons(new)))
        kept = [part.text for part in comparisons(old) if side(part) not in replaced]
        return " and ".join([*kept, new])
    return new
