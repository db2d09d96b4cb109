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
        return closing.objections(self.log, hazard)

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
