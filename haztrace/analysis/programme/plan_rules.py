"""The rules of the requirement `psp`. They are about the log as a whole."""

from collections.abc import Iterator

from haztrace.analysis.programme.plan import changed_parts, missing_parts, plan_approvals
from haztrace.analysis.programme.plan_parts import parts
from haztrace.analysis.rules import Needs, rule
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.errors import Problem, command, field_name

_PLAN = "49 CFR 236.907(a)"
_APPROVAL = "Railroad Safety Program Plan, section 6.1"


@rule(
    "plan-part-missing",
    "A part of the Product Safety Plan has no document, and nothing in the log supports it.",
    _PLAN,
    needs=Needs.WHOLE_LOG,
    required_by="psp",
)
def plan_part_missing(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    """A part that does not apply needs a document that says so."""
    for number in missing_parts(log):
        cause = f"Part {number} of the Product Safety Plan is missing: {parts()[number].title}."
        yield "", Problem(cause, "Enter its document, with " + field_name("psp_part") + f" set to {number}.")


@rule(
    "plan-unapproved",
    "The railway has not approved the Product Safety Plan, or the plan has changed since.",
    _APPROVAL,
    needs=Needs.WHOLE_LOG,
    required_by="psp",
    waivable=False,
)
def plan_unapproved(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    """Only the latest approval counts."""
    approvals = plan_approvals(log)
    then = "and record the railway's approval of it with " + command("agree") + "."
    if not approvals:
        cause = "The railway has approved no revision of the Product Safety Plan."
        yield "", Problem(cause, "Enter a plan revision, " + then)
        return
    revision, step = approvals[-1]
    changed = [f"{number} ({parts()[number].title})" for number in changed_parts(log, step)]
    if changed:
        cause = (
            f"The Product Safety Plan has changed since {step.party} approved {revision.id} in entry {step.entry}, "
            f"in {'part' if len(changed) == 1 else 'parts'} {', '.join(changed)}."
        )
        yield "", Problem(cause, "Enter a new plan revision, " + then)
    elif approvals[-1].is_reworded:
        cause = f"{revision.id} was edited after {step.party} approved it in entry {step.entry}."
        yield (
            "",
            Problem(cause, "If it is still the same text, record the approval again with " + command("agree") + "."),
        )
