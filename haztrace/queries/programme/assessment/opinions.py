"""Loading signed opinions, and what has changed beneath each hazard since a baseline."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from haztrace.analysis.programme.assessment.opinions import SignedOpinion
from haztrace.analysis.programme.assessment.organisations import why_not_independent
from haztrace.errors import Message
from haztrace.graph_schema.values import FAILURES
from haztrace.platform.change_sets import Operation
from haztrace.platform.store import Transaction
from haztrace.queries.hazards.approval_impact import ApprovalImpact
from haztrace.queries.hazards.baselines import baselines
from haztrace.queries.library import nodes_of_kind
from haztrace.queries.programme.assessment.independence import present_developers


def signed_opinions(transaction: Transaction) -> list[SignedOpinion]:
    """Oldest first. One stops being independent if its organisation turns out to be an editor's."""
    nodes = sorted(nodes_of_kind(transaction.graph, "Assessment"), key=lambda node: node.added_seq)
    if not nodes:
        return []
    hazards = defaultdict(set)
    for link in transaction.graph.edges_from([node.id for node in nodes]):
        hazards[link.start].add(link.end)
    entries = {baseline.name: baseline.entry for baseline in baselines(transaction)}
    developers = present_developers(transaction)
    opinions = []
    for node in nodes:
        texts = defaultdict(str, {name: str(value) for name, value in node.fields.items()})
        not_independent = texts["not_independent"]
        if developers and not not_independent:
            not_independent = why_not_independent(texts["organisation"], developers)
        opinions.append(
            SignedOpinion(
                id=node.id,
                entry=node.added_seq,
                assessor=texts["assessor"],
                organisation=texts["organisation"],
                baseline=texts["baseline"],
                baseline_entry=entries[texts["baseline"]],
                date=texts["date"],
                opinion=texts["opinion"],
                conditions=texts["conditions"],
                not_independent=not_independent,
                hazards=frozenset(hazards[node.id]),
            )
        )
    return opinions


def changes_since(transaction: Transaction, entry: int) -> dict[str, str]:
    """For each hazard that rests on something which changed after this entry, a sentence on one such change.

    These are the things that lapse an approval: a change of design, a failed test and an exceedance.
    """
    kept_at, kept = transaction.memory.get(__name__, (None, {}))
    if kept_at != transaction.head:
        kept = {}
        transaction.memory[__name__] = transaction.head, kept
    if entry not in kept:
        kept[entry] = _find_changes(transaction, entry)
    return dict(kept[entry])


def _find_changes(transaction: Transaction, entry: int) -> dict[str, str]:
    operations: list[Operation] = []
    day = ""
    for later in transaction.entries(after=entry - 1):
        day = day or later.header.time[:10]
        operations += later.operations
    impact = ApprovalImpact(transaction, operations)
    changes: dict[str, str] = {}
    for hazard, sentences in impact.changes_under().items():
        changes[hazard] = Message(next(sentences, f"Something that {hazard} rests on changed"), " after that baseline.")
    for operation in operations:
        if (operation.verb, operation.type) == ("link", "CASE_OF"):
            changes.setdefault(operation.to, f"{operation.to} exceeded its threshold in service after that baseline.")
    for test in sorted(set(_failed_tests(transaction, operations, day))):
        for hazard in impact.hazards_above([test]):
            changes.setdefault(hazard, f"Test {test} failed after that baseline.")
    return changes


def _failed_tests(transaction: Transaction, operations: Sequence[Operation], since: str) -> Iterator[str]:
    """An old failure that is only now entered is left to the verdict."""
    failures = set()
    for operation in operations:
        if operation.kind == "TestRun" and operation.fields.get("outcome", (None, None))[1] in FAILURES:
            failures.add(operation.item)
    recent = {run.id for run in transaction.graph.nodes(failures).values() if str(run.fields["date"])[:10] >= since}
    for link in operations:
        if (link.verb, link.type) == ("link", "RESULT_OF") and link.item in recent:
            yield link.to
