"""Say what a calculation must meet."""

from collections.abc import Iterator
from contextlib import suppress

from domain.contract import Model, UsualRequirement
from domain.errors import InputError
from domain.models.catalogue import get_model
from domain.result import Result
from sessions import wording
from sessions.evaluation.comparisons import Clause, comparisons, in_words
from tui.actions.desk import Desk
from tui.dialogs.requirement_prompt import Offer, RequirementPrompt


async def set_requirement(desk: Desk) -> None:
    calculation, session = desk.on_view, desk.session_on_view
    if calculation is None:
        raise desk.refusal("Choose a calculation first.")
    model, old = get_model(calculation.model), calculation.requirement
    result = desk.last_result(calculation) or await desk.working(
        "Calculating",
        lambda progress: desk.evaluator(session, progress).outcome(calculation).result,
    )
    offers = [Offer(u.words, u.condition, _now(u, result)) for u in _usual(model, result)]
    if old:
        offers.append(Offer("Remove the requirement", "", in_words(old, model, result)))
    example = result.values[0].name if result else "NAME"
    chosen: str = await desk.ask(RequirementPrompt("It must meet", offers, example))
    desk.workspace.edit("set the requirement", requirement=chosen and _joined(old, chosen))
    desk.changed()


def _usual(model: Model, result: Result | None) -> Iterator[UsualRequirement]:
    yield from model.usual_requirements
    for value in result.headlines if result and not model.usual_requirements else ():
        if value.ends:
            yield UsualRequirement(f"{value.label} at most {{}}", f"{value.name} <= {{}}")
            yield UsualRequirement(f"{value.label} at least {{}}", f"{value.name} >= {{}}")


def _now(usual: UsualRequirement, result: Result | None) -> str:
    name = comparisons(usual.condition)[0].name
    return f"now {wording.figure(result[name])}" if result and name in result else ""


def _joined(old: str, new: str) -> str:
    """A new limit takes the place of one on the same side of the same value. Others stay."""

    def side(part: Clause) -> tuple[str, str]:
        return part.name, part.sign[0]

    with suppress(InputError):
        replaced = set(map(side, comparisons(new)))
        kept = [part.text for part in comparisons(old) if side(part) not in replaced]
        return " and ".join([*kept, new])
    return new
