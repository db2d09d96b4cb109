"""What the rules on evidence need beyond the live graph."""

from haztrace.analysis.evidence.link_rules import RUNS_OF_RETIRED_TESTS
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.platform.store import Transaction
from haztrace.queries.snapshots import supplies


@supplies(RUNS_OF_RETIRED_TESTS)
def _runs_of_retired_tests(transaction: Transaction, log: LogSnapshot) -> set[str]:
    runs = [run.id for run in log.subjects_of_kind("TestRun") if not log.graph.ends(run.id, ("RESULT_OF",))]
    return {link.start for link in transaction.graph.edges_from(runs) if link.type == "RESULT_OF"}
