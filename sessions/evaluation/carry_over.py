"""A new calculation from one that offers its figures to another model."""

from domain.catalogue import get_model
from domain.core.result import CarryOver
from domain.intervals.expressions.parser import link
from sessions.document.edits import free_name
from sessions.document.session import Calculation, Session


def carried_over(session: Session, source: Calculation, offer: CarryOver) -> Calculation:
    """Its links name `source`, which must be in the session."""
    links = {name: link(source.name, value) for name, value in offer.links.items()}
    origin = source.name if links else "fit"
    basis = ""
    if offer.basis:
        basis = f"{offer.basis} ({source.name}, data {source.data})"
    return Calculation(
        name=free_name(f"{get_model(offer.model).title} from {origin}", session.calculations),
        model=offer.model,
        inputs={**links, **offer.inputs},
        basis=basis,
        time_unit=session.time_unit_of(source),
        doubts="\n".join(doubt.text for doubt in offer.doubts),
    )
