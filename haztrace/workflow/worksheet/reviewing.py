"""What saving a draft would do, and the plan that does exactly that."""

from dataclasses import dataclass

from haztrace.analysis.ordering import in_order
from haztrace.analysis.subgraph import Subgraph
from haztrace.errors import ConflictError
from haztrace.graph_schema.links import LINK_TYPES
from haztrace.graph_schema.phrases import listing
from haztrace.graph_schema.records import Node, fingerprint
from haztrace.platform.change_sets import Operation
from haztrace.platform.store import Transaction
from haztrace.queries.kept_graph import kept_graph
from haztrace.workflow.edits import Plan
from haztrace.workflow.hazards.preview import Lapse, lapses_if
from haztrace.workflow.permissions import require_ordinary_edit
from haztrace.workflow.worksheet.drafts import Draft, Refusal
from haztrace.workflow.worksheet.layouts import Layout
from haztrace.workflow.worksheet.planning import DraftPlan


@dataclass(frozen=True)
class Review:
    """If any cell is refused, there are no operations and no lapses."""

    layout: Layout
    draft: Draft
    at_entry: int
    refusals: list[Refusal]
    operations: list[Operation]
    warnings: list[str]
    lapses: list[Lapse]
    touched: dict[str, Node]  # the saved items that the operations name


def review(transaction: Transaction, who: str, layout: Layout, draft: Draft) -> Review:
    """Plan the draft against the log as it stands, without writing."""
    require_ordinary_edit(transaction, who, [])
    plan = DraftPlan(transaction, layout, draft)
    operations = [] if plan.refusals else plan.operations
    require_ordinary_edit(transaction, who, operations)
    lapses = list(lapses_if(transaction, operations))
    named = {item for operation in operations for item in (operation.item, operation.to) if item}
    touched = transaction.graph.nodes(named)
    warnings = plan.warnings + _suspect_links(kept_graph(transaction), operations)
    return Review(layout, draft, transaction.head.seq, plan.refusals, operations, warnings, lapses, touched)


def _suspect_links(graph: Subgraph, operations: list[Operation]) -> list[str]:
    """A warning that names the edited items whose links someone will have to review."""
    reworded = set()
    for operation in operations:
        if operation.verb == "edit":
            node = graph.nodes[operation.item]
            fields = node.fields | {name: new for name, (_, new) in operation.fields.items()}
            kept = {name: value for name, value in fields.items() if value is not None}
            if fingerprint(node.kind, kept) != node.fingerprint and not node.is_placeholder:
                reworded.add(node.id)
    removed = {operation.link for operation in operations if operation.verb == "unlink"}
    linked: set[str] = set()
    for link in graph.edges if reworded else ():
        if LINK_TYPES[link.type].can_be_suspect and link not in removed:
            linked |= reworded & {link.start, link.end}
    return [f"The links of {listing(in_order(linked))} will be suspect until someone reviews them."] if linked else []


def as_reviewed(transaction: Transaction, who: str, seen: Review) -> Plan:
    """The operations that were shown. They are refused if they, or their effects, are different by now."""
    if transaction.head.seq != seen.at_entry:
        now = review(transaction, who, seen.layout, seen.draft)
        if (now.operations, now.lapses, now.warnings) != (seen.operations, seen.lapses, seen.warnings):
            raise ConflictError("Someone changed the log while you were reading this, so nothing was written yet.")
    return Plan(seen.operations)
