"""Looking up link types, and the kinds each may join."""

from functools import cache
from itertools import product

from haztrace.errors import InputError, did_you_mean
from haztrace.graph_schema.declarations import LinkType, Role
from haztrace.graph_schema.declared import KINDS, LINK_TYPES
from haztrace.graph_schema.text import key

__all__ = ["LINK_TYPES", "RUN_LINKS", "LinkType", "kinds_starting", "link_type_named", "links_with", "require_allowed"]


@cache
def links_with(role: Role) -> frozenset[str]:
    """The names of the link types that have this role."""
    return frozenset(name for name, link_type in LINK_TYPES.items() if link_type.has_role(role))


def kinds_starting(role: Role) -> set[str]:
    """The kinds at which a link with this role may start."""
    kinds: set[str] = set()
    for name in links_with(role):
        kinds.update(start for start, end in product(KINDS, KINDS) if LINK_TYPES[name].allows(start, end))
    return kinds


RUN_LINKS = links_with("run")


@cache
def link_type_named(text: str) -> LinkType:
    """The link type that a user typed, in any case and spacing."""
    link_type = LINK_TYPES.get(key(text).upper())
    if link_type is None:
        hint = did_you_mean(text, LINK_TYPES) or f" Use one of {', '.join(LINK_TYPES)}."
        raise InputError(f"'{text}' is not a link type.{hint}")
    return link_type


def require_allowed(link_type: LinkType, start: str, start_kind: str, end: str, end_kind: str) -> None:
    """Refuse a link between kinds that its type does not join."""
    if link_type.allows(start_kind, end_kind):
        return
    remedy = "Swap the two ids." if link_type.allows(end_kind, start_kind) else "Correct the type or the ids."
    raise InputError(
        f"{start_kind} {start} cannot have a {link_type.name} link to {end_kind} {end}: "
        f"{link_type.name} runs from {link_type.describe()}. {remedy}"
    )
