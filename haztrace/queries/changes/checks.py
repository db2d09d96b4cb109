"""Changes that are left hanging."""

from collections.abc import Iterator

from haztrace.analysis.rules import Gap
from haztrace.analysis.rules import changes as rules
from haztrace.graph_schema.areas.changes import SUPPLIER_NOTICE
from haztrace.queries.library import find_nodes
from haztrace.queries.survey import Survey


def find_gaps(survey: Survey) -> Iterator[Gap]:
    # Retiring neither undoes a change nor answers a supplier, so those are looked at all the same.
    nodes = [*survey.of_kind("Change"), *find_nodes(survey.transaction.graph, "changes/retired_changes")]
    if not nodes:
        return
    from haztrace.queries.changes.dossier import IMPLEMENTED, PROPOSED, TO_BE_MADE, dossiers

    for change in dossiers(survey.transaction, nodes):
        name = f"Change {change.id}"
        if change.status == IMPLEMENTED:
            message = f"{name} was implemented on {change.implemented_on} and is not verified."
            yield Gap(rules.CHANGE_UNVERIFIED, change.id, f"{message} `haztrace change show` lists what it lacks.")
        if change.status in TO_BE_MADE and change.is_supplier_notice:
            message = f"Supplier notice {change.id} is {change.status}. Treat its failure as having happened here."
            remedy = " Retiring it or changing its type does not answer it: implement or reject it."
            is_set_aside = change.node.retired or change.change_type != SUPPLIER_NOTICE
            yield Gap(rules.SUPPLIER_NOTICE_OPEN, change.id, message + remedy * is_set_aside)
        if change.status not in TO_BE_MADE or change.node.retired:
            continue
        if change.status == PROPOSED and change.steps:
            message = f"{name} was altered after it was {change.steps[-1].fields['step']}. Assess it again."
            yield Gap(rules.CHANGE_ALTERED, change.id, message)
        for problem in () if change.is_empty else change.obstacles():
            yield Gap(rules.CHANGE_OVERTAKEN, change.id, f"{name}: {problem}")
