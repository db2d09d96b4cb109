"""The `change` commands: a change from its proposal to its verification."""

from pathlib import Path
from typing import Annotated, Any

import typer

from haztrace.cli.app import BasedOn, Invocation, Why, command, command_group, report
from haztrace.cli.editing import parse_assignments
from haztrace.cli.importing_options import (
    Encoding,
    MappingFile,
    OneSheet,
    OrderOfDates,
    Overwrite,
    Prefix,
    RetireAbsent,
    RowKind,
)
from haztrace.errors import InputError
from haztrace.graph_schema.areas.changes import CHANGE_TYPES, JUDGEMENTS
from haztrace.graph_schema.phrases import listing

change = command_group("change", "Take an ECN or another change from proposal to verification.")

ChangeId = Annotated[str, typer.Argument(metavar="CHANGE", help="The change's id.")]
Targets = Annotated[list[str] | None, typer.Argument(metavar="TARGET", help="The ids of the items that it changes.")]
Assignments = Annotated[
    list[str] | None, typer.Option("--set", metavar="FIELD=VALUE", help="An edit to propose for each target named.")
]
Baseline = Annotated[
    str | None, typer.Option("--baseline", metavar="NAME", help="The previous condition. Default: the latest baseline.")
]
NewHazards = Annotated[
    bool | None, typer.Option("--new-hazards/--no-new-hazards", help="Whether it brings a hazard not yet in the log.")
]
Exposure = Annotated[
    float | None, typer.Option("--exposure", metavar="FACTOR", help="Exposure afterwards: 1 if it is unchanged.")
]
Costs = Annotated[
    list[str] | None, typer.Option("--cost", metavar="SEVERITY=AMOUNT", help="The cost of one event, for total risk.")
]


def _judgement(question: str) -> Any:
    return typer.Option(metavar="TEXT", help=question, show_default=False)


@command("propose", group=change)
def propose(
    call: Invocation,
    change_id: ChangeId,
    title: Annotated[str, typer.Option("--title", metavar="TEXT", help="What changes, in a line.")],
    targets: Targets = None,
    assignments: Assignments = None,
    change_type: Annotated[str, typer.Option("--type", metavar="TYPE", help=", ".join(CHANGE_TYPES) + ".")] = "ECN",
    description: Annotated[str, typer.Option(metavar="TEXT", help="More about it.", show_default=False)] = "",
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
    drop: Annotated[list[str] | None, typer.Option("--drop", metavar="ID", help="Take out a target or file.")] = None,
    why: Why = "",
) -> None:
    """Add or drop targets and edits. An assessment or approval then lapses."""
    receipt = call.log.amend_change(change_id, edits=_edits(targets, assignments), drop=drop or (), why=why)
    report(call, receipt, f"Amended {change_id}", "It already says that")


@command("attach", group=change)
def attach(
    call: Invocation,
    change_id: ChangeId,
    files: Annotated[list[Path], typer.Argument(metavar="FILE", help="Revised ReqIF files or worksheets.")],
    sheet: OneSheet = None,
    kind: RowKind = None,
    prefix: Prefix = "",
    date_order: OrderOfDates = None,
    encoding: Encoding = None,
    mapping: MappingFile = None,
    overwrite: Overwrite = False,
    retire_absent: RetireAbsent = False,
    why: Why = "",
) -> None:
    """Make revised files part of a change. Implementing it imports them."""
    options = {"sheet": sheet, "kind": kind, "prefix": prefix, "date_order": date_order, "encoding": encoding}
    receipt = call.log.attach_to_change(
        change_id, *files, mapping=mapping, overwrite=overwrite, retire_absent=retire_absent, why=why, **options
    )
    report(call, receipt, f"Attached {listing([file.name for file in files])} to {change_id}")


@command("list", reads=True, group=change)
def list_changes(call: Invocation) -> None:
    """List the changes, with their status."""
    from haztrace.cli.changes.views import print_changes

    call.present(call.log.changes(), print_changes)


