"""The results that every area shares: items, links, findings and receipts."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING

from haztrace.analysis.rules import Verdict
from haztrace.graph_schema.kinds import STATED
from haztrace.graph_schema.values import Value
from haztrace.queries.rows import Json, Rows, data_frame

if TYPE_CHECKING:
    import networkx
    import pandas


@dataclass(frozen=True)
class Item:
    """A hazard, requirement, test or other item, with what the log works out about it."""

    id: str
    kind: str
    title: str
    fields: Mapping[str, Value]
    retired: bool = False
    verdict: Verdict | None = None
    status: str | None = None
    initial_risk: str | None = None
    residual_risk: str | None = None
    safety_critical: bool = False
    needs_review: tuple[str, ...] = ()  # why a hazard's approval no longer holds

    def to_json(self) -> Json:
        data: Json = {"id": self.id, "kind": self.kind, "title": self.title}
        worked_out = self._worked_out()
        for name, value in self.fields.items():
            shown = name
            while shown in worked_out or (shown != name and shown in self.fields):
                shown = STATED + shown  # a custom field from before haztrace used that name
            data[shown] = value
        return data | worked_out

    def _worked_out(self) -> Json:
        data: Json = {}
        if self.kind == "Hazard":
            data |= {"status": self.status, "initial_risk": self.initial_risk, "residual_risk": self.residual_risk}
            data |= {"safety_critical": self.safety_critical, "needs_review": list(self.needs_review)}
        elif self.status:
            data["status"] = self.status
        if self.verdict:
            data["verdict"] = self.verdict
        if self.retired:
            data["retired"] = True
        return data


@dataclass(frozen=True)
class Link:
    """A link between two items. It is suspect if either item has changed since it was made or reviewed."""

    from_id: str
    type: str
    to_id: str
    suspect: bool

    def to_json(self) -> Json:
        return {"from": self.from_id, "type": self.type, "to": self.to_id, "suspect": self.suspect}


@dataclass(frozen=True)
class Finding:
    rule: str
    item: str
    message: str

    def to_json(self) -> Json:
        return asdict(self)


@dataclass(frozen=True)
class Network:
    """Items and the links between them."""

    items: Rows[Item]
    links: Rows[Link]

    def to_json(self) -> Json:
        return {"items": self.items.to_json(), "links": self.links.to_json()}

    def to_pandas(self) -> "pandas.DataFrame":
        return self.items.to_pandas()

    def to_networkx(self) -> "networkx.MultiDiGraph[str]":
        import networkx

        graph = networkx.MultiDiGraph()
        graph.add_nodes_from((item.id, item.to_json()) for item in self.items)
        for link in self.links:
            graph.add_edge(link.from_id, link.to_id, key=link.type, type=link.type, suspect=link.suspect)
        return graph


Branches = Mapping[str, list[tuple[Link, str]]]  # from each id, the links to follow and the id at their other end


@dataclass(frozen=True)
class Trace(Network):
    """An item with its verdict, its evidence below it and its hazards above it."""

    id: str
    verdict: Verdict | None  # None for a retired item and for kinds that carry no evidence
    reasons: Rows[Finding]
    _below: Branches = field(repr=False)
    _above: Branches = field(repr=False)

    def to_json(self) -> Json:
        return {"id": self.id, "verdict": self.verdict, "reasons": self.reasons.to_json(), **super().to_json()}


def branches_below(trace: Trace) -> Branches:
    """The way down from the traced item, for drawing. It is no part of the public interface."""
    return trace._below


def branches_above(trace: Trace) -> Branches:
    """The way up from the traced item, for drawing."""
    return trace._above


@dataclass(frozen=True)
class Details(Network):
    """One item, with its links and the items at their other ends."""

    item: Item
    at_entry: int  # pass it as `based_on` to have an edit refused if it would overwrite a later one

    def to_json(self) -> Json:
        return {**self.item.to_json(), "links": self.links.to_json(), "at_entry": self.at_entry}


@dataclass(frozen=True)
class Event:
    """One line of history: one field, link or retirement."""

    entry: int
    time: str
    who: str
    why: str
    action: str
    item: str
    field: str | None = None
    old: Value | None = None
    new: Value | None = None
    link: str | None = None
    source: str | None = None

    def to_json(self) -> Json:
        return dict(vars(self))


@dataclass(frozen=True)
class Receipt:
    """The result of a write, with the number and the hash of the journal's latest entry."""

    written: bool  # false if there was nothing to change
    entry: int
    head: str
    warnings: tuple[str, ...] = ()
    item: str | None = None  # the id that `add` chose, if it was given none

    def to_json(self) -> Json:
        parts = asdict(self) | {"warnings": list(self.warnings)}
        if self.item is None:
            del parts["item"]
        return parts


@dataclass(frozen=True)
class Verification:
    """Whether the log is intact, and the entry up to which it was checked."""

    entries: int
    head: str
    problems: tuple[str, ...]

    @property
    def ok(self) -> bool:
        return not self.problems

    def to_json(self) -> Json:
        return {"ok": self.ok, "entries": self.entries, "head": self.head, "problems": list(self.problems)}


@dataclass(frozen=True)
class QueryResult:
    """The rows that a Cypher query returned."""

    columns: tuple[str, ...]
    rows: tuple[Json, ...]
    warnings: tuple[str, ...]

    def to_json(self) -> list[Json]:
        return list(self.rows)

    def to_pandas(self) -> "pandas.DataFrame":
        return data_frame(self.rows, list(self.columns))
