"""A change to what replay depends on needs a new GRAPH_VERSION, or stored graphs would go on as they were."""

import hashlib
import json
from pathlib import Path

from haztrace.graph_schema.kinds import ADMINISTRATIVE, KINDS, STATED
from haztrace.graph_schema.links import LINK_TYPES
from haztrace.graph_schema.values import OUTCOMES
from haztrace.platform.projection import GRAPH_VERSION, SCHEMA_DIGESTS, Projection
from haztrace.platform.properties import edge_properties, node_labels, node_properties

BACKUP = Path(__file__).parents[1] / "fixtures" / "format-2.jsonl"


def declarations():
    """Labels, roles, choices and the order of fields are left out, since no stored graph holds them."""
    fields = {}
    for kind in KINDS.values():
        fields[kind.name] = {name: field.meaningful for name, field in kind.fields.items()}
    ends = {name: link_type.ends for name, link_type in LINK_TYPES.items()}
    return [fields, ends, sorted(ADMINISTRATIVE), STATED, sorted(OUTCOMES)]


def replayed(log):
    """The graph of a fixed journal, which shows a change to the code of replay."""
    log.restore(BACKUP)
    projection = Projection()
    log._read(lambda transaction: projection.replay(transaction.entries()))
    nodes = {item: (node_labels(node), node_properties(node)) for item, node in projection.nodes.items()}
    return [nodes, {str(link): edge_properties(edge) for link, edge in projection.edges.items()}]


def test_the_schema_is_that_of_the_graph_version(local):
    content = json.dumps([declarations(), replayed(local)], sort_keys=True)
    digest = hashlib.sha256(content.encode()).hexdigest()[:16]
    assert digest == SCHEMA_DIGESTS[GRAPH_VERSION], (
        "The same journal now gives another graph, so stored graphs must be rebuilt. Add the line "
        f'{GRAPH_VERSION + 1}: "{digest}", to SCHEMA_DIGESTS in haztrace/platform/projection.py, and keep the others.'
    )
