"""What the checking of assumptions gives to the Product Safety Plan."""

from haztrace.analysis.hazards.terms import filled
from haztrace.analysis.programme.assumptions.states import CONFIRMED, state_of
from haztrace.analysis.programme.plan_parts import Support
from haztrace.graph_schema.records import Node


def _is_confirmed(assumption: Node) -> bool:
    return state_of(assumption) == CONFIRMED


def _has_limit(assumption: Node) -> bool:
    return bool(filled(assumption, "operating_limit"))


SUPPORTS = (
    (19, Support("Confirmed assumptions", ("Assumption",), _is_confirmed, "programme", is_record=True)),
    (19, Support("Assumptions with operating limits", ("Assumption",), _has_limit, "programme")),
)
