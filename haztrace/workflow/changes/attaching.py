"""Making revised files part of a change, so that they are judged with it and imported by its implementation."""

from collections.abc import Iterable, Mapping, Sequence

from haztrace.analysis.changes.edits import ATTACHED
from haztrace.analysis.changes.impact_rule import UP
from haztrace.errors import InputError, command
from haztrace.graph_schema.phrases import listing
from haztrace.graph_schema.records import Node
from haztrace.platform.change_sets import Operation
from haztrace.platform.store import Transaction
from haztrace.queries.changes.attachments import items_named
from haztrace.queries.hazards.approval_impact import covered_end, signed_changes
from haztrace.workflow.changes.proposing import NO_TARGETS, alterable_change, detaching, lapse_warnings, linking
from haztrace.workflow.changes.recording import step_operations
from haztrace.workflow.edits import Plan
from haztrace.workflow.permissions import require_ordinary_edit

_FACTS = (*NO_TARGETS, "Occurrence", "Exposure")  # these must count at once, without waiting for an approval


def attach(
    transaction: Transaction, who: str, typed: str, files: Sequence[str], planned: Sequence[Operation], why: str
) -> Plan:
    """`planned` is what importing the files would write. They replace any that were attached before."""
    require_ordinary_edit(transaction, who, planned)
    change = alterable_change(transaction, typed)
    if not planned:
        raise InputError(f"Importing {listing(files)} would change nothing, so there is nothing to attach.")
    nodes = transaction.graph.nodes(items_named(planned))
    kinds = {item: node.kind for item, node in nodes.items()}
    kinds.update({operation.item: operation.kind for operation in planned if operation.kind})
    _refuse_facts(planned, kinds)

    reshaped = {_reshaped(operation, kinds) for operation in planned if operation.kind or operation.verb != "edit"}
    edited = set(_edited(planned, nodes))
    targets = {item for item in (edited | reshaped) & nodes.keys() if not nodes[item].retired}
    own_targets = change.targets.keys() - change.attachment.brought
    own_targets.update(edit.item for edit in change.proposals.values())
    record = {
        "files": files,
        "lines": [operation.to_line() for operation in planned],
        "edited": sorted(edited),
        "reshaped": sorted(reshaped),
        "signed": sorted(targets.intersection(_signed(operation, kinds) for operation in planned)),
        "brought": sorted(targets - own_targets),
    }

    operations = detaching(change, keeping=targets)
    operations += linking(transaction, change.id, sorted(targets))
    operations += step_operations(change, who, ATTACHED, why, record)
    replaced = [f"This replaces {listing(change.attachment.files)}."] if change.attachment.step else []
    return Plan(operations, replaced + lapse_warnings(change))


def _refuse_facts(planned: Sequence[Operation], kinds: Mapping[str, str]) -> None:
    for operation in planned:
        kind = kinds[operation.item]
        if kind in _FACTS:
            raise InputError(f"{operation.source}: no change can hold a {kind}. Use " + command("import") + " for it.")


def _edited(planned: Sequence[Operation], nodes: Mapping[str, Node]) -> Iterable[str]:
    """Respacing a text or renumbering a chapter makes no item a target."""
    for operation in planned:
        node = nodes.get(operation.item)
        if node is None or node.retired or operation.kind or operation.verb != "edit":
            continue
        if signed_changes(node, operation):
            yield operation.item


def _reshaped(operation: Operation, kinds: Mapping[str, str]) -> str:
    """For a link, the end that rests on the other. Not a system or a unit's design: that would flag all their parts."""
    leads_up = operation.type in UP and operation.type != "INSTANCE_OF"
    return operation.to if leads_up and kinds[operation.to] != "System" else operation.item


def _signed(operation: Operation, kinds: Mapping[str, str]) -> str | None:
    if operation.is_on_link:
        return covered_end(operation, kinds[operation.to])
    return operation.item if operation.verb == "retire" and kinds[operation.item] != "ConfigItem" else None
