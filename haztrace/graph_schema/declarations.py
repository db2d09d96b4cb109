"""What a kind, a field and a link type are. The declarations themselves are in `areas`."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Literal

from haztrace.graph_schema.text import key

FieldType = Literal["text", "number", "date", "outcome", "severity", "frequency"]
Value = str | float

ANY = "any"
PLACEHOLDER = "placeholder"
COMPUTED = frozenset({"id", "kind", "retired", "verdict", "links", "at_entry", PLACEHOLDER})


@dataclass(frozen=True)
class Field:
    name: str
    type: FieldType = "text"
    meaningful: bool = True  # changing it makes links suspect and earlier passes stale
    required: bool = False  # must be given when the item is entered, and never changes
    choices: tuple[str, ...] = ()  # the only values that a text field takes
    parse: Callable[[str], Value] | None = None  # reads text that is not blank, in place of the type's own reader
    managed: bool = False  # only a workflow step writes it; `set` and imports cannot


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
    managed: bool = False  # only workflow steps add, change, link or retire such items
    stands_alone: bool = False  # having no link is no finding

    @cached_property
    def fields(self) -> dict[str, Field]:
        return {field.name: field for field in COMMON_FIELDS + self.own_fields}

    def is_computed(self, name: str) -> bool:
        word = key(name)
        return word in COMPUTED or word in self.computed or (word in self.fields and self.fields[word].managed)


@dataclass(frozen=True)
class LinkType:
    name: str
    ends: tuple[tuple[str, str], ...]  # (from kinds, to kinds), each separated by spaces
    can_be_suspect: bool = True  # false for records of fact, which no later edit puts in doubt
    managed: bool = False  # only workflow steps make or remove it

    def allows(self, start_kind: str, end_kind: str) -> bool:
        return any(_among(start_kind, starts) and _among(end_kind, ends) for starts, ends in self.ends)

    def describe(self) -> str:
        return "; ".join(f"{starts.replace(' ', ' or ')} to {ends.replace(' ', ' or ')}" for starts, ends in self.ends)


@cache
def _among(kind: str, kinds: str) -> bool:
    return kinds == ANY or kind in kinds.split()
