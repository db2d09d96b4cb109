"""The revisions of the Product Safety Plan, and which of them the railway has approved."""

from typing import NamedTuple

from haztrace.analysis.hazards.steps import Step
from haztrace.analysis.programme.plan import changed_parts, missing_parts, plan_approvals
from haztrace.analysis.snapshot import LogSnapshot


class RevisionRow(NamedTuple):
    """One revision, with its latest approval."""

    item: str
    title: str
    approval: Step | None
    state: str
    is_current: bool = False  # it is approved, and the plan is still as it was


class PlanState(NamedTuple):
    """The numbers of the parts that are missing, and the revisions, newest first."""

    missing: list[int]
    revisions: list[RevisionRow]


def plan_state(log: LogSnapshot) -> PlanState:
    """For the reports and the page."""
    return PlanState(missing_parts(log), _revisions(log))


def _revisions(log: LogSnapshot) -> list[RevisionRow]:
    approvals = plan_approvals(log)
    latest = {revision.id: step for revision, step in approvals}
    rows = []
    for node in sorted(log.of_kind("PlanRevision"), key=lambda node: (node.added_seq, node.id), reverse=True):
        step = latest.get(node.id)
        if step is None:
            rows.append(RevisionRow(node.id, node.title, None, "not approved"))
        elif node.id != approvals[-1].revision.id:
            rows.append(RevisionRow(node.id, node.title, step, "superseded"))
        elif approvals[-1].is_reworded:
            rows.append(RevisionRow(node.id, node.title, step, "edited since"))
        else:
            changed = ", ".join(map(str, changed_parts(log, step)))
            state = f"changed since, in {'parts' if ',' in changed else 'part'} {changed}" if changed else "approved"
            rows.append(RevisionRow(node.id, node.title, step, state, is_current=not changed))
    return rows
