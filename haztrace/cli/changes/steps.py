"""The `change` commands: a change from its proposal to its verification."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

from haztrace.cli.app import BasedOn, Invocation, Why, command, command_group, report
from haztrace.cli.editing import parse_assignments
from haztrace.cli.importing_options import FileOptions
from haztrace.errors import InputError
from haztrace.graph_schema.areas.changes import CHANGE_TYPES, JUDGEMENTS
from haztrace.graph_schema.phrases import listing

change = command_group(
    "change", "Take a change, such as an engineering change notice (ECN), from proposal to verification."
)

ChangeId = Annotated[str, typer.Argument(metavar="CHANGE", help="The change's id.")]
Targets = Annotated[list[str] | None, typer.Argument(metavar="TARGET", help="The ids of the items that it changes.")]
Assignments = Annotated[
    list[str] | None, typer.Option("--set", metavar="FIELD=VALUE", help="An edit to propose for each target named.")
]
Baseline = Annotated[
    str | None, typer.Option("--baseline", metavar="NAME", help="The baseline to compare with. Default: the latest.")
]
NewHazards = Annotated[
    bool | None,
    typer.Option("--new-hazards/--no-new-hazards", help="Whether the change adds a hazard that the log lacks."),
]
Exposure = Annotated[
    float | None,
    typer.Option("--exposure", metavar="FACTOR", help="Exposure after the change, divided by that before it."),
]
Costs = Annotated[
    list[str] | None,
    typer.Option("--cost", metavar="SEVERITY=AMOUNT", help="The cost of one accident, to add up the risk."),
]


@dataclass(frozen=True)
class ComparisonOptions:
    """What `significance` and `assess` need to compare the risk before and after a change."""

    baseline: Baseline = None
    new_hazards: NewHazards = None
    exposure: Exposure = None
    costs: Costs = None

    def keywords(self) -> dict[str, Any]:
        """The options as `HazardLog.significance` takes them."""
        return asdict(self) | {"costs": parse_assignments(self.costs or [])}


def _judgement(question: str) -> Any:
    return typer.Option(metavar="TEXT", help=question, show_default=False)


@command("propose", group=change)
def propose(
    call: Invocation,
    change_id: ChangeId,
    title: Annotated[str, typer.Option("--title", metavar="TEXT", help="A short description of the change.")],
    targets: Targets = None,
    assignments: Assignments = None,
    change_type: Annotated[str, typer.Option("--type", metavar="TYPE", help=", ".join(CHANGE_TYPES) + ".")] = "ECN",
    description: Annotated[str, typer.Option(metavar="TEXT", help="A full description.", show_default=False)] = "",
    why: Why = "",
) -> None:
    """Enter a change, with its targets and the edits it would make."""
    edits = _edits(targets, assignments)
    receipt = call.log.propose_change(
        change_id, title, edits=edits, change_type=change_type, description=description, why=why
    )
    report(call, receipt, f"Proposed {change_id}")


@command("amend", group=change)
def amend(
    call: Invocation,
    change_id: ChangeId,
    targets: Targets = None,
    assignments: Assignments = None,
    drop: Annotated[list[str] | None, typer.Option("--drop", metavar="ID", help="Remove a target or a file.")] = None,
    why: Why = "",
) -> None:
    """Add or remove targets and edits. The change must then be assessed and approved again."""
    receipt = call.log.amend_change(change_id, edits=_edits(targets, assignments), drop=drop or (), why=why)
    report(call, receipt, f"Amended {change_id}", "It already says that")


@command("attach", group=change)
def attach(
    call: Invocation,
    change_id: ChangeId,
    files: Annotated[list[Path], typer.Argument(metavar="FILE", help="Revised ReqIF files or worksheets.")],
    options: FileOptions,
    why: Why = "",
) -> None:
    """Attach revised files to a change. They are imported when the change is implemented."""
    receipt = call.log.attach_to_change(change_id, *files, why=why, **asdict(options))
    report(call, receipt, f"Attached {listing([file.name for file in files])} to {change_id}")


@command("list", reads=True, group=change)
def list_changes(call: Invocation) -> None:
    """List the changes, with their status."""
    from haztrace.cli.changes.views import print_changes

    call.present(call.log.changes(), print_changes)


@command("show", reads=True, group=change)
def show(call: Invocation, change_id: ChangeId) -> None:
    """Show a change's edits and steps, and what is needed for its next step."""
    from haztrace.cli.changes.views import print_change

    call.present(call.log.change(change_id), print_change)


