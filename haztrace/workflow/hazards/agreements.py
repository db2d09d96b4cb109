"""What the railway can agree to or approve, kind by kind."""

from collections.abc import Callable

from haztrace.analysis.hazards.steps import Agreement
from haztrace.analysis.hazards.terms import risk_content
from haztrace.errors import InputError
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.workflow.programme.plan import plan_revision
from haztrace.workflow.programme.previous_system import concurrence
from haztrace.workflow.programme.procedures import procedure_approval
from haztrace.workflow.programme.training import training_approval


def _residual_risk(transaction: Transaction, hazard: Node) -> Agreement:
    matrix = transaction.matrix()
    risk = matrix.risks(hazard.fields)["residual"]
    if not risk:
        raise InputError(f"{hazard.id} has no residual risk to agree to. Assess it first.")
    if matrix.condition(risk) == "never":
        raise InputError(f"The residual risk of {hazard.id} is {risk}, which no agreement makes acceptable. Reduce it.")
    return Agreement(risk_content(hazard), "Agreed by")


def _new_procedure(transaction: Transaction, mitigation: Node) -> Agreement:
    return Agreement(risk_content(mitigation), "Agreed by")


# Each function says what is agreed to as the item now stands, or refuses with an InputError.
AGREEMENTS: dict[str, Callable[[Transaction, Node], Agreement]] = {
    "Hazard": _residual_risk,
    "Mitigation": _new_procedure,
    "PlanRevision": plan_revision,
    "TestProcedure": procedure_approval,
    "TrainingRequirement": training_approval,
    "PreviousSystem": concurrence,
}
