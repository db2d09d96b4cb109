"""The links, passes and approvals that a change will put in doubt, worked out before it is made."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from haztrace.analysis.changes.change import Change
from haztrace.analysis.changes.edits import spelling, text_of
from haztrace.analysis.changes.impact_rule import of_kind
from haztrace.analysis.changes.statuses import TO_BE_MADE
from haztrace.analysis.evidence.pass_dependencies import PassDependencies
from haztrace.analysis.evidence.runs import RunJudge
from haztrace.analysis.hazards.terms import is_signed, plain
from haztrace.analysis.subgraph import Subgraph, reach
from haztrace.graph_schema.links import links_with
from haztrace.graph_schema.records import LinkKey, Node, changed_ends, fingerprint

Altered = Mapping[str, Node]  # each item whose meaning will change, as it will be


def altered_items(items: Sequence[Node], changes: Sequence[Change]) -> Altered:
    """The targets that the changes will alter, and the items, which will change in some way that is not known."""
    altered: dict[str, Node] = {}
    for change in changes:
        altered.update(_altered_targets(change))
    for node in items:
        altered[node.id] = replace(node, fingerprint="unknown")
    return altered


def _altered_targets(change: Change) -> Altered:
    if change.status not in TO_BE_MADE:
        return {}
    after = {item: replace(node, fields=dict(node.fields)) for item, node in change.targets.items()}
    for edit in change.live_edits():
        node = after[edit.item]
        name = spelling(node, edit.field)
        value = edit.value(node.kind, change.matrix)
        node.fields.pop(name, None)
        if value is not None:
            node.fields[name] = value
        node.fingerprint = fingerprint(node.kind, node.fields)
    return {item: node for item, node in after.items() if node.fingerprint != change.targets[item].fingerprint}


def _signed_targets(change: Change) -> set[str]:
    """The targets in which it will change something that a hazard's approval covers, such as a residual risk."""
    if change.status not in TO_BE_MADE:
        return set()
    signed = {node.id for node in change.live_targets}.intersection(change.attachment.signed)
    for edit in change.live_edits():
        node = change.targets[edit.item]
        if not is_signed(node.kind, edit.field):
            continue
        if plain(edit.value(node.kind, change.matrix)) != plain(text_of(node, edit.field)):
            signed.add(node.id)
    return signed


def goes_stale(planned: PassDependencies, test: str, latest_runs: Sequence[Node]) -> bool | None:
    """Whether the planned changes will make a test that has passed stale.

    None if they lie behind only some of its latest passes. Then `is_stale_afterwards` must judge the others.
    """
    if not latest_runs or any(run.fields["outcome"] != "pass" for run in latest_runs):
        return False
    undermined = [run for run in latest_runs if planned.changes_behind(test, run)]
    if not undermined:
        return False
    if len(undermined) == len(latest_runs):
        return True
    return None


def is_stale_afterwards(evidence: Subgraph, test: Node, altered: Altered, entry: int, now: datetime) -> bool:
    """Judge the test as if that entry of the journal made the changes now. The changes are written into `evidence`."""
    for item in altered.keys() & evidence.nodes.keys():
        evidence.nodes[item] = replace(altered[item], changed_seq=entry, changed_at=now.isoformat())
    return RunJudge(evidence, now).problem(test) is not None


@dataclass(frozen=True)
class InvalidatedEvidence:
    """What will no longer count once the altered items have changed."""

    altered: Altered
    neighbourhood: Subgraph  # the altered items as they are now, with their links to live items
    latest_runs: Mapping[str, Sequence[Node]]  # of each test that could go stale
    stale_tests: set[str]

    def suspect_links(self) -> list[LinkKey]:
        """The links of the altered items that will be suspect, sorted."""
        suspect = []
        for link, edge in self.neighbourhood.edges.items():
            start = self.altered.get(link.start) or self.neighbourhood.nodes[link.start]
            end = self.altered.get(link.end) or self.neighbourhood.nodes[link.end]
            if changed_ends(edge, start, end):
                suspect.append(link)
        return sorted(suspect)

    def hazards_losing_approval(self, graph: Subgraph, changes: Collection[Change]) -> set[str]:
        """The hazards whose approval, if they have one, covers an edited item or rests on a pass that goes stale."""
        edited = set(self.altered)
        for change in changes:
            edited |= _signed_targets(change)
        covered = set()
        for item in edited:
            kind = graph.nodes[item].kind
            if kind in ("Accident", "Function"):  # part of the description of the hazards that are linked to it
                covered.update(self.neighbourhood.starts(item, links_with("context")))
            elif kind != "System":
                covered.add(item)
        covering = reach(covered, lambda item: graph.ends(item, links_with("approval")))
        resting = reach(self.stale_tests, lambda item: graph.ends(item, links_with("evidence")))
        return set(of_kind(graph, covering | resting, "Hazard"))
