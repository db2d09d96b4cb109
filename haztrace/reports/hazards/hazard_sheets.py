"""A page for each hazard, with all that the log holds about it."""

from collections.abc import Iterator, Sequence

from haztrace.analysis.subgraph import reach
from haztrace.graph_schema.matrices import RANK_FIELDS, Matrix
from haztrace.graph_schema.phrases import SAFETY_CRITICAL_MARK, moment
from haztrace.graph_schema.values import Value
from haztrace.queries.hazards.sheets import Sheet, Transfer
from haztrace.queries.results import Item
from haztrace.reports import marks
from haztrace.reports.document import Block, Cell, Facts, Mark, Section, Table, exact
from haztrace.reports.source import Source

Pair = tuple[str, Cell]

_WORKSHEET = "Hazard sheets"
_NOT_RECORDED = Mark("not recorded", "quiet")
_LABELS = {
    "co_assignees": "Co-assignees",
    "organisation": "Responsible organisation",
    "risk_justification": "Initial risk justification",
    "residual_justification": "Residual risk justification",
    "mtthe": "Least MTTHE, hours",
    "no_mitigation_reason": "Why it needs no mitigation",
}
_EXPECTED = frozenset(
    {"assignee", "organisation", "origin", "target", "residual_justification", "acceptance_principle"}
)
_SHOWN_OTHERWISE = ("opened", *RANK_FIELDS["initial"], *RANK_FIELDS["residual"])
_MITIGATIONS = ("Mitigation", "Against", "Precedence", "Requirements", "Tests", "Evidence")


def sheet_sections(source: Source, sheets: Sequence[Sheet]) -> list[Block]:
    return [
        Section(
            marks.titled(sheet.hazard),
            list(_blocks(source, sheet)),
            about=sheet.hazard.id,
            new_page=at > 0,
        )
        for at, sheet in enumerate(sheets)
    ]


def _blocks(source: Source, sheet: Sheet) -> Iterator[Block]:
    further = {name: value for name, value in sheet.hazard.fields.items() if name not in _SHOWN_OTHERWISE}
    yield Facts(list(_facts(source.survey.matrix, sheet, further)), worksheet=_WORKSHEET)
    yield Facts([(marks.label(name), exact(value)) for name, value in further.items()], "Further fields", _WORKSHEET)
    yield Table("Causes and consequences", ["Relation", "Item", "Evidence"], list(_relations(sheet)))
    controls = [_mitigation(source, sheet, control) for control in sheet.mitigations]
    yield Table("Mitigations", _MITIGATIONS, controls, "None of its own, or of its causes.")
    support = [
        [item.kind, marks.titled(item), marks.in_a_line(item.fields)] for item in (*sheet.assumptions, *sheet.documents)
    ]
    yield Table("Assumptions and documents", ["Kind", "Item", "Details"], support)
    steps = [[moment(step.time), step.title, step.reference, step.note] for step in sheet.steps]
    yield Table("Steps and comments", ["Date", "Step", "Reference", "Note"], steps)
    outstanding = [
        ("Needs review because", marks.bullets(sheet.hazard.needs_review)),
        ("Unresolved fault-tree events", ", ".join(sheet.unresolved_events)),
        ("Needed before closing", marks.bullets(sheet.missing)),
    ]
    yield Facts([pair for pair in outstanding if pair[1]], "Outstanding", _WORKSHEET)


