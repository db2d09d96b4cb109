"""The layout of the hazard sheet: its sections, their order and their labels.

The command line, the page and the report all draw this, each in its own style.
"""

from collections.abc import Callable, Mapping, Sequence

from haztrace.graph_schema.matrices import RANK_FIELDS, Matrix
from haztrace.graph_schema.phrases import SAFETY_CRITICAL_MARK, field_label, moment
from haztrace.queries.hazards.opinions import Opinion
from haztrace.queries.hazards.sheets import Sheet, Transfer
from haztrace.queries.results import Item
from haztrace.reports import marks
from haztrace.reports.document import Mark, exact
from haztrace.reports.hazards.sheet_parts import Fields, Layout, Line, Listing, Points, Risk, Row, Value, Verdict

# Tells for a mitigation what it acts against, its requirements and its tests.
MitigationTrace = Callable[[Item], tuple[str, str, str]]

NOT_RECORDED = Mark("not recorded", "quiet")
# An assessor looks for these, so the sheet says when one is missing.
_EXPECTED = ("assignee", "organisation", "origin", "target", "residual_justification", "acceptance_principle")
_SHOWN_OTHERWISE = ("opened", *RANK_FIELDS["initial"], *RANK_FIELDS["residual"])
_RULES_SHOWN_OTHERWISE = ("approval-lapsed", "terminal-events-unresolved")


def sheet_layout(sheet: Sheet, matrix: Matrix, trace: MitigationTrace | None = None) -> Layout:
    """`trace` adds three columns to the mitigations, for a reader who cannot follow their links."""
    unplaced = {name: exact(value) for name, value in sheet.hazard.fields.items() if name not in _SHOWN_OTHERWISE}
    summary = _summary(sheet.hazard)
    details = _details(sheet, matrix, unplaced)
    closing = [_approval(sheet), _outstanding(sheet)]
    content: list[Fields | Listing] = [
        details,
        _further_fields(unplaced, [summary, details, *closing]),
        _causes_and_consequences(sheet),
        _mitigations(sheet, trace),
        _support(sheet),
    ]
    return Layout(summary, content, closing, _steps(sheet))


def _summary(hazard: Item) -> Fields:
    critical: Value = "no"
    if hazard.safety_critical:
        critical = Mark(f"yes ({SAFETY_CRITICAL_MARK})", "strong")
    elif not marks.has_severity(hazard):
        critical = Mark("not known: it has no severity", "warn")
    rows: list[Row] = [
        ("Title", hazard.title or NOT_RECORDED),
        ("Safety Critical Item", critical),
        ("Status", "retired" if hazard.retired else marks.status(hazard)),
        ("Evidence", Verdict(hazard.verdict)),
    ]
    return Fields("", rows)


def _details(sheet: Sheet, matrix: Matrix, unplaced: dict[str, str]) -> Fields:
    """Removes from `unplaced` each field that it shows."""
    hazard = sheet.hazard
    threshold_label = f"Threshold, per {matrix.unit}"

    def place(*names: str) -> list[Row]:
        placed: list[Row] = []
        for name in names:
            if name in unplaced or name in _EXPECTED:
                label = threshold_label if name == "threshold" else field_label(name)
                placed.append((label, unplaced.pop(name, "") or NOT_RECORDED))
        return placed

    rows = place("description", "effect", "scenario", "target")
    rows.append(("Arises in", [*sheet.functions, *sheet.systems] or NOT_RECORDED))
    rows.append(("Initial risk", _risk(matrix, hazard, "initial")))
    rows += place("risk_justification")
    rows.append(("Residual risk", _risk(matrix, hazard, "residual")))
    rows += place("residual_justification")
    rows += place("threshold", "mtthe", "risk_threshold") or [(threshold_label, NOT_RECORDED)]
    rows += place("acceptance_principle", "acceptance_reference", "acceptance_criterion", "no_mitigation_reason")
    rows.append(("Opened", sheet.opened))
    rows += place("project", "origin", "source_document")
    if sheet.identifications:
        rows.append(("Identified in", list(sheet.identifications)))
    rows += place("organisation", "owner", "assignee")
    if "assignee" in hazard.fields:
        rows.append(("Accepted by the assignee", "yes" if sheet.accepted else "not yet"))
    rows += place("co_assignees")
    return Fields("", rows)


def _risk(matrix: Matrix, hazard: Item, stage: str) -> Risk:
    severity, frequency = (exact(hazard.fields.get(name)) for name in RANK_FIELDS[stage])
    ranks = []
    for scale, code in (("severity", severity), ("frequency", frequency)):
        ranks += [f"{scale} {rank.code} {rank.name}" for rank in matrix.scale(scale) if rank.code == code]
    return Risk(matrix.risk(severity, frequency), ", ".join(ranks))


