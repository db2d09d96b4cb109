"""A product's safety class, and the record of how its hazards were sought."""

from collections.abc import Mapping, Sequence

from haztrace.analysis.hazards.terms import AREMA_METHODS, METHODS, SAFETY_CLASSES, TOPICS, written
from haztrace.errors import InputError, Problem, option
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.records import LinkKey
from haztrace.graph_schema.text import one_line, parse_name
from haztrace.platform.change_sets import Operation
from haztrace.platform.store import Transaction
from haztrace.workflow.edits import Plan, add_item, set_fields
from haztrace.workflow.hazards.recording import required, subject


def set_safety_class(
    transaction: Transaction, typed: str, safety_class: str, justification: str, topics: Mapping[str, str]
) -> Plan:
    """Topics answered earlier keep their answers."""
    system = subject(transaction, typed, "System")
    lines = [line for line in written(system, "safety_class_topics").splitlines() if line]
    answers = {TOPICS.find(line.partition(":")[0]) or line: line for line in lines}
    for typed_topic, answer in topics.items():
        topic = TOPICS.parse(typed_topic)
        answers[topic] = f"{topic}: {one_line(answer)}" if one_line(answer) else ""
    fields = {
        "safety_class": SAFETY_CLASSES.parse(safety_class),
        "safety_class_justification": required(justification, "The justification", "why"),
        "safety_class_topics": "\n".join(filter(None, answers.values())),
    }
    unanswered = [topic for topic in TOPICS.spellings if not answers.get(topic)]
    warnings = [f"These topics have no answer yet: {', '.join(unanswered)}."] if unanswered else []
    return Plan(set_fields(transaction, system.id, fields).operations, warnings)


def record_identification(
    transaction: Transaction,
    item: str,
    typed_method: str,
    fields: Mapping[str, str],
    attendees: Sequence[str],
    systems: Sequence[str],
    hazards: Sequence[str],
) -> Plan:
    method = AREMA_METHODS.find(typed_method) or METHODS.parse(typed_method)
    item = parse_name(item, "id")
    names = "; ".join(parse_name(name, "attendee's name") for name in attendees)
    if method == "brainstorming" and not names:
        raise InputError(
            Problem(
                "Who took part in a brainstorming session must be on record.",
                "Name each with " + option("attendee") + ".",
            )
        )
    texts = {"title": method[0].upper() + method[1:], "date": transaction.now().date().isoformat(), "attendees": names}
    texts |= {name: text for name, text in fields.items() if text} | {"method": method}
    links = [LinkKey(item, "EXAMINED", subject(transaction, system, "System").id) for system in systems]
    links += [LinkKey(item, "IDENTIFIED", subject(transaction, hazard).id) for hazard in hazards]
    added = add_item(transaction, KINDS["Identification"], item, texts).operations
    return Plan([*added, *(Operation.on_link("link", link) for link in dict.fromkeys(links))])
