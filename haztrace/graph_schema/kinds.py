"""Looking up kinds and their fields."""

from functools import cache

from haztrace.errors import InputError, did_you_mean
from haztrace.graph_schema.declarations import PLACEHOLDER, Field, Kind
from haztrace.graph_schema.declared import KINDS
from haztrace.graph_schema.phrases import plural
from haztrace.graph_schema.text import key, parse_name

__all__ = [
    "ADMINISTRATIVE",
    "KINDS",
    "PLACEHOLDER",
    "STATED",
    "Field",
    "Kind",
    "field_named",
    "kind_named",
    "kind_spelled",
]

# Fields that only organise the work, declared or custom. Every other custom field counts as meaningful.
ADMINISTRATIVE = frozenset(
    {"assignee", "author", "comment", "comments", "note", "notes", "origin", "owner", "priority"}
    | {"remark", "remarks", "responsible", "source", "status", "tags"}
    | {"reqif_id", "reqif_document", "reqif_type"}
)
STATED = "stated_"  # prefix for what a file says about something haztrace works out itself


def kind_spelled(text: str) -> Kind | None:
    """The kind that the text names in the singular or the plural, if any."""
    typed = key(text).replace("_", "")
    for name, kind in KINDS.items():
        if typed in (name.lower(), f"{name}s".lower(), plural(name).lower()):
            return kind
    return None


@cache
def kind_named(text: str) -> Kind:
    """The kind however it is typed: 'test runs' is TestRun."""
    kind = kind_spelled(text)
    if kind is None:
        hint = did_you_mean(text, KINDS) or f" Use one of {', '.join(KINDS)}."
        raise InputError(f"'{text}' is not a kind of item.{hint}")
    return kind


@cache
def field_named(kind: str, text: str) -> Field:
    """The declared field that the text names, or else a custom field kept as typed."""
    if declared := KINDS[kind].fields.get(key(text)):
        return declared
    administrative = key(text) in ADMINISTRATIVE or text.startswith(STATED)
    return Field(parse_name(text, "field name"), meaningful=not administrative)
