"""How the state of training and human factors is put, in the report and on the page."""

from haztrace.analysis.programme.human_factors.criteria import OUTDATED, UNANSWERED
from haztrace.analysis.programme.training.qualification import MAY_WORK, State
from haztrace.graph_schema.phrases import counted
from haztrace.queries.programme.training.status import TrainingStatus
from haztrace.reports.document import Mark


def repetition(training: TrainingStatus) -> str:
    """Such as "continuing, valid for 24 months"."""
    period = f"valid for {counted(training.valid_months, 'month')}" if training.valid_months else None
    return ", ".join(filter(None, (training.training_type, period)))


def approval_mark(training: TrainingStatus) -> Mark:
    """Who approved it and where that is written, or else what is wrong."""
    if training.approval:
        return Mark(f"{training.approval.party}, {training.approval.reference}", "good")
    return Mark("lapsed" if training.approval_lapsed else "not approved", "warn")


def lacking_mark(training: TrainingStatus) -> Mark:
    """How many lack it. An audience in which nobody is recorded is never shown as nought."""
    if not training.audiences:
        return Mark("unknown: it has no audience", "warn")
    if training.empty_audiences:
        nobody = f"no {' or '.join(training.empty_audiences)} are recorded"
        return Mark(f"{training.lacking:,}, and {nobody}" if training.lacking else f"unknown: {nobody}", "warn")
    return Mark(f"{training.lacking:,}", "bad") if training.lacking else Mark("none", "good")


def state_mark(state: State) -> Mark:
    """Where one person stands."""
    return Mark("no date of expiry" if state == "no expiry" else state, "good" if state in MAY_WORK else "bad")


def outcome_mark(outcome: str) -> Mark:
    """The answer to one criterion."""
    return Mark(outcome, "warn" if outcome in (UNANSWERED, OUTDATED) else "good")
