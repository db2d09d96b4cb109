"""The hazard sheet, for people."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from rich.text import Text

from haztrace.cli import screen
from haztrace.cli.evidence.trace_view import marked_id
from haztrace.graph_schema.matrices import RANK_FIELDS
from haztrace.graph_schema.phrases import moment

if TYPE_CHECKING:
    from haztrace.queries.hazards.sheets import Sheet, Transfer
    from haztrace.queries.results import Item

_SHOWN_APART = {"assignee", "opened", *RANK_FIELDS["initial"], *RANK_FIELDS["residual"]}
_KEPT_BY_HAZTRACE = ("Evidence", "Transfer", "Approvals")  # a custom field must not pass for one of these rows
_RELATED = ("causes", "consequences", "mitigations", "assumptions", "documents", "identifications")


def print_sheet(sheet: Sheet) -> None:
    hazard = sheet.hazard
    screen.say(Text.assemble(screen.text(f"Hazard {marked_id(hazard)}", "bold"), "  ", screen.text(hazard.title)), "")
    screen.table(["Field", "Value"], (row for row in _fields(sheet) if row[1]), wrap=["Value"])
    rows = [
        (part.capitalize() if at == 0 else "", marked_id(item), item.title, _remark(item), screen.verdict(item.verdict))
        for part in _RELATED
        for at, item in enumerate(getattr(sheet, part))
    ]
    if rows:
        screen.say("")
        screen.table(["Linked", "Id", "Title", "Note", "Verdict"], rows, wrap=["Title", "Note"])
    if sheet.steps:
        screen.say("")
        steps = [
            (moment(step.time), step.title, "\n".join(filter(None, (step.reference, step.note))))
            for step in sheet.steps
        ]
        screen.table(["Date", "Step", "Reference and remarks"], steps, wrap=["Step", "Reference and remarks"])
    if sheet.missing:
        screen.heading("Before it can be closed")
        screen.say(*(f"- {problem}" for problem in sheet.missing))


def _fields(sheet: Sheet) -> Iterator[tuple[str, object]]:
    hazard, fields = sheet.hazard, sheet.hazard.fields
    yield "Status", "retired" if hazard.retired else hazard.status
    yield "Needs review", screen.text("\n".join(hazard.needs_review), "bold yellow")
    yield "Evidence", screen.verdict(hazard.verdict)
    yield "Opened", sheet.opened
    assignee = fields.get("assignee")
    yield "Assignee", f"{assignee} ({'accepted' if sheet.accepted else 'not yet accepted'})" if assignee else "nobody"
    yield "Systems", ", ".join(system.title or system.id for system in sheet.systems)
    yield "Functions", ", ".join(function.title or function.id for function in sheet.functions)
    for stage, risk in (("initial", hazard.initial_risk), ("residual", hazard.residual_risk)):
        severity, frequency = (fields.get(name, "not set") for name in RANK_FIELDS[stage])
        yield f"{stage.capitalize()} risk", f"{risk or 'not assessed'} (severity {severity}, frequency {frequency})"
    for name, value in fields.items():
        if name not in _SHOWN_APART:
            label = name[:1].upper() + name[1:].replace("_", " ")
            yield label + " (as stated)" * (label.capitalize() in _KEPT_BY_HAZTRACE), value
    yield "Transfer", _transfer(sheet.transfer) if sheet.transfer else ""
    yield "Unresolved events", ", ".join(sheet.unresolved_events)
    yield "Approvals", "\n".join(f"{one.person}, {one.role}, {moment(one.time)}" for one in sheet.approvals) or "none"


def _transfer(transfer: Transfer) -> str:
    if transfer.complete:
        return f"to {transfer.to}: evaluated, and agreed by {', '.join(transfer.parties)}"
    evaluation = "evaluated" if transfer.evaluated else "not yet evaluated"
    return f"offered to {transfer.to}: {evaluation}; awaiting {', '.join(transfer.awaited)}"


def _remark(item: Item) -> str:
    return ", ".join(
        str(item.fields[name]) for name in ("precedence", "method", "date", "version") if name in item.fields
    )
