"""Edits that a person asks for, each planned against the log as it stands."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from haztrace.errors import InputError, Problem, command, did_you_mean, field_name
from haztrace.graph_schema.kinds import KINDS, PLACEHOLDER, Kind, field_named
from haztrace.graph_schema.links import link_type_named, require_allowed
from haztrace.graph_schema.records import LinkKey, Node
from haztrace.graph_schema.text import key, parse_name
from haztrace.graph_schema.values import Value, parse_value
from haztrace.platform.change_sets import FieldChanges, Operation
from haztrace.platform.store import Transaction, refuse_clashes
from haztrace.queries.items import require_node
from haztrace.queries.traversal import Traversal
from haztrace.workflow.field_rules import changed_fields, new_fields


class Plan(NamedTuple):
    operations: Sequence[Operation]
    warnings: Sequence[str] = ()


def add_item(transaction: Transaction, kind: Kind, typed_id: str, texts: Mapping[str, str]) -> Plan:
    """A placeholder with that id becomes the real item."""
    item, values = parse_name(typed_id, "id"), parse_fields(transaction, kind, texts)
    if values.get("title") is None:
        values["title"] = kind.made_title(values)
    if values["title"] is None:
        raise InputError(f"{item} needs a {kind.titled_by[0] if kind.titled_by else 'title'}. Give one.")
    if kind.name == "TestRun":
        raise InputError("A run is evidence, and is imported from a test report or a test,outcome,date table.")
    node = transaction.graph.nodes([item]).get(item)
    if node is None:
        operation = Operation("add", item, kind.name, new_fields(item, kind.name, values))
    elif node.is_placeholder and node.kind == kind.name and not node.retired:
        operation = Operation("edit", item, kind.name, changed_fields(node, values | {PLACEHOLDER: None}))
    else:
        raise InputError(f"The id {item} is taken by a {'retired ' * node.retired}{node.kind}. Choose another.")
    return Plan([operation], new_custom_fields(item, kind, operation.fields))


def set_fields(transaction: Transaction, item: str, texts: Mapping[str, str], based_on: int | None = None) -> Plan:
    node = real_node(transaction, item)
    kind = KINDS[node.kind]
    values = parse_fields(transaction, kind, texts)
    made_title = kind.made_title({**node.fields, **values})
    has_no_title_of_its_own = values.get("title", node.title) in (None, kind.made_title(node.fields))
    if made_title and has_no_title_of_its_own:
        values["title"] = made_title
    if values.get("title", "unchanged") is None:
        raise InputError("The title cannot be emptied. To take the item out of use, retire it.")
    if based_on is not None:  # also where the other edit happened to give the same value
        named = Operation("edit", node.id, fields=dict.fromkeys(values, (None, None)))
        refuse_clashes([named], transaction.entries(after=based_on))
    changes = changed_fields(node, values)
    operations = [Operation("edit", node.id, fields=changes)] if changes else []
    return Plan(operations, new_custom_fields(node.id, kind, changes))


def parse_fields(transaction: Transaction, kind: Kind, texts: Mapping[str, str]) -> dict[str, Value | None]:
    values: dict[str, Value | None] = {}
    matrix = transaction.matrix()
    for typed, text in texts.items():
        if kind.is_computed(typed):
            raise InputError(f"The {key(typed)} of a {kind.name} is kept by haztrace and cannot be set.")
        field = field_named(kind.name, typed)
        if field.name.casefold() in map(str.casefold, values):
            raise InputError(f"The field {field.name} is given twice. Give it once.")
        try:
            values[field.name] = parse_value(field, text, matrix)
        except InputError as error:
            raise InputError(Problem(field_name(field.name) + ": " + error.message, field=field.name)) from None
    return values


def new_custom_fields(item: str, kind: Kind, changes: FieldChanges) -> list[str]:
    return [
        f"'{name}' is a new custom field of {item}.{did_you_mean(name, kind.fields)}"
        for name, (old, _) in changes.items()
        if old is None and name not in kind.fields and not kind.offers(name)
    ]


def link(transaction: Transaction, start: str, type_name: str, end: str) -> Plan:
    first, link_type, second = live_node(transaction, start), link_type_named(type_name), live_node(transaction, end)
    require_allowed(link_type, first.id, first.kind, second.id, second.kind)
    wanted = LinkKey(first.id, link_type.name, second.id)
    return Plan([] if wanted in transaction.graph.edges_from([first.id]) else [Operation.on_link("link", wanted)])


def unlink(transaction: Transaction, start: str, type_name: str, end: str) -> Plan:
    graph = transaction.graph
    unwanted = LinkKey(require_node(graph, start).id, link_type_named(type_name).name, require_node(graph, end).id)
    if unwanted not in graph.edges_from([unwanted.start]):
        raise InputError(
            Problem(f"There is no link {unwanted}.", command("show", unwanted.start) + " lists its links.")
        )
    return Plan([Operation.on_link("unlink", unwanted)])


def review(transaction: Transaction, item: str, other: str | None) -> Plan:
    node = live_node(transaction, item)
    only = live_node(transaction, other).id if other is not None else node.id
    traversal = Traversal(transaction, [node])
    links = [link for link in sorted(set(traversal.step("neighbours", [node.id]))) if only in (link.start, link.end)]
    nodes = traversal.found.nodes
    live = [link for link in links if not nodes[link.start].retired and not nodes[link.end].retired]
    return Plan([Operation.on_link("review", link) for link in live if traversal.found.changed_ends(link)])


def set_retired(transaction: Transaction, item: str, retired: bool) -> Plan:
    node = require_node(transaction.graph, item)
    return Plan([] if node.retired == retired else [Operation("retire" if retired else "reinstate", node.id)])


def live_node(transaction: Transaction, item: str) -> Node:
    node = require_node(transaction.graph, item)
    if node.retired:
        raise InputError(
            Problem(f"{node.id} is retired.", "Bring it back first with " + command("reinstate", node.id) + ".")
        )
    return node


def real_node(transaction: Transaction, item: str) -> Node:
    """Neither retired nor a placeholder."""
    node = live_node(transaction, item)
    if node.is_placeholder:
        raise InputError(f"{node.id} is only a placeholder for an item cited in {node.source_file}. Import it first.")
    return node
