"""Some hazards with all that they rest on: what an approver looks at."""

from collections import defaultdict
from collections.abc import Collection
from functools import cached_property

from haztrace.analysis.evidence.verdicts import RESTS_ON
from haztrace.analysis.hazards.closing import closing_gaps
from haztrace.analysis.hazards.life_cycle import Standing
from haztrace.analysis.hazards.risk import tolerable_rate
from haztrace.analysis.rules import Gap
from haztrace.analysis.subgraph import reach
from haztrace.graph_schema.dates import moment
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.evidence.loading import assess
from haztrace.queries.hazards.standing import standings
from haztrace.queries.monitoring.alarms import open_exceedances
from haztrace.queries.traversal import Traversal, items_of


class Grounds:
    def __init__(self, transaction: Transaction, hazards: Collection[Node]) -> None:
        self._transaction, self._hazards = transaction, hazards
        self._ids = [hazard.id for hazard in hazards]
        self.explorer = Traversal(transaction, hazards)
        self.graph, self.matrix = self.explorer.found, transaction.matrix()
        live = {hazard.id for hazard in hazards if not hazard.retired}
        self.assessment, below = assess(self.explorer, live)
        self.judged = live | items_of(below)  # the items whose verdicts the assessment has right
        self._gaps: dict[str, list[Gap]] = defaultdict(list)
        for gap in self.assessment.gaps:
            self._gaps[gap.item].append(gap)

    @cached_property
    def standings(self) -> dict[str, Standing]:
        self.explorer.step("hazards/steps", self._ids)
        return standings(self._transaction, self.graph, self._hazards, self.assessment.verdict)

    def evidence(self, hazard: str) -> set[str]:
        return reach([hazard], lambda item: self.graph.starts(item, RESTS_ON))

    def tests(self, hazard: str) -> list[Node]:
        return [self.graph.nodes[test] for test in sorted(self.explorer.of_kind(self.evidence(hazard), "Test"))]

    def evidence_gaps(self, hazard: str) -> list[Gap]:
        return sorted((gap for item in self.evidence(hazard) for gap in self._gaps.get(item, ())), key=Gap.sort_key)

    def objections(self, hazard: Node) -> list[str]:
        """Everything that stands in the way of approving it."""
        if hazard.retired:
            return [f"{hazard.id} is retired."]
        standing, verdict = self.standings[hazard.id], self.assessment.verdict(hazard.id)
        problems = [gap.message for gap in closing_gaps(self.graph, hazard, self.matrix, standing)]
        problems += [f"The evidence is {verdict}: {gap.message}" for gap in self.evidence_gaps(hazard.id)]
        return [*problems, *filter(None, (self._missed_target(hazard), self._exceedances.get(hazard.id)))]

    def expiry(self, hazard: str) -> dict[str, str]:
        """For a verified hazard, the periodic test that falls due first, and when, as the fields of a step."""
        periodic = [test for test in self.tests(hazard) if "interval_days" in test.fields]
        due = [(self.assessment.falls_due(test), test.id) for test in periodic]
        if not due:
            return {"about": "", "good_until": ""}
        instant, test = min(due)
        return {
            "about": test,
            "good_until": moment(instant, self._transaction.now().tzinfo).isoformat(),
        }

    def _missed_target(self, hazard: Node) -> str | None:
        """A tree that gives no rate is left to `readiness`."""
        if not self.graph.starts(hazard.id, ("TOP_EVENT_OF",)) or not tolerable_rate(hazard.fields):
            return None
        from haztrace.queries.fault_trees.assessing import SECONDS_FOR_A_TREE
        from haztrace.queries.fault_trees.loading import hazard_studies
        from haztrace.queries.fault_trees.quantifying import hazard_rates

        (tree,) = hazard_rates(hazard_studies(self._transaction, [hazard.id]), SECONDS_FOR_A_TREE)
        if tree.standing != "missed":
            return None
        return f"The fault tree of {hazard.id} gives {tree.rate:.3g} per hour, above its target of {tree.target:.3g}."

    @cached_property
    def _exceedances(self) -> dict[str, str]:
        return open_exceedances(self._transaction, self._ids)
