"""Rules on changes that are left unfinished."""

from collections.abc import Iterator, Sequence

from haztrace.analysis.changes.change import Change
from haztrace.analysis.changes.edits import text_of
from haztrace.analysis.changes.obstacles import obstacles
from haztrace.analysis.changes.statuses import APPROVED, IMPLEMENTED, PROPOSED, TO_BE_MADE
from haztrace.analysis.rules import Needs, rule
from haztrace.analysis.snapshot import Fact, LogSnapshot
from haztrace.errors import Problem, command
from haztrace.graph_schema.areas.changes import PROBLEM_REPORT, SUPPLIER_NOTICE

# Retiring a change neither undoes it nor answers a supplier, so the rules see retired changes too.
CHANGES: Fact[Sequence[Change]] = Fact("changes", "the changes asked about, live or retired, with edits and steps")

_CONFIGURATION_MANAGEMENT = "RSPP, configuration management"


@rule(
    "change-unverified",
    "A change is implemented and not verified.",
    _CONFIGURATION_MANAGEMENT,
    needs=Needs.ITEM,
    blocks_service=True,
    claim_state="stale",
)
def change_unverified(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    for change in log.fact(CHANGES):
        if change.status == IMPLEMENTED:
            message = f"Change {change.id} was implemented on {change.implemented_on} and is not verified. "
            yield change.id, message + command("change show") + " lists what it lacks."


@rule(
    "supplier-notice-open",
    "A supplier's safety notice is neither implemented nor rejected.",
    _CONFIGURATION_MANAGEMENT,
    needs=Needs.ITEM,
    blocks_service=True,
    claim_state="defeated",
)
def supplier_notice_open(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    for change in log.fact(CHANGES):
        if change.status in TO_BE_MADE and change.is_supplier_notice:
            message = f"Supplier notice {change.id} is {change.status}. Treat its failure as having happened here."
            if change.node.retired or change.change_type != SUPPLIER_NOTICE:
                message += " Retiring it or changing its type does not answer it: implement or reject it."
            yield change.id, message


@rule(
    "problem-report-unassessed",
    "Nobody has assessed what a software problem report means for safety.",
    _CONFIGURATION_MANAGEMENT,
    needs=Needs.ITEM,
    blocks_service=True,
)
def problem_report_unassessed(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    """One that was altered after its assessment is unassessed again."""
    for change in log.fact(CHANGES):
        if change.status == PROPOSED and change.is_problem_report:
            remedy: str = "Assess it with " + command("change assess", change.id) + ", or have an approver reject it."
            if change.node.retired:
                remedy = "Retiring it does not answer it. Reinstate it, then assess it or have an approver reject it."
            elif change.change_type != PROBLEM_REPORT:
                remedy = "Changing its type does not answer it. " + remedy
            yield change.id, Problem(f"Problem report {change.id} is not assessed.", remedy)


@rule(
    "change-self-approved",
    "A significant change was approved by one of its own authors.",
    "CSM-RA article 6, independent assessment",
    needs=Needs.ITEM,
    blocks_service=True,
)
def change_self_approved(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    """Assessing a change does not make a person its author."""
    for change in log.fact(CHANGES):
        approval = change.approval
        if approval is None or not change.is_significant or (change.node.retired and change.status == APPROVED):
            continue
        who = text_of(approval, "who")
        if change.is_authored_by(who, approval.added_seq):
            cause = f"{who} both wrote and approved the significant change {change.id}."
            remedy = "Have another safety authority review it, and waive this finding."
            if change.status == APPROVED:
                remedy = "Assess it again, and have another safety authority approve it."
            yield change.id, Problem(cause, remedy)


@rule(
    "change-altered",
    "A change was altered after its assessment or approval.",
    "CSM-RA article 4, recorded judgement",
    needs=Needs.ITEM,
)
def change_altered(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    for change in log.fact(CHANGES):
        if change.status == PROPOSED and change.steps and not change.node.retired:
            last_step = change.steps[-1].fields["step"]
            yield change.id, f"Change {change.id} was altered after it was {last_step}. Assess it again."


@rule(
    "change-overtaken",
    "A change's target was edited or retired after the proposal.",
    _CONFIGURATION_MANAGEMENT,
    needs=Needs.ITEM,
)
def change_overtaken(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    for change in log.fact(CHANGES):
        if change.status in TO_BE_MADE and not change.node.retired and not change.is_empty:
            for problem in obstacles(change):
                yield change.id, f"Change {change.id}: " + problem
