"""A change's proposed edits and attached files as operations."""

from collections import defaultdict

from haztrace.analysis.changes.timeline import configuration_of, day_in
from haztrace.errors import InputError
from haztrace.graph_schema.kinds import KINDS, field_named
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.values import Value, parse_value
from haztrace.platform.change_sets import Operation
from haztrace.queries.changes.loading import StoredChange
from haztrace.workflow.changes.proposing import edit_operation


def edit_operations(change: StoredChange, day: str | None = None) -> list[Operation]:
    """A proposal may have been imported or edited by hand, so each value is checked again."""
    values: dict[str, dict[str, Value | None]] = defaultdict(dict)
    for edit in change.live_edits():
        if edit in change.attachment.edits:
            continue
        kind = KINDS[change.targets[edit.item].kind]
        field = field_named(kind.name, edit.field)
        if kind.is_computed(field.name):
            raise InputError(f"{change.id} sets the {field.name} of {edit.item}, which haztrace keeps. Drop that edit.")
        if field.name.casefold() in map(str.casefold, values[edit.item]):
            raise InputError(f"{change.id} has two edits of the {field.name} of {edit.item}. Retire one.")
        values[edit.item][field.name] = parse_value(field, edit.new, change.matrix)
    operations = []
    for item, new_values in values.items():
        node = change.targets[item]
        operation = edit_operation(node, _dated(node, new_values, day))
        if operation.fields:
            operations.append(operation)
    return operations + change.attachment.operations


def _dated(node: Node, values: dict[str, Value | None], day: str | None) -> dict[str, Value | None]:
    """The register shows a unit's new configuration from the day of the work."""
    if not day or node.kind != "ConfigItem" or configuration_of(node.fields | values) == configuration_of(node.fields):
        return values
    installed = day_in(node.fields, "installed")
    if installed and day < installed:
        raise InputError(f"{node.id} was installed on {installed}, after {day}. Correct one of the two dates.")
    return {"installed": day, **values}
