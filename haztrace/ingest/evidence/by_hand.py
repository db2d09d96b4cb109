"""What is added from a hazard's sheet. Each addition is one change set, so no item is left without its link."""

from collections.abc import Mapping, Sequence

from haztrace.errors import InputError, command
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.links import LINK_TYPES, require_allowed
from haztrace.graph_schema.records import LinkKey
from haztrace.ingest.batch import digest
from haztrace.platform.change_sets import Operation
from haztrace.platform.store import Transaction
from haztrace.workflow.edits import Plan, add_item, live_node, parse_fields, real_node
from haztrace.workflow.field_rules import new_fields
from haztrace.workflow.new_ids import next_id


def add_linked(transaction: Transaction, kind: str, texts: Mapping[str, str], links: Sequence[tuple[str, str]]) -> Plan:
    """A new item with an automatic id, and links from it. Each is given as its type and its other end."""
    item = str(next_id(transaction, kind))
    operations, warnings = add_item(transaction, KINDS[kind], item, texts)
    linking = [_link(transaction, item, kind, link_type, end) for link_type, end in links]
    return Plan([*operations, *linking], warnings)


def record_result(
    transaction: Transaction, test: str, outcome: str, date: str, units: Sequence[str], details: Mapping[str, str]
) -> Plan:
    """One run of a test. Its id follows from what it says, so that the same result is not entered twice."""
    test = real_node(transaction, test).id
    units = sorted({live_node(transaction, unit).id for unit in units})
    values = parse_fields(transaction, KINDS["TestRun"], {"outcome": outcome, "date": date, **details})
    day = str(values["date"])
    values["title"] = f"Run of {test} on {day.replace('T', ' ')}: {values['outcome']}"
    run = f"RUN.{test}.{day[:10]}.{digest(day, str(values['outcome']), *units, *details.values())}"
    known = transaction.graph.nodes([run]).get(run)
    if known and known.retired:
        raise InputError(f"This result is {run}, which is retired. " + command("reinstate", run) + " brings it back.")
    if known:
        return Plan([])
    operations = [Operation("add", run, "TestRun", new_fields(run, "TestRun", values))]
    operations.append(_link(transaction, run, "TestRun", "RESULT_OF", test))
    operations += [_link(transaction, run, "TestRun", "RAN_ON", unit) for unit in units]
    return Plan(operations)


def _link(transaction: Transaction, item: str, kind: str, link_type: str, end: str) -> Operation:
    other = live_node(transaction, end)
    require_allowed(LINK_TYPES[link_type], item, kind, other.id, other.kind)
    return Operation.on_link("link", LinkKey(item, link_type, other.id))
