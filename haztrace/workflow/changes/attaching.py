"""Making revised files part of a change, so that they are judged with it and imported by its implementation."""

from collections.abc import Iterable, Mapping, Sequence

from haztrace.analysis.changes.spread import UP
from haztrace.errors import InputError
from haztrace.graph_schema.phrases import listing
from haztrace.graph_schema.records import LinkKey, Node
from haztrace.platform.changes import Operation
from haztrace.platform.store import Transaction
from haztrace.queries.changes.edits import ATTACHED
from haztrace.queries.hazards.disturbances import covered_end, signed_changes
from haztrace.workflow.changes.proposing import NO_TARGETS, alterable_change, detaching, lapse_warnings
from haztrace.workflow.changes.recording import step_operations
from haztrace.workflow.edits import Plan
from haztrace.workflow.permissions import require_ordinary_edit

_FACTS = (*NO_TARGETS, "Occurrence", "Exposure")  # they must count at once, not when a board has met


def attach(
    transaction: Transaction, who: str, typed: str, files: Sequence[str], planned: Sequence[Operation], why: str
) -> Plan:
    """`planned` is what importing the files would write. They replace any that were attached before."""
    require_ordinary_edit(transaction, who, planned)
    change = alterable_change(transaction, typed)
    if not planned:
        raise InputError(f"Importing {listing(files)} would change nothing, so there is nothing to attach.")
    nodes = transaction.graph.nodes(item for operation in planned for item in (operation.item, operation.to) if item)
    kinds = {item: node.kind for item, node in nodes.items()} | {one.item: one.kind for one in planned if one.kind}
    for one in planned:
        if kinds[one.item] in _FACTS:
            raise InputError(f"{one.source}: no change can hold a {kinds[one.item]}. Use `haztrace import` for it.")
    reshaped = {_reshaped(one, kinds) for one in planned if one.kind or one.verb != "edit"}
    edited = set(_edited(planned, nodes))
    targets = {item for item in (edited | reshaped) & nodes.keys() if not nodes[item].retired}
    own = change.targets.keys() - change.attachment.brought | {edit.item for edit in change.proposals.values()}
    record = {
        "files": files,
        "lines": [operation.to_line() for operation in planned],
        "edited": sorted(edited),
        "reshaped": sorted(reshaped),
        "signed": sorted(targets.intersection(_signed(one, kinds) for one in planned)),
        "brought": sorted(targets - own),
    }
    linked = transaction.graph.edges_from([change.id])
    links = [link for item in sorted(targets) if (link := LinkKey(change.id, "CHANGES", item)) not in linked]
    operations = [*detaching(change, keeping=targets), *(Operation.on_link("link", link) for link in links)]
    operations += step_operations(change, who, ATTACHED, why, record)
    replaced = [f"This replaces {listing(change.attachment.files)}."] if change.attachment.step else []
    return Plan(operations, replaced + lapse_warnings(change))


def _edited(planned: Sequence[Operation], nodes: Mapping[str, Node]) -> Iterable[str]:
    """Respacing a text or renumbering a chapter makes no item a target."""
    for one in planned:
        node = nodes.get(one.item)
        if node and one.verb == "edit" and not (one.kind or node.retired) and signed_changes(node, one):
            yield one.item


def _reshaped(operation: Operation, kinds: Mapping[str, str]) -> str:
    """For a link, the end that rests on the other. Not a system or a unit's design: that would flag all their parts."""
    leads_up = operation.type in UP and operation.type != "INSTANCE_OF"
    return operation.to if leads_up and kinds[operation.to] != "System" else operation.item


def _signed(operation: Operation, kinds: Mapping[str, str]) -> str | None:
    if operation.is_on_link:
        return covered_end(operation, kinds[operation.to])
    return operation.item if operation.verb == "retire" and kinds[operation.item] != "ConfigItem" else None
