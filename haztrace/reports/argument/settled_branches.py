"""The branches beneath a hazard's claim that are wholly supported. A report lists them, which takes less room."""

from collections.abc import Mapping, Sequence

from haztrace.graph_schema.areas.argument import GOAL
from haztrace.queries.argument.results import Argument, ArgumentElement
from haztrace.queries.views import natural
from haztrace.reports import marks
from haztrace.reports.argument.diagrams import GsnDiagram
from haztrace.reports.argument.wording import text_of
from haztrace.reports.document import Cell, Table

_ABOUT_ONE_HAZARD = ("G:cause:", "G:mitigation:", "G:requirement:", "G:trees:", "G:service:", "G:acceptance:")
Branches = Mapping[str, Sequence[ArgumentElement]]  # what lies beneath each claim


def settled_branches(argument: Argument) -> Branches:
    """Not one that holds a person's own element or a challenge, even an answered one: an assessor should see those."""
    elements = argument.by_id()
    branches = {}
    for claim in argument:
        if claim.type == GOAL and claim.id.startswith(_ABOUT_ONE_HAZARD) and claim.children:
            beneath = _settled_beneath(claim, elements)
            if beneath:
                branches[claim.id] = beneath
    return branches


def _settled_beneath(claim: ArgumentElement, elements: Mapping[str, ArgumentElement]) -> list[ArgumentElement]:
    """Depth first, or nothing unless all of it is settled."""
    found: dict[str, ArgumentElement] = {}
    waiting = [claim]
    while waiting:
        element = waiting.pop()
        is_another_hazard = element.id.startswith("G:hazard:")  # which keeps its diagram
        if element.state != "supported" or element.challenges or not element.generated or is_another_hazard:
            return []
        if element.id not in found:
            found[element.id] = element
            waiting += [elements[child] for child in reversed(element.children)]
    return list(found.values())[1:]


def settled_table(branches: Branches, diagrams: Sequence[GsnDiagram]) -> list[Table]:
    """The branches at which these diagrams stop, if there are any."""
    drawn: set[str] = set()
    for diagram in diagrams:
        drawn.update(spot.place.node.id for spot in diagram.spots)
    rows: list[list[Cell]] = []
    for claim in sorted(drawn & branches.keys(), key=natural):
        rows.append([claim, marks.bullets(map(text_of, branches[claim]))])
    return [Table("Branches that are wholly supported", ["Claim", "Rests on"], rows)] if rows else []
