"""Replacing is changing: an item that takes the place of a retired or unlinked one inherits none of its passes."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from haztrace.analysis.evidence.pass_dependencies import PastChange, came_after
from haztrace.analysis.evidence.past import has_lost_links, known_item, lost_from, lost_into, made_after
from haztrace.analysis.subgraph import Subgraph, reach
from haztrace.graph_schema.records import Edge, Node

_FROM_EQUIPMENT = ("SATISFIES", "PART_OF", "INSTANCE_OF")
_FROM_EVIDENCE = ("VERIFIES", "IMPLEMENTS", "REFINES")
_FROM_CONTROLS = ("MITIGATES", "IMPLEMENTS", "REFINES")


class Replacement(NamedTuple):
    """The item `new` took the place of `old` when `link` was made, and took over the passes of `test`."""

    new: str
    old: str
    link: Edge
    test: str
    any_age_from: int = 0  # a pass recorded from this entry on was recorded for the new item, whatever its date

    def is_shown_by(self, run: Node) -> bool:
        """Whether a pass of the test is evidence for the new item."""
        if self.any_age_from:
            return run.added_seq >= self.any_age_from
        if run.added_seq == self.link.linked_seq and "report_sha256" in run.fields:  # the report itself cites it
            return True
        return not run.is_undated and came_after(run, self.link.linked_seq, self.link.linked_at)


def past_equipment_changes(graph: Subgraph) -> Iterator[PastChange]:
    """The components that were replaced, and the changes to equipment that has since been retired or unlinked."""
    for node in graph.nodes.values():
        if node.kind not in ("Requirement", "Component") or not has_lost_links(graph, node):
            continue
        for lost in lost_into(graph, node.id, _FROM_EQUIPMENT):
            old = known_item(graph, lost.start)
            if lost.changed_seq:
                yield PastChange(replace(old, changed_seq=lost.changed_seq, changed_at=lost.changed_at), node.id)
            if old.kind == "Component":
                for link in made_after(graph, lost, node.id):
                    yield PastChange(_changed_by(graph.nodes[link.key.start], link), node.id, old.id)
        for lost in lost_from(graph, node.id, ("PART_OF",)):
            if known_item(graph, lost.end).kind == "Component":
                for link in made_after(graph, lost, node.id):
                    yield PastChange(_changed_by(graph.nodes[link.key.end], link), node.id, lost.end)


def replacements_under(graph: Subgraph, item: Node) -> Iterator[Replacement]:
    """Those that bear on the verdict of the item: it is the new one, or the new one lies directly below it."""
    for supporter in sorted(graph.starts(item.id, _FROM_EVIDENCE)):
        if has_lost_links(graph, graph.nodes[supporter]):
            yield from _moved_to(graph, graph.nodes[supporter], item)
    if has_lost_links(graph, item):
        yield from _put_in_under(graph, item)


def _moved_to(graph: Subgraph, supporter: Node, item: Node) -> Iterator[Replacement]:
    """A test that now verifies the item and not another, or a requirement that has moved to a new parent."""
    for lost in lost_from(graph, supporter.id, _FROM_EVIDENCE):
        if supporter.kind != "Test" and item.added_seq <= lost.linked_seq:
            continue
        for link in made_after(graph, lost, supporter.id):
            if link.key.end == item.id:
                # Moving a link between two items that were both there already may only put a slip right.
                is_correction = lost.end in graph.nodes and item.added_seq <= lost.linked_seq
                for test in _tests_below(graph, supporter.id):
                    yield Replacement(item.id, lost.end, link, test.id, link.linked_seq if is_correction else 0)


def _put_in_under(graph: Subgraph, item: Node) -> Iterator[Replacement]:
    """A test in the place of another, or a new requirement or mitigation that rests on older passes."""
    for lost in lost_into(graph, item.id, ("VERIFIES",)):
        for link in made_after(graph, lost, item.id):
            yield Replacement(link.key.start, lost.start, link, link.key.start, link.linked_seq)
    for lost in lost_into(graph, item.id, _FROM_CONTROLS):
        for link in made_after(graph, lost, item.id):
            new = graph.nodes[link.key.start]
            for test in _tests_below(graph, new.id):
                is_new_test = test.added_seq >= new.added_seq
                if lost.linked_seq < new.added_seq:
                    yield Replacement(new.id, lost.start, link, test.id, new.added_seq if is_new_test else 0)


def _tests_below(graph: Subgraph, item: str) -> list[Node]:
    below = reach([item], lambda current: graph.starts(current, _FROM_EVIDENCE))
    return [graph.nodes[test] for test in sorted(below) if graph.nodes[test].kind == "Test"]


def _changed_by(node: Node, link: Edge) -> Node:
    return replace(node, changed_seq=link.linked_seq, changed_at=link.linked_at)
