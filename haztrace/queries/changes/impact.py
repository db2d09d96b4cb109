"""What a change, or a change to some items, would touch. This module puts the answer together from its analyses."""

from collections.abc import Collection, Mapping, Sequence

from haztrace.analysis.changes.change import Change
from haztrace.analysis.changes.edits import text_of
from haztrace.analysis.changes.impact_rule import ImpactScope, nearest_systems, of_kind
from haztrace.analysis.changes.impact_summary import (
    impact_warnings,
    people_to_tell,
    risk_order,
    units_by_location,
    worst_severity,
)
from haztrace.analysis.changes.invalidation import InvalidatedEvidence, altered_items
from haztrace.analysis.changes.overlaps import shared_items
from haztrace.analysis.evidence.latest_run import worst_run
from haztrace.analysis.hazards.life_cycle import LifeCycle
from haztrace.analysis.hazards.products import holdings
from haztrace.analysis.hazards.steps import steps_of
from haztrace.analysis.ordering import by_id, in_order
from haztrace.analysis.programme.assessment.opinions import counting_opinion
from haztrace.analysis.subgraph import Subgraph
from haztrace.errors import InputError
from haztrace.graph_schema.matrices import Matrix
from haztrace.graph_schema.records import LinkKey, Node
from haztrace.graph_schema.text import one_line
from haztrace.platform.store import Transaction
from haztrace.queries.argument.unsettled import unsettled_claims
from haztrace.queries.changes.impact_loader import ImpactLoader
from haztrace.queries.changes.impact_results import (
    AffectedHazard,
    AffectedItem,
    Ids,
    Impact,
    LapsingApproval,
    OverlappingChange,
    PersonToTell,
    Retest,
)
from haztrace.queries.changes.loading import load_changes
from haztrace.queries.hazards.assumed_items import hazards_resting_on, supported_by
from haztrace.queries.hazards.life_cycles import life_cycles_in
from haztrace.queries.items import require_node
from haztrace.queries.results import Link
from haztrace.queries.rows import Rows
from haztrace.queries.snapshots import snapshot_of
from haztrace.queries.traversal import Traversal


def impact(transaction: Transaction, typed: Sequence[str]) -> Impact:
    """The impact of the changes and items that a user named."""
    if not typed:
        raise InputError("There is nothing to analyse. Give the id of a change, or of the items that would change.")
    known = transaction.graph.nodes(map(one_line, typed))
    given = {}
    for text in typed:
        node = known.get(one_line(text)) or require_node(transaction.graph, text)
        given[node.id] = node
    changes = [node for node in given.values() if node.kind == "Change"]
    items = [node for node in given.values() if node.kind != "Change"]
    return impact_of(transaction, items, load_changes(transaction, changes))


def impact_of(transaction: Transaction, items: Sequence[Node], changes: Sequence[Change] = ()) -> Impact:
    """The impact of these changes, together with some change to each of the items."""
    live_items = [node for node in items if not node.retired]
    loader = ImpactLoader(transaction, live_items, {change.id: change.live_targets for change in changes})
    scope = loader.scope
    graph = scope.graph

    invalidated = loader.invalidated_evidence(altered_items(live_items, changes))
    suspect_links = invalidated.suspect_links()
    graph.nodes.update({change.id: change.node for change in changes})
    indirect = loader.indirect_hazards(invalidated)
    units, documents = loader.units_and_documents()
    paths = {item: scope.paths.path(item) for item in in_order(scope.paths.came_from)}
    direct = {hazard: paths[hazard] for hazard in scope.of_kind("Hazard")}

    losing_approval = invalidated.hazards_losing_approval(graph, changes)
    assumptions = set(of_kind(graph, scope.affected + documents, "Assumption"))
    life_cycle, sracs = _steps_taken(loader, {*direct, *indirect, *losing_approval}, assumptions)
    approvers = _approvers(losing_approval, life_cycle)

    matrix = transaction.matrix()
    ranked_hazards = _ranked(scope, matrix, direct, life_cycle)
    overlaps = _overlaps(loader, [change.id for change in changes], {*direct, *indirect})
    concerned = {other.id for other in overlaps}.union(paths, indirect, invalidated.stale_tests)
    people = people_to_tell(by_id(graph.nodes[item] for item in concerned), approvers)
    retests = in_order(invalidated.stale_tests.union(scope.tests))
    return Impact(
        changed=in_order(scope.changed),
        hazards=tuple(hazard.id for hazard in ranked_hazards),
        tests=in_order(scope.tests),
        paths=paths,
        ranked_hazards=ranked_hazards,
        indirect_hazards=_ranked(scope, matrix, indirect, life_cycle),
        accidents=in_order(scope.of_kind("Accident")),
        mitigations=in_order(scope.of_kind("Mitigation")),
        requirements=in_order(scope.of_kind("Requirement")),
        uncovered_requirements=in_order(loader.uncovered_requirements()),
        documents=in_order(of_kind(graph, scope.affected + documents, "Document")),
        assumptions=in_order(assumptions - sracs),
        sracs=in_order(sracs),
        fault_events=in_order(scope.of_kind("FaultEvent")),
        locations=units_by_location(graph.nodes[unit] for unit in units),
        retests=Rows(_retest(graph, invalidated, test) for test in retests),
        stale_tests=in_order(invalidated.stale_tests),
        suspect_links=Rows(Link(*link, suspect=True) for link in suspect_links),
        lapsing_approvals=Rows(LapsingApproval(hazard, names) for hazard, names in approvers.items()),
        people=Rows(PersonToTell(name, ids) for name, ids in people.items()),
        overlapping_changes=overlaps,
        items=Rows(AffectedItem(item, graph.nodes[item].kind, graph.nodes[item].title) for item in paths),
        links=_links_on_paths(scope, set(suspect_links)),
        warnings=tuple(impact_warnings(scope, items, changes, invalidated.altered)),
        claims=unsettled_claims(transaction, graph, [*scope.affected, *invalidated.stale_tests], approvers),
        lapsing_opinions=_with_current_opinion(
            transaction, losing_approval, of_kind(graph, scope.changed, "Assumption")
        ),
    )


