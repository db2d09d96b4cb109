"""Proposing an updated rate. It is a change like any other, so nothing is altered until a person accepts it."""

from haztrace.errors import InputError
from haztrace.platform.store import Transaction
from haztrace.queries.monitoring.feedback import PREDICTED, UPDATED, feedback
from haztrace.workflow.changes.proposing import propose
from haztrace.workflow.edits import Plan


def propose_rate(
    transaction: Transaction, who: str, change: str, typed: str, units: float | None, since: int | None
) -> Plan:
    update, studies = feedback(transaction, typed, units, since)
    events = transaction.graph.nodes(update.events).values()
    if all(event.fields.get("source") == update.citation for event in events) and update.rate == update.current_rate:
        raise InputError(f"The rate of {update.events[0]} already rests on this record. There is nothing to propose.")
    rate = f"{update.rate:.3e}"
    fields = {"rate": rate, "source": update.citation, "population": update.population}
    edits = {event: fields | {PREDICTED: f"{update.prior_rate:e}", UPDATED: rate} for event in update.events}
    for top in transaction.graph.nodes(study.top for study in studies.values()).values():
        if top.kind == "FaultEvent":
            edits[top.id] = edits.get(top.id, {}) | {"quantified_on": transaction.now().date().isoformat()}
    texts = {"title": f"Update the rate of {', '.join(update.events)} from service", "description": update.citation}
    operations, _ = propose(transaction, who, change, texts | {"change_type": "specification change"}, (), edits)
    return Plan(operations, update.warnings)
