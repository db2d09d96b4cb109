"""Opening a case as soon as the record calls for one, so that later exposure cannot make it vanish."""

from collections.abc import Sequence

from haztrace.analysis.hazards.rate_limits import OWN_LIMITS
from haztrace.graph_schema.links import links_with
from haztrace.platform.change_sets import Operation
from haztrace.platform.store import Transaction
from haztrace.queries.library import cypher

# The fields, of any kind, and the links that a rate, a threshold or a case depends on.
_FIELDS = frozenset(
    {*OWN_LIMITS, "residual_frequency", "date", "discovered", "count", "start", "end", "amount", "unit"}
    | {"location", "fleet", "equipment", "version", "final_report", "withdrawn"}
    | {"gate", "k", "state", "probability"}
)
_LINKS = links_with("placement") | links_with("precursor") | links_with("rate") | {"MODELLED_BY"}


def follow(transaction: Transaction, applied: Sequence[Operation]) -> list[Operation]:
    relevant = [operation for operation in applied if _may_matter(operation)]
    if not relevant or not _has_service_record(transaction):
        return []
    from haztrace.workflow.monitoring.case_keeping import keep_cases

    return keep_cases(transaction, relevant)


def _has_service_record(transaction: Transaction) -> bool:
    return any(transaction.graph.query(cypher(query)) for query in ("monitoring/any_occurrence", "monitoring/cases"))


def _may_matter(operation: Operation) -> bool:
    if operation.verb in ("link", "unlink"):
        return operation.type in _LINKS
    if operation.verb == "add":
        return operation.kind == "Occurrence"  # anything else matters once it is linked
    return operation.verb in ("retire", "reinstate", "configure") or not _FIELDS.isdisjoint(operation.fields)
