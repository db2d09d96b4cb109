"""The kinds of item and their fields."""

from dataclasses import dataclass
from functools import cache, cached_property
from typing import Literal

from haztrace.errors import InputError, did_you_mean
from haztrace.graph_schema.text import key, parse_name

FieldType = Literal["text", "number", "date", "outcome", "severity", "frequency"]


@dataclass(frozen=True)
class Field:
    name: str
    type: FieldType = "text"
    meaningful: bool = True  # changing it makes links suspect and earlier passes stale
    required: bool = False  # must be given when the item is entered, and never changes


# Fields that only organise the work, declared or custom. Every other custom field counts as meaningful.
ADMINISTRATIVE = frozenset(
    {"assignee", "author", "comment", "comments", "note", "notes", "origin", "owner", "priority"}
    | {"remark", "remarks", "responsible", "source", "status", "tags"}
)
STATED = "stated_"  # prefix for what a file says about something haztrace works out itself
PLACEHOLDER = "placeholder"
COMPUTED = frozenset({"id", "kind", "retired", "verdict", "links", "at_entry", PLACEHOLDER})
COMMON_FIELDS = (
    Field("title"),
    Field("description"),
    Field("owner", meaningful=False),
    Field("comment", meaningful=False),
)


@dataclass(frozen=True)
class Kind:
    name: str
    own_fields: tuple[Field, ...] = ()
    computed: tuple[str, ...] = ()
    has_verdict: bool = False

    @cached_property
    def fields(self) -> dict[str, Field]:
        return {field.name: field for field in COMMON_FIELDS + self.own_fields}

    def is_computed(self, name: str) -> bool:
        return key(name) in COMPUTED or key(name) in self.computed


KINDS = {
    kind.name: kind
    for kind in (
        Kind("System"),
        Kind("Function"),
        Kind(
            "Hazard",
            (
                Field("severity", "severity"),
                Field("frequency", "frequency"),
                Field("residual_severity", "severity", meaningful=False),
                Field("residual_frequency", "frequency", meaningful=False),
                Field("threshold", "number"),
                Field("effect"),
                Field("scenario"),
                Field("no_mitigation_reason", meaningful=False),
                Field("assignee", meaningful=False),
            ),
            computed=("status", "initial_risk", "residual_risk"),
            has_verdict=True,
        ),
        Kind("Cause", has_verdict=True),
        Kind("Accident", (Field("severity", "severity"),)),
        Kind("Mitigation", has_verdict=True),
        Kind("Requirement", has_verdict=True),
        Kind("Test", (Field("method"), Field("interval_days", "number")), has_verdict=True),
        Kind("TestRun", (Field("outcome", "outcome", required=True), Field("date", "date", required=True))),
        Kind("Component", (Field("version"),)),
        Kind("ConfigItem", (Field("version"), Field("location"))),
        Kind("Document", (Field("version"), Field("location"))),
        Kind("Assumption"),
        Kind("Change", computed=("status",)),
        Kind("Occurrence"),
        Kind("Exposure"),
        Kind("FaultEvent"),
    )
}

_KINDS_BY_SPELLING = {name.lower() + plural: kind for name, kind in KINDS.items() for plural in ("", "s")}


@cache
def kind_named(text: str) -> Kind:
    """The kind however it is typed: 'test runs' is TestRun."""
    kind = _KINDS_BY_SPELLING.get(key(text).replace("_", ""))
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