def _with_current_opinion(
    transaction: Transaction, losing_approval: Collection[str], assumptions: Collection[str]
) -> Ids:
    """An opinion also rests on the assumptions of a hazard's systems."""
    hazards = set(losing_approval)
    traversal = Traversal(transaction)
    for assumption in assumptions:
        hazards |= hazards_resting_on(traversal, supported_by(traversal, assumption))
    log = snapshot_of(transaction, Subgraph(), hazards)
    return in_order(hazard for hazard in hazards if counting_opinion(log, hazard).state == "current")


def _steps_taken(
    loader: ImpactLoader, hazards: Collection[str], assumptions: Collection[str]
) -> tuple[dict[str, LifeCycle], set[str]]:
    """Where each hazard stands, and which of the assumptions are SRACs."""
    graph = loader.graph
    loader.traversal.step("hazards/steps", [*hazards, *assumptions])
    life_cycle = life_cycles_in(loader.transaction, graph, [graph.nodes[hazard] for hazard in hazards], lambda _: None)
    sracs = {item for item in assumptions if holdings(graph.nodes[item], steps_of(graph, item))}
    return life_cycle, sracs


def _approvers(hazards: Collection[str], life_cycle: Mapping[str, LifeCycle]) -> dict[str, Ids]:
    approvers = {}
    for hazard in in_order(hazards):
        names = {step.person for step in life_cycle[hazard].approvals.values()}
        if names:
            approvers[hazard] = in_order(names)
    return approvers


def _ranked(
    scope: ImpactScope, matrix: Matrix, paths: Mapping[str, Ids], life_cycle: Mapping[str, LifeCycle]
) -> Rows[AffectedHazard]:
    graph = scope.graph
    changed_systems = nearest_systems(graph, scope.below)
    rows = []
    for node in sorted((graph.nodes[item] for item in paths), key=lambda node: risk_order(matrix, node)):
        systems = nearest_systems(graph, [node.id])
        initial, residual = matrix.risks(node.fields).values()
        rows.append(
            AffectedHazard(
                id=node.id,
                title=node.title,
                safety_critical=matrix.is_safety_critical(node.fields),
                severity=worst_severity(matrix, [node]),
                initial_risk=initial,
                residual_risk=residual,
                status=life_cycle[node.id].status(node),
                systems=in_order(systems),
                other_subsystem=bool(systems and changed_systems and systems.isdisjoint(changed_systems)),
                path=paths[node.id],
            )
        )
    return Rows(rows)


def _overlaps(loader: ImpactLoader, own_changes: Collection[str], hazards: set[str]) -> Rows[OverlappingChange]:
    """Only a change, and not a list of items, is compared by the hazards that it reaches."""
    below_hazards = loader.below_hazards(hazards) if own_changes else Subgraph()
    shared = shared_items(loader.scope, own_changes, hazards, below_hazards)
    loader.traversal.load(shared)
    overlaps = []
    for change in load_changes(loader.transaction, [loader.graph.nodes[item] for item in shared]):
        if change.is_open:
            overlaps.append(OverlappingChange(change.id, change.node.title, change.status, in_order(shared[change.id])))
    return Rows(overlaps)


def _retest(graph: Subgraph, invalidated: InvalidatedEvidence, test: str) -> Retest:
    run = worst_run(invalidated.latest_runs[test])
    return Retest(
        id=test,
        title=graph.nodes[test].title,
        verifies=in_order(graph.ends(test, ("VERIFIES",))),
        last_outcome=text_of(run, "outcome") if run else None,
        last_run=text_of(run, "date") if run else None,
        goes_stale=test in invalidated.stale_tests,
    )


def _links_on_paths(scope: ImpactScope, suspect_afterwards: set[LinkKey]) -> Rows[Link]:
    links = []
    for link in scope.paths.links(scope.graph):
        is_suspect = link in suspect_afterwards or bool(scope.graph.changed_ends(link))
        links.append(Link(*link, suspect=is_suspect))
    return Rows(links)
