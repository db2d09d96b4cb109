"""What a change, or a change to some items, would touch."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from haztrace.analysis.changes.spread import UP, links_along, reaching_no_hazard
from haztrace.analysis.changes.timeline import is_removed
from haztrace.analysis.subgraph import reach as reachable
from haztrace.errors import InputError
from haztrace.graph_schema.phrases import listing
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import one_line
from haztrace.graph_schema.values import OUTCOMES
from haztrace.platform.store import Transaction
from haztrace.queries.changes import concerned
from haztrace.queries.changes.dossier import TO_BE_MADE, Dossier, dossiers
from haztrace.queries.changes.doubts import Doubts
from haztrace.queries.changes.edits import text_of
from haztrace.queries.changes.impact_results import Impact, Retest, Touched
from haztrace.queries.changes.indirect import indirect_hazards
from haztrace.queries.changes.overlaps import overlapping_changes
from haztrace.queries.changes.reach import Reach
from haztrace.queries.items import require_node
from haztrace.queries.results import Link
from haztrace.queries.rows import Rows
from haztrace.queries.views import in_order, natural


def impact(transaction: Transaction, typed: Sequence[str]) -> Impact:
    if not typed:
        raise InputError("There is nothing to analyse. Give the id of a change, or of the items that would change.")
    known = transaction.graph.nodes(map(one_line, typed))
    given = {node.id: node for node in (known.get(one_line(t)) or require_node(transaction.graph, t) for t in typed)}
    changes = dossiers(transaction, (node for node in given.values() if node.kind == "Change"))
    return impact_of(transaction, [node for node in given.values() if node.kind != "Change"], changes)


def impact_of(transaction: Transaction, items: Sequence[Node], changes: Sequence[Dossier] = ()) -> Impact:
    live = [node for node in items if not node.retired]
    targets = {change.id: change.live_targets for change in changes}
    reach = Reach(transaction, live, targets)
    altered = {item: node for change in changes for item, node in change.altered().items()}
    altered |= {node.id: replace(node, fingerprint="unknown") for node in live}
    doubts = Doubts(reach, altered)
    graph, trail = reach.graph, reach.trail
    graph.nodes |= {change.id: change.node for change in changes}
    indirect = indirect_hazards(reach, doubts, altered)

    units = _units(reach)
    reach.scout.step("changes/beside", units)
    papers = trail.branch([*reach.affected, *units], lambda item: graph.starts(item, ("SUPPORTS",)))
    touched = [graph.nodes[item] for item in in_order(trail.came_from)]
    paths = {node.id: trail.path(node.id) for node in touched}
    assumptions = set(reach.scout.of_kind(reach.affected + papers, "Assumption"))
    reached = {hazard: paths[hazard] for hazard in reach.of_kind("Hazard")}
    disturbed = doubts.disturbed_hazards({item for change in changes for item in change.signed_for()})
    standings, sracs = concerned.steps_taken(reach, {*reached, *indirect, *disturbed}, assumptions)
    hazards = concerned.ranked(reach, reached, standings)
    lapsing = concerned.lapsing_approvals(disturbed, standings)
    overlaps = overlapping_changes(reach, [change.id for change in changes], {*reached, *indirect})
    suspect = set(doubts.suspect_links)
    return Impact(
        changed=in_order(reach.changed),
        hazards=tuple(hazard.id for hazard in hazards),
        tests=in_order(reach.tests),
        paths=paths,
        ranked_hazards=hazards,
        indirect_hazards=concerned.ranked(reach, indirect, standings),
        accidents=in_order(reach.of_kind("Accident")),
        mitigations=in_order(reach.of_kind("Mitigation")),
        requirements=in_order(reach.of_kind("Requirement")),
        uncovered_requirements=_uncovered(reach),
        documents=in_order(reach.scout.of_kind(reach.affected + papers, "Document")),
        assumptions=in_order(assumptions - sracs),
        sracs=in_order(sracs),
        fault_events=in_order(reach.of_kind("FaultEvent")),
        locations=_locations(graph.nodes[unit] for unit in units),
        retests=Rows(_retest(reach, doubts, test) for test in in_order({*reach.tests, *doubts.stale_tests})),
        stale_tests=in_order(doubts.stale_tests),
        suspect_links=Rows(Link(*link, suspect=True) for link in doubts.suspect_links),
        lapsing_approvals=lapsing,
        people=concerned.people(graph, {*paths, *indirect, *doubts.stale_tests, *(o.id for o in overlaps)}, lapsing),
        overlapping_changes=overlaps,
        items=Rows(Touched(node.id, node.kind, node.title) for node in touched),
        links=Rows(
            Link(*link, suspect=link in suspect or bool(graph.changed_ends(link)))
            for link in sorted(links_along(graph, trail))
        ),
        warnings=tuple(_warnings(reach, items, changes, altered)),
    )


def _units(reach: Reach) -> list[str]:
    """A changed design touches all its units, but a changed unit does not touch its fellows."""
    graph = reach.graph
    designs = reachable(reach.scout.of_kind(reach.below, "Component"), lambda item: graph.ends(item, ("PART_OF",)))
    found = reach.trail.branch(sorted(designs), lambda design: graph.starts(design, ("INSTANCE_OF",)))
    return reach.of_kind("ConfigItem") + found


def _locations(units: Iterable[Node]) -> dict[str, tuple[str, ...]]:
    found = defaultdict(list)
    for unit in units:
        if "location" in unit.fields and not is_removed(unit.fields):
            found[text_of(unit, "location")].append(unit.id)
    return {location: in_order(found[location]) for location in sorted(found, key=natural)}


def _uncovered(reach: Reach) -> tuple[str, ...]:
    """Affected requirements with no test of their own, and none of any requirement derived from them."""
    graph, scout = reach.graph, reach.scout

    def covered() -> set[str]:
        tested = {link.end for link in graph.edges if link.type == "VERIFIES"}
        return reachable(tested, lambda item: graph.ends(item, ("REFINES",)))

    doubtful = set(reach.of_kind("Requirement")) - covered()
    scout.step("changes/beside", scout.descend(doubtful))
    mere_headings = {item for item in doubtful if graph.nodes[item].is_heading and not graph.ends(item, UP)}
    return in_order(doubtful - covered() - mere_headings)


def _retest(reach: Reach, doubts: Doubts, test: str) -> Retest:
    runs = doubts.latest_runs[test]
    last = min(runs, key=lambda run: list(OUTCOMES).index(text_of(run, "outcome")), default=None)
    outcome, date = (text_of(last, name) if last else None for name in ("outcome", "date"))
    verifies = in_order(reach.graph.ends(test, ("VERIFIES",)))
    return Retest(test, reach.graph.nodes[test].title, verifies, outcome, date, test in doubts.stale_tests)


def _warnings(
    reach: Reach, items: Sequence[Node], changes: Sequence[Dossier], altered: Mapping[str, Node]
) -> Iterable[str]:
    yield from (f"{node.id} is retired, so it counts for nothing." for node in items if node.retired)
    for change in changes:
        if change.node.retired:
            yield f"{change.id} is retired, and can take no further step."
        if change.status not in TO_BE_MADE:
            yield f"{change.id} is {change.status}, so nothing more goes stale through it."
        else:
            yield from (f"{change.id}: {problem}" for problem in change.obstacles())
            if new := in_order(set(change.attachment.reshaped) - change.targets.keys()):
                yield f"{change.id} also brings {listing(new)} into the log. See `haztrace change what-if {change.id}`."
            if unaltered := in_order(change.targets.keys() - altered.keys() - set(change.attachment.reshaped)):
                yield f"The edits leave the meaning of {listing(unaltered)} as it is, so nothing goes stale there."
    if loose := in_order(reaching_no_hazard(reach.graph, reach.changed)):
        yield f"No hazard is reached from {listing(loose)}. That shows no harm only if no link is missing."
