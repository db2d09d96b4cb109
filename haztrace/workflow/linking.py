"""What a person decides about suggested links. A decision that is sent twice has its effect once."""

from typing import Literal, NamedTuple

from haztrace.errors import InputError
from haztrace.graph_schema.kinds import kind_named
from haztrace.graph_schema.links import link_type_named, require_allowed
from haztrace.graph_schema.records import LinkKey
from haztrace.graph_schema.text import parse_text
from haztrace.platform.change_sets import Operation
from haztrace.platform.store import Transaction
from haztrace.queries.linking.rejections import rejected_links, rejection
from haztrace.queries.traversal import Traversal
from haztrace.workflow import edits
from haztrace.workflow.edits import Plan
from haztrace.workflow.new_ids import next_id


class Decision(NamedTuple):
    """One key press, which names the items that were on the screen."""

    verb: Literal["link", "unlink", "reject", "unreject", "create"]
    type: str
    at_start: bool  # whether `item` is the start of the link
    item: str
    other: str = ""
    seen: tuple[str, str] = ("", "")  # the fingerprints of the two, as they were shown
    kind: str = ""  # these two are of the item to create
    title: str = ""

    def link_to(self, other: str) -> LinkKey:
        """The link between its item and another."""
        name = link_type_named(self.type).name
        return LinkKey(self.item, name, other) if self.at_start else LinkKey(other, name, self.item)


def decide(transaction: Transaction, decision: Decision) -> Plan:
    """The operations that carry out a decision."""
    if decision.verb == "create":
        return _create(transaction, decision)
    link = decision.link_to(decision.other)
    if decision.verb == "link":
        _require_as_seen(transaction, decision.item, decision.seen[0])
        _require_as_seen(transaction, decision.other, decision.seen[1])
        return edits.link(transaction, *link)
    if decision.verb == "unlink":
        return edits.unlink(transaction, *link) if link in transaction.graph.edges_from([link.start]) else Plan([])
    link = link._replace(
        start=edits.live_node(transaction, link.start).id, end=edits.live_node(transaction, link.end).id
    )
    is_rejected = decision.verb == "reject"
    if (link in rejected_links(transaction)) == is_rejected:
        return Plan([])
    return Plan([rejection(link, is_rejected)])


def _require_as_seen(transaction: Transaction, item: str, fingerprint: str) -> None:
    """A new link is not suspect, so it must be made on the words that the item has now."""
    if edits.live_node(transaction, item).fingerprint != fingerprint:
        raise InputError(f"{item} was changed after it was shown. Read it again, and then decide.")


def _create(transaction: Transaction, decision: Decision) -> Plan:
    """A new item and its link, in one change set."""
    _require_as_seen(transaction, decision.item, decision.seen[0])
    node = edits.live_node(transaction, decision.item)
    kind = kind_named(decision.kind)
    traversal = Traversal(transaction, [node])
    links = set(traversal.step("neighbours", [node.id]))
    for other in traversal.found.nodes.values():
        is_same = other.kind == kind.name and other.title == parse_text(decision.title)
        if is_same and not other.retired and decision.link_to(other.id) in links:
            return Plan([])
    new = str(next_id(transaction, kind.name))
    link = decision.link_to(new)
    kinds = {node.id: node.kind, new: kind.name}
    require_allowed(link_type_named(link.type), link.start, kinds[link.start], link.end, kinds[link.end])
    added = edits.add_item(transaction, kind, new, {"title": decision.title})
    return Plan([*added.operations, Operation.on_link("link", link)], added.warnings)
