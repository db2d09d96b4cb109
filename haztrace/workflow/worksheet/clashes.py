"""Where a colleague has saved something else since the author of a draft saw it."""

from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.phrases import link_phrase
from haztrace.graph_schema.records import LinkKey
from haztrace.graph_schema.text import excerpt
from haztrace.platform.store import Transaction
from haztrace.workflow.worksheet.drafts import CellEdit, Refusal, RowEdit
from haztrace.workflow.worksheet.layouts import Links
from haztrace.workflow.worksheet.rows import field_spelling, field_text, links_text

_SOMEONE = "Someone"


def in_cell(transaction: Transaction, graph: Subgraph, cell: CellEdit, links: Links | None) -> Refusal | None:
    """A draft may be days old, so a clash is found by the cell's value and not by the entry that it was based on."""
    node = graph.nodes[cell.item]
    theirs = links_text(graph, node.id, links) if links else field_text(node, cell.name)
    if theirs in (cell.old, cell.new):
        return None
    who = _SOMEONE
    for header, operation in transaction.history([node.id]):
        if (links and operation.type == links.type) or field_spelling(node, cell.name) in operation.fields:
            who = header.who
    did = f"changed this to '{excerpt(theirs, 200)}'" if theirs else "cleared this"
    return Refusal(cell.item, cell.name, f"{who} {did} in the meantime.", theirs=theirs)


def in_row(transaction: Transaction, link: LinkKey, row: RowEdit) -> Refusal:
    """For a link that the row relies on, and that the log no longer has."""
    who = _SOMEONE
    for header, operation in transaction.history([link.start, link.end]):
        if operation.verb == "retire" or (operation.verb == "unlink" and operation.link == link):
            who = header.who
    message = f"{who} removed '{link.start} {link_phrase(link.type, True)} {link.end}' in the meantime."
    return Refusal(link.start, "title", message, row.key, theirs="")
