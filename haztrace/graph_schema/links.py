"""The link types and the kinds each may join."""

from dataclasses import dataclass
from functools import cache

from haztrace.errors import InputError, did_you_mean
from haztrace.graph_schema.text import key

ANY = "any"


@dataclass(frozen=True)
class LinkType:
    name: str
    ends: tuple[tuple[str, str], ...]  # (from kinds, to kinds), each separated by spaces
    can_be_suspect: bool = True  # false for records of fact, which no later edit puts in doubt

    def allows(self, start_kind: str, end_kind: str) -> bool:
        return any(_among(start_kind, starts) and _among(end_kind, ends) for starts, ends in self.ends)

    def describe(self) -> str:
        return "; ".join(f"{starts.replace(' ', ' or ')} to {ends.replace(' ', ' or ')}" for starts, ends in self.ends)


@cache
def _among(kind: str, kinds: str) -> bool:
    return kinds == ANY or kind in kinds.split()


LINK_TYPES = {
    link_type.name: link_type
    for link_type in (
        LinkType("CAUSES", (("Cause Hazard", "Hazard"),)),
        LinkType("LEADS_TO", (("Hazard", "Accident"),)),
        LinkType("ARISES_IN", (("Hazard", "Function System"),)),
        LinkType("MITIGATES", (("Mitigation Requirement", "Hazard Cause"),)),
        LinkType("IMPLEMENTS", (("Requirement", "Mitigation"),)),
        LinkType("REFINES", (("Requirement", "Requirement"),)),
        LinkType("VERIFIES", (("Test", "Requirement Mitigation"),)),
        LinkType("RESULT_OF", (("TestRun", "Test"),), can_be_suspect=False),
        LinkType("RAN_ON", (("TestRun", "ConfigItem"),), can_be_suspect=False),
        LinkType("SATISFIES", (("Component", "Requirement"),)),
        LinkType("PERFORMS", (("Component", "Function"),)),
        LinkType("FAILS_AS", (("Component", "Cause"),)),
        LinkType(
            "PART_OF",
            (("Component", "Component System"), ("Function", "Function System"), ("System", "System")),
        ),
        LinkType("INSTANCE_OF", (("ConfigItem", "Component"),)),
        LinkType("SUPPORTS", (("Document Assumption", ANY),)),
        LinkType("CHANGES", (("Change", ANY),), can_be_suspect=False),
        LinkType("OCCURRENCE_OF", (("Occurrence", "Hazard Cause"),), can_be_suspect=False),
        LinkType("INVOLVES", (("Occurrence", "ConfigItem"),), can_be_suspect=False),
        LinkType("RELATES_TO", ((ANY, ANY),)),
    )
}


@cache
def link_type_named(text: str) -> LinkType:
    link_type = LINK_TYPES.get(key(text).upper())
    if link_type is None:
        hint = did_you_mean(text, LINK_TYPES) or f" Use one of {', '.join(LINK_TYPES)}."
        raise InputError(f"'{text}' is not a link type.{hint}")
    return link_type


def require_allowed(link_type: LinkType, start: str, start_kind: str, end: str, end_kind: str) -> None:
    if link_type.allows(start_kind, end_kind):
        return
    remedy = "Swap the two ids." if link_type.allows(end_kind, start_kind) else "Correct the type or the ids."
    raise InputError(
        f"{start_kind} {start} cannot have a {link_type.name} link to {end_kind} {end}: "
        f"{link_type.name} runs from {link_type.describe()}. {remedy}"
    )
