"""Writing down a step."""

import hashlib
from collections.abc import Mapping

from haztrace.errors import InputError, Problem, option
from haztrace.graph_schema.records import LinkKey, Node
from haztrace.graph_schema.text import is_filler, parse_text
from haztrace.platform.change_sets import Operation
from haztrace.platform.store import Transaction
from haztrace.queries.items import require_kind
from haztrace.workflow.edits import real_node


def subject(transaction: Transaction, typed: str, *kinds: str) -> Node:
    """The live item that a step is about: a hazard, unless other kinds are given."""
    return real_node(transaction, require_kind(transaction, typed, *kinds or ("Hazard",)).id)


def required(text: str, what: str, argument: str, remedy: str = "") -> str:
    """Refuse text that is empty or says nothing. `argument` names where it was given, such as "why"."""
    text = parse_text(text)
    if is_filler(text):
        empty = f", and '{text}' says nothing" if text else ""
        remedy = remedy or "Give it with " + option(argument) + "."
        raise InputError(Problem(f"{what} must be on record{empty}.", remedy, field=argument))
    return text


def new_record(transaction: Transaction, kind: str, about: str, fields: Mapping[str, str]) -> Operation:
    """Named by its entry, its subject and what it says, so that two records never clash."""
    digest = hashlib.sha256(f"{about} {fields['title']} {fields.get('note')}".encode()).hexdigest()[:12]
    item = f"{kind.upper()}.{transaction.head.seq + 1}.{digest}"
    return Operation("add", item, kind, {name: (None, value) for name, value in fields.items() if value})


def step(transaction: Transaction, who: str, item: str, action: str, title: str, **details: str) -> list[Operation]:
    fields = {"title": title, "action": action, "person": who, "time": transaction.now().isoformat()}
    record = new_record(transaction, "Step", item, fields | {name: parse_text(text) for name, text in details.items()})
    return [record, Operation.on_link("link", LinkKey(record.item, "STEP_OF", item))]
