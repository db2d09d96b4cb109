"""What a kind, a field and a link type are. The declarations themselves are in `areas`."""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import KW_ONLY, dataclass
from functools import cache, cached_property
from typing import Literal, NamedTuple

from haztrace.graph_schema.text import key

FieldType = Literal["text", "number", "date", "outcome", "severity", "frequency"]
Value = str | float

# What a link from a start to an end means. Every set of link types, in Python and in Cypher, is derived from these.
Role = Literal[
    "evidence",  # the end rests on the start, and its verdict is no better
    "approval",  # an approval that covers the end covers the start
    "impact",  # a change to the start affects the end
    "equipment",  # equipment that changes behind the start makes the passes of the end stale
    "breakdown",  # the start is a piece of the end, so a change to the end affects it too
    "context",  # the link describes its start, so an approval of the start covers it
    "placement",  # the start lies within the end, on the way to a system
    "precursor",  # an occurrence of the start is a step towards the end
    "rate",  # the start counts towards the rate in service of the end
    "tree",  # it joins the events of a fault tree to one another, or to their hazard
    "run",  # it says what a test run was of, or what it ran on
    "record",  # the start is a step or an edit, which the pages show with the end
]
# A role brings the next with it: what a verdict rests on is covered by an approval, and passes on an impact.
_IMPLIED_ROLE: dict[Role, Role] = {"equipment": "evidence", "evidence": "approval", "approval": "impact"}

ANY = "any"
PLACEHOLDER = "placeholder"
COMPUTED = frozenset({"id", "kind", "retired", "verdict", "links", "at_entry", PLACEHOLDER})


@dataclass(frozen=True)
class Field:
    """A field of a kind, and how text is read into it."""

    name: str
    type: FieldType = "text"
    meaningful: bool = True  # changing it makes links suspect and earlier passes stale
    required: bool = False  # must be given when the item is entered, and never changes
    choices: tuple[str, ...] = ()  # the only values that a text field takes
    parse: Callable[[str], Value] | None = None  # reads text that is not blank, in place of the type's own reader
    managed: bool = False  # only a workflow step writes it; `set` and imports cannot
    label: str = ""  # on pages and in reports, where the name with spaces would not do
    was_custom: bool = False  # added to a released kind, so users' Cypher may know it as custom_NAME


COMMON_FIELDS = (
    Field("title"),
    Field("description"),
    Field("owner", meaningful=False),
    Field("comment", meaningful=False),
)


class Purpose(NamedTuple):
    """The links of which an item must start at least one, and what is said of it if it starts none."""

    link_types: tuple[str, ...]
    problem: str


class LinkColumn(NamedTuple):
    """A column of a kind's table that holds the ids of the items which each row is linked to."""

    heading: str
    link_type: str


@dataclass(frozen=True)
class Kind:
    """A kind of item. Its template, list, form, export and section of a report all follow from this."""

    name: str
    summary: str  # what one is, for the manual
    own_fields: tuple[Field, ...] = ()
    _: KW_ONLY
    computed: tuple[str, ...] = ()  # names of what haztrace works out, which no file or edit may set
    has_verdict: bool = False
    managed: bool = False  # only workflow steps add, change, link or retire such items
    stands_alone: bool = False  # having no link is no finding
    purpose: Purpose | None = None  # without one, any link will do
    link_columns: tuple[LinkColumn, ...] = ()
    report: str | None = "hazard-log"  # the report that gets a table of them; None if reports show them in other ways
    numerous: bool = False  # a list of all items to choose from leaves them out
    entered_elsewhere: bool = False  # by an import or on a page of their own, and not in the general form
    label: str = ""  # where the name with spaces would not do
    # Custom fields that rules read. Forms, grids and templates offer them, and logs keep their own spelling of each.
    offered: tuple[Field, ...] = ()
    titled_by: tuple[str, str] | None = None  # a field, and the pattern that makes a title of it where none is given

    @cached_property
    def fields(self) -> dict[str, Field]:
        """The common fields and its own, by name."""
        return {field.name: field for field in COMMON_FIELDS + self.own_fields}

    @property
    def noun(self) -> str:
        """What people call one, such as "Test run"."""
        return self.label or re.sub(r"(?<=[a-z])(?=[A-Z])", " ", self.name).capitalize()

    def made_title(self, values: Mapping[str, object]) -> str | None:
        """The title of an item with these values that is given none, if the kind has such titles."""
        if self.titled_by is None:
            return None
        name, pattern = self.titled_by
        if values.get(name) is None:
            return None
        title = pattern.format(values[name])
        return title[0].upper() + title[1:]

    def offers(self, name: str) -> Field | None:
        """The offered custom field that has this name, however it is spelt."""
        return next((field for field in self.offered if field.name == key(name)), None)

    def is_computed(self, name: str) -> bool:
        """Whether haztrace itself gives the value of this name."""
        word = key(name)
        return word in COMPUTED or word in self.computed or (word in self.fields and self.fields[word].managed)


@dataclass(frozen=True, eq=False)
class LinkType:
    """A type of link: what it may join, how it reads, and what it means."""

    name: str
    ends: tuple[tuple[str, str], ...]  # (from kinds, to kinds), each separated by spaces
    phrases: tuple[str, str]  # how it reads from its start, and from its end
    roles: Collection[Role] = ()
    can_be_suspect: bool = True  # false for records of fact, which no later edit puts in doubt
    managed: bool = False  # only workflow steps make or remove it

    def has_role(self, role: Role) -> bool:
        """Whether the role is declared, or follows from one that is."""
        if role in self.roles:
            return True
        return any(self.has_role(stronger) for stronger, implied in _IMPLIED_ROLE.items() if implied == role)

    def allows(self, start_kind: str, end_kind: str) -> bool:
        """Whether it may run from an item of one kind to an item of the other."""
        return _joins(self.ends, start_kind, end_kind)

    def describe(self) -> str:
        """The kinds that it may join, in words."""
        return "; ".join(f"{starts.replace(' ', ' or ')} to {ends.replace(' ', ' or ')}" for starts, ends in self.ends)


@cache
def _joins(pairs: tuple[tuple[str, str], ...], start_kind: str, end_kind: str) -> bool:
    return any(_among(start_kind, starts) and _among(end_kind, ends) for starts, ends in pairs)


def _among(kind: str, kinds: str) -> bool:
    return kinds == ANY or kind in kinds.split()