@command("show", reads=True, group=change)
def show(call: Invocation, change_id: ChangeId) -> None:
    """Show a change's edits and steps, and what it still lacks."""
    from haztrace.cli.changes.views import print_change

    call.present(call.log.change(change_id), print_change)


@command("what-if", reads=True, group=change)
def what_if(
    call: Invocation,
    change_id: Annotated[str | None, typer.Argument(metavar="CHANGE", help="The change to try.")] = None,
    files: Annotated[
        list[Path] | None, typer.Option("--file", metavar="FILE", help="A revised ReqIF file or worksheet to try.")
    ] = None,
    sheet: OneSheet = None,
    kind: RowKind = None,
    prefix: Prefix = "",
    date_order: OrderOfDates = None,
    encoding: Encoding = None,
    mapping: MappingFile = None,
    overwrite: Overwrite = False,
    retire_absent: RetireAbsent = False,
) -> None:
    """Try a change or revised files on a copy, and compare before and after."""
    from haztrace.cli.changes.views import print_what_if

    options = {"sheet": sheet, "kind": kind, "prefix": prefix, "date_order": date_order, "encoding": encoding}
    trial = call.log.what_if(
        change_id, files=files or (), mapping=mapping, overwrite=overwrite, retire_absent=retire_absent, **options
    )
    call.present(trial, print_what_if)


@command("significance", reads=True, group=change)
def significance(
    call: Invocation,
    change_id: ChangeId,
    baseline: Baseline = None,
    new_hazards: NewHazards = None,
    exposure: Exposure = None,
    costs: Costs = None,
) -> None:
    """Show what the log knows on each of the six CSM-RA criteria."""
    from haztrace.cli.changes.views import print_significance

    answers = _answers(baseline, new_hazards, exposure, costs)
    call.present(call.log.significance(change_id, **answers), print_significance)


@command("assess", group=change)
def assess(
    call: Invocation,
    change_id: ChangeId,
    significant: Annotated[bool, typer.Option("--significant/--not-significant", help="Your conclusion.")],
    failure_consequence: Annotated[str, _judgement("The credible worst case if it fails.")] = "",
    novelty: Annotated[str, _judgement("What is new, to the railway or to you.")] = "",
    complexity: Annotated[str, _judgement("How complex it is.")] = "",
    monitoring: Annotated[str, _judgement("Whether it can be watched in service.")] = "",
    reversibility: Annotated[str, _judgement("Whether it can be undone.")] = "",
    additionality: Annotated[str, _judgement("What it adds up to with other recent changes.")] = "",
    baseline: Baseline = None,
    new_hazards: NewHazards = None,
    exposure: Exposure = None,
    costs: Costs = None,
    why: Why = "",
    based_on: BasedOn = None,
) -> None:
    """Record your six judgements, and whether the change is significant."""
    texts = (failure_consequence, novelty, complexity, monitoring, reversibility, additionality)
    judgements, answers = dict(zip(JUDGEMENTS, texts, strict=True)), _answers(baseline, new_hazards, exposure, costs)
    receipt = call.log.assess_change(
        change_id, judgements, significant=significant, why=why, based_on=based_on, **answers
    )
    report(call, receipt, f"Assessed {change_id} as {'' if significant else 'not '}significant")


@command("approve", group=change)
def approve(call: Invocation, change_id: ChangeId, why: Why = "", based_on: BasedOn = None) -> None:
    """Approve an assessed change, with its edits as they are."""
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
    """Make an approved change's edits, all at once."""
    report(call, call.log.implement_change(change_id, on=on, why=why), f"Implemented {change_id}")


@command("review", group=change)
def review(call: Invocation, change_id: ChangeId, why: Why = "", based_on: BasedOn = None) -> None:
    """Confirm that all the links that a change made suspect still hold."""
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


def _answers(
    baseline: str | None, new_hazards: bool | None, exposure: float | None, costs: list[str] | None
) -> dict[str, Any]:
    amounts = parse_assignments(costs or [])
    return {"baseline": baseline, "new_hazards": new_hazards, "exposure": exposure, "costs": amounts}
