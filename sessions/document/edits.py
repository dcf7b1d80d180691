"""Changes to a session. Each gives a new session, and leaves the old one for undo."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from domain.catalogue import find_model
from sessions.document.data_set import DataSet, table_of
from sessions.document.links import affected, with_renamed, with_variable_renamed
from sessions.document.session import Calculation, Session
from sessions.errors import SessionError

Named = TypeVar("Named", Calculation, DataSet)


def free_name(wanted: str, taken: Iterable[Calculation | DataSet]) -> str:
    """`wanted`, or "wanted 2" and so on."""
    names = {item.name for item in taken}
    name = wanted
    number = 1
    while name in names:
        number += 1
        name = f"{wanted} {number}"
    return name


def put_calculation(session: Session, calculation: Calculation) -> Session:
    """Replace the calculation of that name, or add it at the end."""
    return replace(session, calculations=_put(session.calculations, calculation))


def put_data_set(session: Session, data_set: DataSet) -> Session:
    return replace(session, data_sets=_put(session.data_sets, data_set))


def duplicate(session: Session, calculation: Calculation) -> tuple[Session, Calculation]:
    copy = replace(calculation, name=free_name(calculation.name, session.calculations), results={})
    items = list(session.calculations)
    items.insert(_position(items, calculation.name) + 1, copy)
    return replace(session, calculations=tuple(items)), copy


def move(session: Session, name: str, by: int) -> Session:
    items = list(session.calculations)
    position = _position(items, name)
    items.insert(max(position + by, 0), items.pop(position))
    return replace(session, calculations=tuple(items))


def delete(session: Session, name: str) -> Session:
    return replace(session, calculations=tuple(c for c in session.calculations if c.name != name))


def rename(session: Session, old: str, new: str) -> Session:
    """Rename a calculation. Every link to it follows."""
    _check_free(old, new, session.calculations, "calculation")
    calculations = []
    for c in session.calculations:
        if c.name == old:
            c = replace(c, name=new)
        inputs = {name: with_renamed(text, old, new) for name, text in c.inputs.items()}
        requirement = with_renamed(c.requirement, old, new)
        calculations.append(replace(c, inputs=inputs, requirement=requirement))
    variables = {name: with_renamed(text, old, new) for name, text in session.variables.items()}
    return replace(session, calculations=tuple(calculations), variables=variables)


def follow_variable(session: Session, old: str, new: str) -> Session:
    """Point all that used a variable at its new name."""

    def followed(c: Calculation) -> Calculation:
        inputs = {name: with_variable_renamed(text, old, new) for name, text in c.inputs.items()}
        # In a formula, a variable with a field of its own is not the session's.
        if "expression" in inputs and (c.inputs.get(old) or c.inputs.get(new)):
            inputs["expression"] = c.inputs["expression"]
        return replace(c, inputs=inputs, requirement=with_variable_renamed(c.requirement, old, new))

    variables = {
        name: with_variable_renamed(text, old, new) for name, text in session.variables.items()
    }
    return replace(
        session, calculations=tuple(map(followed, session.calculations)), variables=variables
    )


def rename_data_set(session: Session, old: str, new: str) -> Session:
    _check_free(old, new, session.data_sets, "data set")
    data_sets = (replace(d, name=new) if d.name == old else d for d in session.data_sets)
    calculations = (replace(c, data=new) if c.data == old else c for c in session.calculations)
    return replace(session, data_sets=tuple(data_sets), calculations=tuple(calculations))


def delete_data_set(session: Session, name: str) -> Session:
    users = [c.name for c in session.calculations if c.data == name]
    if users:
        raise SessionError(f'"{name}" is used by {", ".join(users)}: choose other data there first')
    return replace(session, data_sets=tuple(d for d in session.data_sets if d.name != name))


def with_inputs(calculation: Calculation, inputs: Mapping[str, str]) -> Calculation:
    """Its other inputs stay. A blank one clears what was typed, under any of its names."""
    model = find_model(calculation.model)
    typed = model.named(calculation.inputs) if model else calculation.inputs
    merged = {name: text for name, text in {**typed, **inputs}.items() if text}
    return replace(calculation, inputs=merged)


def forget_stale_results(before: Session, after: Session) -> Session:
    """Drop the saved results that an edit has outdated: only true differences get marked."""
    if not any(c.results for c in after.calculations):
        return after

    def inputs_of(session: Session, c: Calculation) -> object:
        data_set = session.data_set(c.data)
        if data_set is None:
            return c.model, c.inputs
        return c.model, c.inputs, table_of(data_set), data_set.only

    old = {c.name: inputs_of(before, c) for c in before.calculations}
    new = {c.name: inputs_of(after, c) for c in after.calculations}
    changed = [name for name in old | new if old.get(name) != new.get(name)]
    variables = [name for name, _ in set(before.variables.items()) ^ set(after.variables.items())]
    stale = affected(after, changed, variables)
    calculations = (replace(c, results={}) if c.name in stale else c for c in after.calculations)
    return replace(after, calculations=tuple(calculations))


def _put(items: tuple[Named, ...], item: Named) -> tuple[Named, ...]:
    by_name = {other.name: other for other in items}
    by_name[item.name] = item
    return tuple(by_name.values())


def _position(items: Sequence[Calculation], name: str) -> int:
    return [item.name for item in items].index(name)


def _check_free(old: str, new: str, items: Sequence[Named], what: str) -> None:
    if not new.strip():
        raise SessionError(f"a {what} needs a name")
    if new != old and any(item.name == new for item in items):
        raise SessionError(f'there is already a {what} named "{new}"')