def _facts(matrix: Matrix, sheet: Sheet, left: dict[str, Value]) -> Iterator[Pair]:
    """Takes from `left` the fields that have a place on the sheet."""
    hazard = sheet.hazard

    def fields(*names: str) -> Iterator[Pair]:
        for name in names:
            if name in left or name in _EXPECTED:
                label = _threshold(matrix) if name == "threshold" else _LABELS.get(name, marks.label(name))
                yield label, exact(left.pop(name, None)) or _NOT_RECORDED

    yield "Title", hazard.title or _NOT_RECORDED
    yield "Safety Critical Item", _criticality(hazard)
    yield "Status", marks.status(hazard)
    yield "Evidence", marks.judged(hazard.verdict)
    yield from fields("description", "effect", "scenario", "target")
    yield "Arises in", "; ".join(map(marks.titled, (*sheet.functions, *sheet.systems))) or _NOT_RECORDED
    yield "Opened", sheet.opened
    yield from fields("project", "origin", "source_document")
    if sheet.identifications:
        yield "Identified in", "\n".join(map(marks.titled, sheet.identifications))
    yield from fields("organisation", "owner", "assignee")
    if "assignee" in hazard.fields:
        yield "Accepted by the assignee", "yes" if sheet.accepted else "not yet"
    yield from fields("co_assignees")
    if sheet.transfer:
        yield "Transfer", _transfer(sheet.transfer)
    yield "Initial risk", _risk(matrix, hazard, "initial")
    yield from fields("risk_justification")
    yield "Residual risk", _risk(matrix, hazard, "residual")
    yield from fields("residual_justification")
    yield from list(fields("threshold", "mtthe", "risk_threshold")) or [(_threshold(matrix), _NOT_RECORDED)]
    yield from fields("acceptance_principle", "acceptance_reference", "acceptance_criterion", "no_mitigation_reason")
    approvals = (f"{step.person}, as {step.role}, on {step.time[:10]}" for step in sheet.approvals)
    yield "Approvals in force", "\n".join(approvals) or "none"


def _threshold(matrix: Matrix) -> str:
    return f"Threshold, per {matrix.unit}"


def _criticality(hazard: Item) -> Cell:
    if hazard.safety_critical:
        return marks.strong(f"yes ({SAFETY_CRITICAL_MARK})")
    return "no" if marks.has_severity(hazard) else Mark("not known: it has no severity", "warn")


def _risk(matrix: Matrix, hazard: Item, stage: str) -> Cell:
    severity, frequency = (exact(hazard.fields.get(name)) for name in RANK_FIELDS[stage])
    risk = matrix.risk(severity, frequency)
    ranks = [
        f"{scale} {rank.code} {rank.name}"
        for scale, code in (("severity", severity), ("frequency", frequency))
        for rank in matrix.scale(scale)
        if rank.code == code
    ]
    return marks.risk(matrix, risk, f"{risk or 'not assessed'}: {', '.join(ranks)}" if ranks else None)


def _transfer(transfer: Transfer) -> Cell:
    if transfer.complete:
        return f"To {transfer.to}, evaluated and agreed"
    awaited = [f"{transfer.to}'s evaluation"] * (not transfer.evaluated)
    awaited += [f"the agreement of {party}" for party in transfer.awaited]
    return Mark(f"Offered to {transfer.to}. Awaits {', '.join(awaited)}.", "warn")


def _relations(sheet: Sheet) -> Iterator[list[Cell]]:
    for item in sheet.causes:
        yield ["Sub-hazard" if item.kind == "Hazard" else "Cause", marks.titled(item), marks.judged(item.verdict)]
    for item in sheet.consequences:
        yield ["Leads to hazard" if item.kind == "Hazard" else "Leads to accident", marks.titled(item), None]


def _mitigation(source: Source, sheet: Sheet, control: Item) -> list[Cell]:
    graph = source.survey.graph
    below = reach([control.id], lambda item: graph.starts(item, ("IMPLEMENTS", "REFINES", "VERIFIES"))) - {control.id}
    own = {sheet.hazard.id, *(cause.id for cause in sheet.causes if cause.kind == "Cause")}
    return [
        "\n".join(filter(None, [marks.titled(control), exact(control.fields.get("description"))])),
        marks.listed(own.intersection(graph.ends(control.id, ("MITIGATES",)))),
        exact(control.fields.get("precedence")),
        *(marks.listed(item for item in below if graph.nodes[item].kind == kind) for kind in ("Requirement", "Test")),
        marks.judged(control.verdict),
    ]
