"""Say what a calculation must meet."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from domain.catalogue import get_model
from domain.core.contract import Model, UsualRequirement
from domain.core.errors import InputError
from domain.core.result import Result
from domain.core.timescale import Measure
from domain.presenting.grammar import joined
from sessions.evaluation.comparisons import Clause, comparisons, in_words
from tui.actions.context import ActionContext
from tui.actions.lists import for_release_day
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
    trial = for_release_day(session, replace(calculation, requirement=joined(old, asked, by="; ")))
    outcome = await context.in_background(
        "Calculating", lambda progress: context.evaluator(session, progress).outcome(calculation)
    )
    result = outcome.result or context.last_result(calculation)
    offers = list(_offers(model, result))
    if drawn and asked:
        of_parts = await context.in_background(
            "Calculating",
            lambda p: context.evaluator(session, p).outcome(replace(trial, requirement=asked)),
        )
        offers[1:1] = _offers_on_parts(model, of_parts.result or drawn, drawn.offered)
    removals = _removals(old, model, drawn)
    offers += removals
    example = result.values[0].name if result else "NAME"
    chosen: str = await context.ask(RequirementPrompt("It must meet", offers, example))
    left = {offer.condition: rest for offer, rest in removals.items()}
    changed = replace(calculation, requirement=left.get(chosen, _merged(old, chosen)))
    inputs = for_release_day(session, changed).inputs
    context.workspace.edit("set the requirement", requirement=changed.requirement, inputs=inputs)
    context.changed()


def _removals(old: str, model: Model, result: Result | None) -> dict[Offer, str]:
    """Each with what it leaves of the requirement."""
    if not old:
        return {}
    texts: list[str] = []
    with suppress(InputError):
        texts = [clause.text for clause in comparisons(old)]
    removals: dict[Offer, str] = {}
    for text in texts if len(texts) > 1 else ():
        offer = Offer(f"Remove: {in_words(text, model, result)}", f"remove {len(removals)}")
        removals[offer] = " and ".join(other for other in texts if other != text)
    now = "" if removals else in_words(old, model, result)
    return {Offer("Remove the requirement", "", now): "", **removals}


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


def _merged(old: str, new: str) -> str:
    """A new limit takes the place of one on the same side of the same value. Others stay."""

    def side(part: Clause) -> tuple[str, str]:
        return part.full_name.casefold(), part.sign[0]

    with suppress(InputError):
        replaced = set(map(side, comparisons(new)))
        kept = [part.text for part in comparisons(old) if side(part) not in replaced]
        return " and ".join([*kept, new])
    return new
