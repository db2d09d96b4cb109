"""The hazards that rest on an assumption."""

from collections.abc import Collection

from haztrace.queries.traversal import Traversal, items_of

_PLACES = ("System", "Function", "Accident")


def supported_by(traversal: Traversal, assumption: str) -> set[str]:
    """The live items that an assumption supports, also through other assumptions and documents."""
    supported: set[str] = set()
    frontier = {assumption}
    while frontier:
        links = traversal.step("hazards/covering", frontier)
        frontier = {link.end for link in links if link.type == "SUPPORTS"} - supported
        supported |= frontier
        frontier = set(traversal.of_kind(frontier, "Assumption", "Document"))
    return supported


def hazards_resting_on(traversal: Traversal, supported: Collection[str]) -> set[str]:
    """The live hazards above these items. For a system or function, those that arise in it or in its parts."""
    traversal.load(supported)
    places = traversal.descend(traversal.of_kind(supported, *_PLACES))
    arising = {link.start for link in traversal.step("hazards/hazards_beside", traversal.of_kind(places, *_PLACES))}
    starts = arising.union(supported)
    above = starts | items_of(traversal.walk("hazards/covering", starts))
    return {item for item in traversal.of_kind(above, "Hazard") if not traversal.found.nodes[item].retired}
