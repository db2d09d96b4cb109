"""Some hazards with all that they rest on: what an approver looks at."""

from collections.abc import Collection

from haztrace.analysis.hazards import closing
from haztrace.analysis.hazards.lapses import life_cycles
from haztrace.analysis.hazards.life_cycle import LifeCycle
from haztrace.analysis.rulebook import CLOSING_RULES
from haztrace.graph_schema.dates import moment
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.hazards.life_cycles import load_life_cycles
from haztrace.queries.snapshots import part_of_log
from haztrace.queries.traversal import Traversal


class ApprovalBasis:
    """A snapshot in which the rules that bar closing can judge these hazards."""

    def __init__(self, transaction: Transaction, hazards: Collection[Node]) -> None:
        self.traversal = Traversal(transaction)
        self.log = part_of_log(transaction, hazards, CLOSING_RULES, self.traversal)
        self.assessment = self.log.assessment

    def life_cycle(self, hazard: Node) -> LifeCycle:
        """With every lapse, whether or not an entry records it."""
        if hazard.retired:
            return load_life_cycles(self.traversal.transaction, [hazard])[hazard.id]
        return self.log.derived(life_cycles)[hazard.id]

    def objections(self, hazard: Node) -> list[str]:
        """Everything that stands in the way of approving the hazard."""
        return closing.objections(self.log, hazard) + self._until_declared(hazard)

    def tests(self, hazard: str) -> list[Node]:
        """The tests that the hazard rests on."""
        nodes = [self.log.graph.nodes[item] for item in sorted(self.assessment.evidence(hazard))]
        return [node for node in nodes if node.kind == "Test"]

    def expiry(self, hazard: str) -> dict[str, str]:
        """For a verified hazard, the periodic test that falls due first, and when, as the fields of a step."""
        periodic = [test for test in self.tests(hazard) if "interval_days" in test.fields]
        if not periodic:
            return {"about": "", "good_until": ""}
        first = min(periodic, key=self.assessment.falls_due)
        due = moment(self.assessment.falls_due(first), self.log.now.tzinfo)
        return {"about": first.id, "good_until": due.isoformat()}

    def _until_declared(self, hazard: Node) -> list[str]:
        from haztrace.analysis.hazards.rate_limits import tolerable_rate
        from haztrace.queries.hazards.life_cycles import exceedances_of

        areas, found, transaction = {rule.area for rule in CLOSING_RULES}, [], self.traversal.transaction
        if hazard.retired:
            return []
        has_tree = self.log.graph.starts(hazard.id, ("TOP_EVENT_OF",))
        if "fault_trees" not in areas and has_tree and tolerable_rate(hazard.fields):
            from haztrace.queries.fault_trees.loading import hazard_studies
            from haztrace.queries.fault_trees.quantifying import hazard_rates

            (tree,) = hazard_rates(hazard_studies(transaction, [hazard.id]), 10.0)
            if tree.standing == "missed":
                found.append(
                    f"The fault tree of {hazard.id} gives {tree.rate:.3g} per hour, "
                    f"above its target of {tree.target:.3g}."
                )
        if "monitoring" not in areas:
            found += exceedances_of(transaction, [hazard.id]).values()
        return found
