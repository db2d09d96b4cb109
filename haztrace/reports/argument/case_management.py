"""The parts of a safety case on how quality and safety were managed."""

from haztrace.analysis.hazards.people import ANYONE, APPROVERS, identity
from haztrace.analysis.programme.requirements import REQUIREMENTS
from haztrace.graph_schema.phrases import counted, listing
from haztrace.queries.changes.progress import list_changes
from haztrace.queries.hazards.baselines import baselines
from haztrace.queries.hazards.people import people
from haztrace.queries.hazards.readiness import gaps_by_requirement
from haztrace.queries.programme.assessment.overview import assessment_overview
from haztrace.reports import marks
from haztrace.reports.argument.case import Case, Part, without_empty_columns
from haztrace.reports.document import Block, Cell, Mark, Paragraph, Table, exact
from haztrace.reports.programme.decisions import decisions_table

_BEYOND_THE_LOG = "The log shows how its baselines and changes are controlled. It holds no quality management system."


def quality_management(case: Case) -> Part:
    """Baselines and the control of changes."""
    source = case.source
    named: list[list[Cell]] = [[one.name, one.time[:10], one.who, one.why] for one in baselines(source.transaction)]
    changes: list[list[Cell]] = []
    for change in list_changes(source.transaction):
        if case.covers(change.id):
            targets = marks.listed(map(source.marked, change.targets))
            changes.append([source.named(change.id), change.change_type, targets, change.status])
    blocks: list[Block] = [
        Paragraph(_BEYOND_THE_LOG, "quiet"),
        Table("Baselines", ["Baseline", "Date", "Made by", "Reason"], named),
        Table("Changes", ["Change", "Type", "Changes", "Status"], changes, "No change is on record."),
    ]
    return Part(blocks, [] if named else ["a baseline"], needs_a_document=True)


def safety_management(case: Case) -> Part:
    """The people, how hazards were found, and the requirements of the safety programme."""
    source = case.source
    everyone = [one for one in people(source.transaction) if identity(one.name) != ANYONE]
    roles: list[list[Cell]] = [[one.name, ", ".join(one.roles), one.organisation] for one in everyone]
    sessions: list[list[Cell]] = []
    for node in case.of_kind("Identification"):
        found = marks.listed(map(source.marked, case.log.graph.ends(node.id, ("IDENTIFIED",))))
        sessions.append([source.named(node.id), *(exact(node.fields.get(name)) for name in ("method", "date")), found])
    blocks: list[Block] = [
        without_empty_columns(Table("People and roles", ["Name", "Roles", "Organisation"], roles)),
        Table("Hazard identification", ["Record", "Method", "Date", "Found"], sessions),
        _requirements(case),
        decisions_table(source),
    ]
    part = Part(blocks, needs_a_document=True)
    for role in APPROVERS:
        if not any(role in one.roles for one in everyone):
            part.missing.append(f"a named {role.replace('_', ' ')}")
    if not sessions:
        part.missing.append("a record of how the hazards were identified")
    hazards, assessments, _ = assessment_overview(case.log)
    unassessed = [row.hazard for row in hazards if row.hazard in case.hazard_claims and row.state != "current"]
    if unassessed:
        part.missing.append(f"a current, favourable and independent opinion on {listing(unassessed)}")
    if not assessments:
        blocks.append(Paragraph("No independent assessment is on record.", "warn"))
    return part


def _requirements(case: Case) -> Table:
    gaps = gaps_by_requirement(case.readiness)
    rows: list[list[Cell]] = []
    for requirement in REQUIREMENTS:
        result = Mark("no gap", "good")
        if requirement.name in case.readiness.not_required:
            result = Mark("not applied", "warn")
        elif gaps[requirement.name]:
            result = Mark(counted(len(gaps[requirement.name]), "gap"), "bad")
        rows.append([marks.strong(requirement.title), requirement.summary, result])
    return Table("Requirements of the safety programme", ["Requirement", "What it asks", "Result"], rows)