@command("what-if", reads=True, group=change)
def what_if(
    call: Invocation,
    change_id: Annotated[str | None, typer.Argument(metavar="CHANGE", help="The change to try.")] = None,
    files: Annotated[
        list[Path] | None, typer.Option("--file", metavar="FILE", help="A revised ReqIF file or worksheet to try.")
    ] = None,
    *,
    options: FileOptions,
) -> None:
    """Try a change or revised files on a copy of the log, and compare before and after."""
    from haztrace.cli.changes.views import print_what_if

    trial = call.log.what_if(change_id, files=files or (), **asdict(options))
    call.present(trial, print_what_if)


@command("significance", reads=True, group=change)
def significance(
    call: Invocation,
    change_id: ChangeId,
    comparison: ComparisonOptions,
) -> None:
    """Show the log's facts on each of the six CSM-RA criteria for a significant change."""
    from haztrace.cli.changes.views import print_significance

    call.present(call.log.significance(change_id, **comparison.keywords()), print_significance)


@command("assess", group=change)
def assess(
    call: Invocation,
    change_id: ChangeId,
    significant: Annotated[bool, typer.Option("--significant/--not-significant", help="Your conclusion.")],
    failure_consequence: Annotated[str, _judgement("The credible worst case if it fails.")] = "",
    novelty: Annotated[str, _judgement("What is new, to the railway or to you.")] = "",
    complexity: Annotated[str, _judgement("How complex it is.")] = "",
    monitoring: Annotated[str, _judgement("Whether it can be monitored in service.")] = "",
    reversibility: Annotated[str, _judgement("Whether it can be undone.")] = "",
    additionality: Annotated[str, _judgement("Its effect together with other recent changes.")] = "",
    *,
    comparison: ComparisonOptions,
    why: Why = "",
    based_on: BasedOn = None,
) -> None:
    """Record your judgement on each of the six criteria, and whether the change is significant."""
    texts = (failure_consequence, novelty, complexity, monitoring, reversibility, additionality)
    judgements = dict(zip(JUDGEMENTS, texts, strict=True))
    receipt = call.log.assess_change(
        change_id, judgements, significant=significant, why=why, based_on=based_on, **comparison.keywords()
    )
    report(call, receipt, f"Assessed {change_id} as {'' if significant else 'not '}significant")


@command("approve", group=change)
def approve(call: Invocation, change_id: ChangeId, why: Why = "", based_on: BasedOn = None) -> None:
    """Approve an assessed change. Amending it later cancels the approval."""
    report(call, call.log.approve_change(change_id, why=why, based_on=based_on), f"Approved {change_id}")


@command("reject", group=change)
def reject(call: Invocation, change_id: ChangeId, why: Why = "") -> None:
    """Reject or withdraw a change, saying why."""
    report(call, call.log.reject_change(change_id, why=why), f"Rejected {change_id}")


@command("implement", group=change)
def implement(
    call: Invocation,
    change_id: ChangeId,
    on: Annotated[str | None, typer.Option("--on", metavar="DATE", help="The day of the work. Default: today.")] = None,
    why: Why = "",
) -> None:
    """Apply the edits of an approved change to the log."""
    report(call, call.log.implement_change(change_id, on=on, why=why), f"Implemented {change_id}")


@command("review", group=change)
def review(call: Invocation, change_id: ChangeId, why: Why = "", based_on: BasedOn = None) -> None:
    """Confirm that the links which a change made suspect are still correct."""
    receipt = call.log.review_change(change_id, why=why, based_on=based_on)
    report(call, receipt, f"Reviewed the suspect links of {change_id}'s targets", "No link is suspect")


@command("verify", group=change)
def verify(call: Invocation, change_id: ChangeId, why: Why = "") -> None:
    """Close a change whose tests have passed again and whose links are reviewed."""
    report(call, call.log.verify_change(change_id, why=why), f"Verified {change_id}")


def _edits(targets: list[str] | None, assignments: list[str] | None) -> dict[str, dict[str, str]]:
    if assignments and not targets:
        raise InputError("--set needs a target. Name the items that it is for, after the change's id.")
    return dict.fromkeys(targets or (), parse_assignments(assignments or []))