def _further_fields(fields: Mapping[str, str], others: Sequence[Fields]) -> Fields:
    """A user's own field must not be mistaken for a row that haztrace works out, such as Evidence."""
    reserved = {"transfer", "approvals", "not recorded"}
    for section in others:
        reserved.update(label.casefold() for label, _ in section.rows)
    rows: list[Row] = []
    for name, value in fields.items():
        label = field_label(name)
        if label.casefold() in reserved:
            label += " (as entered)"
        rows.append((label, value))
    return Fields("Further fields", rows)


def _causes_and_consequences(sheet: Sheet) -> Listing:
    rows: list[list[Value]] = []
    for item in sheet.causes:
        rows.append(["Sub-hazard" if item.kind == "Hazard" else "Cause", item, Verdict(item.verdict)])
    for item in sheet.consequences:
        rows.append(["Leads to hazard" if item.kind == "Hazard" else "Leads to accident", item, ""])
    return Listing("Causes and consequences", ["Relation", "Item", "Evidence"], rows)


def _mitigations(sheet: Sheet, trace: MitigationTrace | None) -> Listing:
    columns = ["Mitigation", "Precedence", "Evidence"]
    if trace:
        columns = ["Mitigation", "Against", "Precedence", "Requirements", "Tests", "Evidence"]
    rows = []
    for mitigation in sheet.mitigations:
        cells: dict[str, Value] = {
            "Mitigation": [mitigation, exact(mitigation.fields.get("description"))],
            "Precedence": exact(mitigation.fields.get("precedence")),
            "Evidence": Verdict(mitigation.verdict),
        }
        if trace:
            cells["Against"], cells["Requirements"], cells["Tests"] = trace(mitigation)
        rows.append([cells[column] for column in columns])
    if_empty = "Neither the hazard nor any of its causes has a mitigation."
    if any(cause.kind == "Hazard" for cause in sheet.causes):
        if_empty = "The hazard has no mitigation of its own. Each sub-hazard lists its mitigations on its own sheet."
    return Listing("Mitigations", columns, rows, if_empty)


def _support(sheet: Sheet) -> Listing:
    rows: list[list[Value]] = []
    for item in (*sheet.assumptions, *sheet.documents):
        rows.append([item.kind, item, marks.in_a_line(item.fields)])
    return Listing("Assumptions and documents", ["Kind", "Item", "Details"], rows)


def _approval(sheet: Sheet) -> Fields:
    rows: list[Row] = []
    if sheet.transfer:
        rows.append(("Transfer", _transfer(sheet.transfer)))
    approvals: list[Line] = [f"{step.person}, as {step.role}, on {step.time[:10]}" for step in sheet.approvals]
    rows.append(("Approvals in force", approvals or "none"))
    if sheet.opinion:
        rows.append(("Assessor's opinion", _opinion(sheet.opinion)))
        if sheet.opinion.conditions:
            rows.append(("Assessor's conditions", sheet.opinion.conditions))
    return Fields("Approval", rows)


def _opinion(opinion: Opinion) -> Value:
    if opinion.state == "current":
        return str(opinion)
    if opinion.state == "adverse":
        return Mark(str(opinion), "bad")
    return Mark(f"{opinion.state.capitalize()}. {opinion}", "warn")


def _transfer(transfer: Transfer) -> Value:
    if transfer.complete:
        return f"To {transfer.to}: evaluated, and agreed by {', '.join(transfer.parties)}"
    awaited = [] if transfer.evaluated else [f"the evaluation by {transfer.to}"]
    awaited += [f"the agreement of {party}" for party in transfer.awaited]
    return Mark(f"Offered to {transfer.to}. Waiting for {', '.join(awaited)}.", "warn")


def _outstanding(sheet: Sheet) -> Fields:
    rows: list[Row] = []
    if sheet.hazard.needs_review:
        rows.append(("Needs review because", Points(sheet.hazard.needs_review)))
    if sheet.unresolved_events:
        rows.append(("Unresolved fault-tree events", ", ".join(sheet.unresolved_events)))
    if sheet.missing:
        rows.append(("Needed before closing", Points(sheet.missing)))
    elif sheet.hazard.status != "closed" and not sheet.hazard.retired:
        rows.append(("Needed before closing", "nothing"))
    others = [one for one in sheet.outstanding if not one.blocks_closing and one.rule not in _RULES_SHOWN_OTHERWISE]
    blockers = [one.message for one in others if one.blocks_service]
    if blockers:
        rows.append(("Needed before service", Points(blockers)))
    advice = [one.message for one in others if not one.blocks_service]
    if advice:
        rows.append(("Advice", Points(advice)))
    return Fields("Outstanding", rows)


def _steps(sheet: Sheet) -> Listing:
    rows: list[list[Value]] = []
    for step in sheet.steps:
        title = step.title if step.person in step.title else f"{step.title} ({step.person})"
        rows.append([moment(step.time), title, step.reference, step.note])
    return Listing("Steps and comments", ["Date (UTC)", "Step", "Reference", "Note"], rows)
