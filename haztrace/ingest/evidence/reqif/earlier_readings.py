"""Release 0.2.0 left out the targets of links and the originals of simplified values. Finding them is no change."""

from dataclasses import replace

from haztrace.graph_schema.kinds import STATED
from haztrace.graph_schema.records import Node
from haztrace.ingest.batch import Batch
from haztrace.ingest.evidence.reqif.content import SpecObject
from haztrace.ingest.evidence.reqif.fields import IDENTIFIER, Values, foreign_values

FULL_TEXT = STATED + "full_text"


def as_read_earlier(one: SpecObject, values: Values, node: Node, is_of_this_release: bool, batch: Batch) -> Values:
    """The values for an object that the log has. If it has the shorter texts, it keeps them until the object changes.

    The full texts go into a field that makes no link suspect, and the next import is compared with that.
    """
    noted = node.fields.get(FULL_TEXT)
    changed: Values = values | {FULL_TEXT: None} if noted else values
    has_more = any(attribute.shown is not None for attribute in one.attributes.values())
    if not has_more or IDENTIFIER not in node.fields or (is_of_this_release and not noted):
        return changed
    shown = {name: attribute._replace(text=attribute.words) for name, attribute in one.attributes.items()}
    earlier = foreign_values(replace(one, attributes=shown), node.id, node.kind, bool(values.get("is_heading")), batch)
    if any(node.fields.get(name) != earlier[name] for name in values if values[name] != earlier[name]):
        return changed
    full_text = "\n".join(attribute.text for attribute in one.attributes.values() if attribute.shown is not None)
    if noted not in (None, full_text):
        return changed
    return earlier | {FULL_TEXT: full_text}
