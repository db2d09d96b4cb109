"""How a link that is made or removed leaves its mark on the items at its ends."""

from collections.abc import Container

from haztrace.graph_schema.item_history import LostLink, removed_links, set_removed_links
from haztrace.graph_schema.links import links_with
from haztrace.graph_schema.records import Edge, LinkKey, Node
from haztrace.graph_schema.values import FAILURES

EVIDENCE_LINKS = links_with("evidence")


def note_unlink(edge: Edge, start: Node, end: Node, seq: int) -> list[Node]:
    """Remember a removed link that a verdict could have rested on, or that of work on a unit. Returns its ends."""
    link = edge.key
    is_failed_run = link.type == "RESULT_OF" and start.fields["outcome"] in FAILURES
    if link.type not in (*EVIDENCE_LINKS, "WORK_ON") and not is_failed_run:
        return []
    lost_seq = min(start.retired_seq or seq, end.retired_seq or seq)
    lost = LostLink(*link, edge.linked_seq, edge.linked_at, lost_seq, start.changed_seq, start.changed_at)
    for node in (start, end):
        set_removed_links(node, [*_others(node, link), lost])
    return [start, end]


def take_back_unlink(link: LinkKey, start: Node, end: Node) -> LostLink | None:
    """If the link was there before, forget that it was removed, and return what was remembered of it."""
    for lost in removed_links(start):
        if lost.key == link:
            set_removed_links(start, _others(start, link))
            if link.type in EVIDENCE_LINKS:  # a test goes on remembering, so that a new run never alters it
                set_removed_links(end, _others(end, link))
            return lost
    return None


def note_unit_of_run(run: Node, unit: str, links: Container[LinkKey]) -> None:
    """Unlinking a unit does not change what a run was on. Only a pass can be corrected, by linking another unit."""
    units = {unit}
    for earlier in run.unit_ids.splitlines():
        if run.fields["outcome"] in FAILURES or LinkKey(run.id, "RAN_ON", earlier) in links:
            units.add(earlier)
    run.unit_ids = "\n".join(sorted(units))


def _others(node: Node, link: LinkKey) -> list[LostLink]:
    return [lost for lost in removed_links(node) if lost.key != link]
