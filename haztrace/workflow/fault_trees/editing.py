"""Building a fault tree one gate or event at a time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from haztrace.analysis.fault_trees.model import lacks_inputs, read_gate
from haztrace.analysis.fault_trees.study import Study
from haztrace.analysis.ordering import in_order
from haztrace.analysis.subgraph import reach
from haztrace.errors import InputError
from haztrace.graph_schema.areas.fault_trees import FAULT_EVENT
from haztrace.graph_schema.records import LinkKey, Node
from haztrace.platform.change_sets import Operation
from haztrace.platform.store import Transaction
from haztrace.queries.fault_trees.loading import INPUTS, OUTPUTS
from haztrace.queries.items import require_kind
from haztrace.queries.traversal import Traversal, items_of
from haztrace.workflow import edits
from haztrace.workflow.edits import Plan
from haztrace.workflow.new_ids import NewIds

Action = Literal["edit", "add", "reuse", "move", "remove"]


@dataclass(frozen=True)
class TreeEdit:
    """One change to the selected gate or event."""

    action: Action
    event: str
    fields: Mapping[str, str] = field(default_factory=dict)  # as typed: of the event, or of its new input
    parent: str = ""  # the gate that it leaves
    other: str = ""  # the gate that it moves to, or the existing event that becomes its input


def start_tree(transaction: Transaction, typed: str, with_causes: bool) -> Plan:
    """An OR gate as the hazard's top event, and under it an event for each cause and sub-hazard."""
    hazard = edits.live_node(transaction, require_kind(transaction, typed, "Hazard").id)
    traversal = Traversal(transaction, [hazard])
    traversal.step("below", [hazard.id])
    graph = traversal.found
    if graph.starts(hazard.id, ["TOP_EVENT_OF"]):
        raise InputError(f"{hazard.id} has a fault tree already. Add to that one.")
    ids = NewIds(transaction)
    top = ids.take(FAULT_EVENT.name)
    operations = _new_event(transaction, top, {"title": hazard.title or hazard.id, "gate": "or"})
    operations.append(_link(top, "TOP_EVENT_OF", hazard.id))
    causes = graph.starts(hazard.id, ["CAUSES"]) if with_causes else []
    for cause in in_order(causes):
        event = ids.take(FAULT_EVENT.name)
        operations += _new_event(transaction, event, {"title": graph.nodes[cause].title or cause})
        operations += [_link(event, "INPUT_OF", top), _link(cause, "MODELLED_BY", event)]
    return Plan(operations)


def plan_edit(transaction: Transaction, edit: TreeEdit, based_on: int) -> Plan:
    """The operations of an edit that was begun at the entry `based_on`."""
    event = _live_event(transaction, edit.event)
    if edit.action == "edit":
        if edit.fields.get("gate") == "" and Traversal(transaction, [event]).step(INPUTS, [event.id]):
            raise InputError(f"{event.id} has inputs, so it must stay a gate. Move or remove its inputs first.")
        return edits.set_fields(transaction, event.id, edit.fields, based_on)
    if edit.action == "add":
        _require_gate(event)
        new = NewIds(transaction).take(FAULT_EVENT.name)
        return Plan([*_new_event(transaction, new, edit.fields), _link(new, "INPUT_OF", event.id)])
    if edit.action == "reuse":
        return Plan([_put_under(transaction, _live_event(transaction, edit.other), event)])
    if edit.action == "move":
        leaving = edits.unlink(transaction, event.id, "INPUT_OF", edit.parent).operations
        return Plan([*leaving, _put_under(transaction, event, _live_event(transaction, edit.other))])
    return _remove(transaction, event, edit.parent)


def require_drawable(study: Study) -> None:
    """Refuse a tree with a wrong gate or event. One that is only unfinished is allowed."""
    for name in study.forest.under(study.top):
        if not lacks_inputs(study.forest, name):
            read_gate(study.forest, name)


def study_after(study: Study, operations: Sequence[Operation]) -> Study:
    """The tree as the operations of `plan_edit` would leave it."""
    events = {name: dict(fields) for name, fields in study.forest.events.items()}
    inputs = {name: list(below) for name, below in study.forest.inputs.items()}
    for operation in operations:
        if operation.verb == "link":
            inputs.setdefault(operation.to, []).append(operation.item)
        elif operation.verb == "unlink" and operation.to in inputs:
            inputs[operation.to].remove(operation.item)
        for name, (_, value) in operation.fields.items():
            fields = events.setdefault(operation.item, {})
            if value is None:
                fields.pop(name, None)
            else:
                fields[name] = value
    return replace(study, forest=replace(study.forest, events={**events}, inputs=inputs))


def _live_event(transaction: Transaction, typed: str) -> Node:
    return edits.live_node(transaction, require_kind(transaction, typed, FAULT_EVENT.name).id)


def _new_event(transaction: Transaction, event: str, texts: Mapping[str, str]) -> list[Operation]:
    return list(edits.add_item(transaction, FAULT_EVENT, event, texts).operations)


def _link(start: str, link_type: str, end: str) -> Operation:
    return Operation.on_link("link", LinkKey(start, link_type, end))


def _require_gate(node: Node) -> None:
    if "gate" not in node.fields:
        raise InputError(f"{node.id} is an event, so it takes no inputs. Change its type to a gate first.")


def _put_under(transaction: Transaction, event: Node, gate: Node) -> Operation:
    _require_gate(gate)
    traversal = Traversal(transaction, [event, gate])
    if gate.id == event.id or gate.id in items_of(traversal.walk(INPUTS, [event.id])):
        raise InputError(f"{event.id} cannot be an input of {gate.id}, because it would depend on itself.")
    if LinkKey(event.id, "INPUT_OF", gate.id) in traversal.step(INPUTS, [gate.id]):
        raise InputError(f"{event.id} is already an input of {gate.id}. Choose another.")
    return _link(event.id, "INPUT_OF", gate.id)


def _remove(transaction: Transaction, event: Node, parent: str) -> Plan:
    """Take a branch from its gate, and retire whatever of it no other gate or hazard uses."""
    (unlinking,) = edits.unlink(transaction, event.id, "INPUT_OF", parent).operations
    traversal = Traversal(transaction, [event])
    branch = {event.id} | items_of(traversal.walk(INPUTS, [event.id]))
    used_elsewhere = []
    for link in traversal.step(OUTPUTS, branch):
        if link.end not in branch and link != unlinking.link:
            used_elsewhere.append(link.start)
    kept = reach(used_elsewhere, lambda name: traversal.found.starts(name, ["INPUT_OF"]))
    unused = traversal.of_kind(in_order(branch - kept), FAULT_EVENT.name)
    return Plan([unlinking, *(Operation("retire", name) for name in unused)])
