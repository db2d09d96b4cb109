"""Recording an occurrence, and saying which hazard it belongs to."""

from collections.abc import Mapping, Sequence
from itertools import count

from haztrace.errors import InputError, Problem, command
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.links import LINK_TYPES, require_allowed
from haztrace.graph_schema.records import LinkKey
from haztrace.graph_schema.text import excerpt, one_line
from haztrace.graph_schema.values import Value
from haztrace.platform.change_sets import Operation
from haztrace.platform.store import Transaction
from haztrace.workflow.edits import Plan, add_item, live_node, parse_fields
from haztrace.workflow.monitoring.days import require_possible_dates


def title_for(values: Mapping[str, Value | None], subjects: Sequence[str]) -> str:
    if description := values.get("description"):
        return excerpt(str(description), 100)
    of, day = f" of {', '.join(subjects)}" if subjects else "", str(values["date"]).replace("T", " ")
    return f"Occurrences{of}, {values['start']} to {day}" if values.get("start") else f"Occurrence{of} on {day}"


def origin_in(occurrence: str) -> str:
    """The origin of a hazard that was opened for this occurrence."""
    return f"Occurrence {occurrence} in service"


def record(transaction: Transaction, item: str | None, hazard: str | None, texts: Mapping[str, str]) -> Plan:
    graph, values = transaction.graph, parse_fields(transaction, KINDS["Occurrence"], texts)
    require_possible_dates(values, transaction.now().toordinal())
    if not hazard and not values.get("description"):
        raise InputError("The occurrence has neither a hazard nor a description. Say what happened.")
    ids = (f"OCC-{str(values['date'])[:10]}-{number}" for number in count(1))
    item = item or next(free for free in ids if not graph.nodes([free]))
    links = [_occurrence_of(transaction, one_line(item), hazard)] if hazard else []
    title = title_for(values, [link.end for link in links])
    (addition,), _ = add_item(transaction, KINDS["Occurrence"], item, {**texts, "title": title})
    for unit in graph.nodes([str(values.get("equipment") or "")]).values():
        if unit.kind == "ConfigItem" and not unit.retired:
            links.append(LinkKey(addition.item, "INVOLVES", unit.id))
    warnings = [] if hazard else [f"{addition.item} matches no hazard, which is an exceedance."]
    return Plan([addition, *(Operation.on_link("link", link) for link in links)], warnings)


def classify(transaction: Transaction, item: str, hazard: str, new_title: str | None) -> Plan:
    """The hazard replaces any that the occurrence had. A new one arises nowhere until someone links it."""
    occurrence = live_node(transaction, item)
    if occurrence.kind != "Occurrence":
        raise InputError(
            Problem(
                f"{occurrence.id} is a {occurrence.kind}, not an occurrence.", "See " + command("occurrence list") + "."
            )
        )
    operations: list[Operation] = []
    warnings = []
    if new_title is None:
        wanted = _occurrence_of(transaction, occurrence.id, hazard)
    else:
        texts = {"title": new_title, "origin": origin_in(occurrence.id)}
        operations += add_item(transaction, KINDS["Hazard"], hazard, texts).operations
        wanted = LinkKey(occurrence.id, "OCCURRENCE_OF", operations[0].item)
        warnings.append(f"To monitor {wanted.end}, link it ARISES_IN its system and give it a threshold.")
    present = sorted(link for link in transaction.graph.edges_from([occurrence.id]) if link.type == "OCCURRENCE_OF")
    operations += (Operation.on_link("unlink", link) for link in present if link != wanted)
    operations += [] if wanted in present else [Operation.on_link("link", wanted)]
    return Plan(operations, warnings)


def _occurrence_of(transaction: Transaction, occurrence: str, typed: str) -> LinkKey:
    subject = live_node(transaction, typed)
    require_allowed(LINK_TYPES["OCCURRENCE_OF"], occurrence, "Occurrence", subject.id, subject.kind)
    return LinkKey(occurrence, "OCCURRENCE_OF", subject.id)
