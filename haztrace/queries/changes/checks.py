"""Changes that are left hanging."""

from collections.abc import Iterator

from haztrace.analysis.rules import Gap
from haztrace.analysis.rules import changes as rules
from haztrace.queries.library import cypher
from haztrace.queries.survey import Survey


def find_gaps(survey: Survey) -> Iterator[Gap]:
    # Retiring neither undoes a change nor answers a supplier, so those are looked at all the same.
    ids = {str(step.fields["change"]) for step in survey.of_kind("ChangeStep")}
    ids.update(change.id for change in survey.of_kind("Change"))
    ids.update(row["id"] for row in survey.transaction.graph.query(cypher("changes/retired_notices")))
    if not ids:
        return
    from haztrace.queries.changes.dossier import IMPLEMENTED, PROPOSED, TO_BE_MADE, dossiers

    for change in dossiers(survey.transaction, survey.transaction.graph.nodes(ids).values()):
        name = f"Change {change.id}"
        if change.status == IMPLEMENTED:
            message = f"{name} was implemented on {change.implemented_on} and is not verified."
            yield Gap(rules.CHANGE_UNVERIFIED, change.id, f"{message} `haztrace change show` lists what it lacks.")
        if change.status in TO_BE_MADE and change.is_supplier_notice:
            message = f"Supplier notice {change.id} is {change.status}. Treat its failure as having happened here."
            remedy = " Retiring does not answer it: reinstate it, then implement or reject it." * change.node.retired
            yield Gap(rules.SUPPLIER_NOTICE_OPEN, change.id, message + remedy)
        if change.status not in TO_BE_MADE or change.node.retired:
            continue
        if change.status == PROPOSED and change.steps:
            message = f"{name} was altered after it was {change.steps[-1].fields['step']}. Assess it again."
            yield Gap(rules.CHANGE_ALTERED, change.id, message)
        yield from (Gap(rules.CHANGE_OVERTAKEN, change.id, f"{name}: {problem}") for problem in change.obstacles())
