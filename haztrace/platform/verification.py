"""Proving that the journal is intact and that the graph is its result."""

import re
from collections import Counter
from collections.abc import Callable, Iterator

from haztrace.errors import RESTORE_ADVICE, DamagedLogError, InputError, Problem, in_terminal
from haztrace.graph_schema.text import excerpt
from haztrace.platform.graph import Graph
from haztrace.platform.projection import Projection
from haztrace.platform.properties import derived_link_properties, edge_from, node_from, node_labels
from haztrace.platform.store import Transaction

_ALL_NODES = "MATCH (n:Item) RETURN properties(n) AS item, labels(n) AS labels"
_ALL_EDGES = """MATCH (a:Item)-[l]->(b:Item)
    RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link"""


def parse_head(typed: str) -> str:
    """A journal hash as someone copied it from a report, without its spaces."""
    head = "".join(typed.split()).lower()
    if not re.fullmatch(r"[0-9a-f]{12,64}", head):
        raise InputError(f"'{excerpt(typed)}' is not a journal head. Copy it from the report: 12 to 64 of 0-9 and a-f.")
    return head


def find_problems(
    transaction: Transaction, head: str | None, wrongly_derived: Callable[[Transaction], list[str]]
) -> list[str]:
    """Describe all damage to the journal and the graph. `head` is the start of a hash that must be in the journal.

    `wrongly_derived` is asked only about a graph that agrees with the journal.
    """
    has_head = head is None
    expected = Projection()
    expected_index = set[tuple[int, int, str, str]]()
    try:
        for entry in transaction.whole_journal():
            expected.replay([entry])
            has_head = has_head or entry.hash.startswith(str(head))
            for position, operation in enumerate(entry.operations):
                expected_index.add((entry.seq, position, operation.item, operation.to))
    except DamagedLogError as error:
        return [f"{error} {RESTORE_ADVICE}"]
    altered = {str(row[0]) for row in expected_index ^ set(transaction.operation_index())}
    problems = [f"The index of journal entry {seq} was altered. {RESTORE_ADVICE}" for seq in altered]
    remedy = in_terminal(
        "`haztrace verify --rebuild` rebuilds the graph from the journal.",
        "Ask the administrator of this server to rebuild the graph from the journal.",
    )
    of_the_graph = list(_graph_problems(transaction.graph, expected))
    if not problems and not of_the_graph:
        of_the_graph = wrongly_derived(transaction)
    problems += [Problem(problem, remedy) for problem in of_the_graph]
    if not has_head:
        problems.append(f"The journal does not contain the head {head}: that is another log, or a later state of it.")
    return sorted(problems)


def _graph_problems(graph: Graph, expected: Projection) -> Iterator[str]:
    unseen = dict(expected.nodes)
    for row in graph.query(_ALL_NODES):
        node = node_from(row["item"])
        recorded = unseen.pop(str(node.id), None)
        if recorded is None:
            yield f"Item {node.id} is in the graph but not in the journal."
        elif node != recorded or set(row["labels"]) != set(node_labels(recorded)):
            names = sorted(
                name for name in node.fields | recorded.fields if node.fields.get(name) != recorded.fields.get(name)
            )
            yield f"Item {node.id} differs from the journal{' in ' if names else ''}{', '.join(names)}."
    yield from (f"Item {item} is in the journal but not in the graph." for item in unseen)
    rows = graph.query(_ALL_EDGES)
    edges = [edge_from(row) for row in rows]
    copies = Counter(edge.key for edge in edges)
    for edge, row in zip(edges, rows, strict=True):
        if edge.key not in expected.edges:
            yield f"The link {edge.key} is in the graph but not in the journal."
        elif edge != expected.edges[edge.key] or copies[edge.key] > 1:
            yield f"The link {edge.key} differs from the journal."
        else:
            for name, value in derived_link_properties(edge, expected.nodes).items():
                if row["link"].get(name) != value:
                    yield f"The link {edge.key} differs from a fresh calculation in {name}."
    yield from (f"The link {link} is in the journal but not in the graph." for link in expected.edges - copies.keys())
