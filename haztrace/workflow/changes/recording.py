"""Writing down a step in the life of a change."""

import json

from haztrace.graph_schema.records import LinkKey
from haztrace.graph_schema.text import parse_text
from haztrace.platform.change_sets import Operation
from haztrace.queries.changes.loading import StoredChange
from haztrace.queries.rows import Json
from haztrace.workflow.field_rules import new_fields


def step_operations(change: StoredChange, who: str, step: str, why: str, record: Json, **more: str) -> list[Operation]:
    """Add the step and link it to its change. `more` holds further fields of the step."""
    item = f"{change.id}:{step}:{change.transaction.head.seq + 1}"
    values = {
        "title": f"{change.id} {step} by {who}",
        "change": change.id,
        "step": step,
        "who": who,
        "date": change.transaction.now().isoformat(),
        "reason": parse_text(why) or None,
        "basis": change.basis,
        "record": json.dumps(record, ensure_ascii=False) if record else None,
    }
    entry = Operation("add", item, "ChangeStep", new_fields(item, "ChangeStep", values | more))
    return [entry, Operation.on_link("link", LinkKey(item, "PROGRESS_OF", change.id))]
