"""The ids and texts of the claims that are built from single items. `argument` and `impact` both use them."""

import re
from typing import NamedTuple

from haztrace.analysis.ordering import is_generated as is_made_up
from haztrace.graph_schema.areas.argument import ELEMENT, GOAL, SOLUTION
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import excerpt

TOP = "G:top"
_OWN = "own:"
_GENERATED = re.compile(r"(G|S|Sn|C|A|J|CSn):")
_LONGEST_TITLE = 200
_PREDICATES = {
    "Hazard": "is controlled to an acceptable risk",
    "Cause": "is mitigated",
    "Mitigation": "is implemented and verified",
    "Requirement": "is met",
    "Test": "has a pass that still counts",
}


class Claim(NamedTuple):
    """What an element says, and the item that it is about."""

    id: str
    type: str
    text: str
    item: str | None = None


def is_generated(element: str) -> bool:
    """Whether the id has the form of those that haztrace gives, such as G:hazard:H-1."""
    return bool(_GENERATED.match(element))


def own_id(item: str) -> str:
    """The id in the argument of a person's element: its own, with a prefix if it could be taken for a generated one."""
    return _OWN + item if is_generated(item) or item.startswith(_OWN) else item


def type_of(element: Node) -> str:
    """A person's element is a goal unless it says otherwise."""
    return str(element.fields.get("element_type", GOAL))


def named(node: Node) -> str:
    """The id with the title, as in: H-1 (Door opens at speed)."""
    title = excerpt(node.title, _LONGEST_TITLE).removesuffix(".") if node.title else ""
    if title and node.kind == "Accident" and is_made_up(node.id):
        return f"'{title}'"  # nothing else refers to the id that an import made up for it
    return f"{node.id} ({title})" if title and title != node.id else node.id


def top_claim(system: Node | None) -> Claim:
    """The claim that is supported exactly when `readiness` says ready."""
    if system is None:
        return Claim(TOP, GOAL, "The product is acceptably safe to enter service.")
    return Claim(TOP, GOAL, f"{named(system)} is acceptably safe to enter service.", system.id)


def claim_about(node: Node) -> Claim:
    """For an item that has a verdict, or for a person's element."""
    if node.kind == ELEMENT:
        return Claim(own_id(node.id), type_of(node), node.title or node.id, node.id)
    text = f"{KINDS[node.kind].noun} {named(node)} {_PREDICATES.get(node.kind, 'is verified')}."
    if node.kind == "Test":
        return Claim(f"Sn:test:{node.id}", SOLUTION, text, node.id)
    return Claim(f"G:{node.kind.lower()}:{node.id}", GOAL, text, node.id)


def tree_claim(hazard: str) -> Claim:
    """About all the fault trees of a hazard."""
    text = f"The fault tree of {hazard} is sound, and meets every target that is set for it."
    return Claim(f"G:trees:{hazard}", GOAL, text, hazard)


def acceptance_claim(hazard: str) -> Claim:
    """About a hazard's risk assessment and its approvals."""
    text = f"The residual risk of {hazard} is assessed, and accepted by those who must accept it."
    return Claim(f"G:acceptance:{hazard}", GOAL, text, hazard)
