"""The assessors' opinions and findings."""

from haztrace.analysis.programme.assessment.findings import AssessorFinding
from haztrace.analysis.programme.assessment.opinions import SignedOpinion
from haztrace.queries.programme.assessment.overview import HazardOpinion, assessment_overview
from haztrace.reports import marks
from haztrace.reports.document import Cell, Mark, Section, Table, exact
from haztrace.reports.plain_words import plain
from haztrace.reports.source import Source

_ASSESSMENTS = ("Assessment", "Assessor", "Independent", "Baseline", "Scope", "Date", "Opinion", "Conditions")
_HAZARDS = ("Hazard", "SIL", "Opinion", "Assessment", "Remark")
_FINDINGS = ("Finding", "Category", "Concerns", "Response", "Owner", "Due", "Status")


def sections(source: Source) -> list[Section]:
    """Nothing for a log that neither requires an assessment nor holds any of it."""
    hazards, assessments, findings = assessment_overview(source.log)
    if not (assessments or findings or "independent-assessment" in source.log.adopted):
        return []
    tables = [
        Table("Assessments", _ASSESSMENTS, [_assessment(source, one) for one in assessments], "None is signed."),
        Table("Opinions by hazard", _HAZARDS, [_hazard(source, row) for row in hazards], "No hazard is of SIL 3 or 4."),
        Table("Findings of assessors", _FINDINGS, [_finding(source, one) for one in findings], "None."),
    ]
    return [Section("Independent assessment", [Section(table.title, [table]) for table in tables], wide=True)]


def _assessment(source: Source, signed: SignedOpinion) -> list[Cell]:
    fields = source.log.graph.nodes[signed.id].fields
    return [
        f"{signed.id}\n{exact(fields.get('reference'))}".strip(),
        f"{signed.assessor}, {signed.organisation}",
        Mark(f"no: {signed.not_independent}", "bad") if signed.not_independent else "yes",
        signed.baseline,
        exact(fields.get("scope")),
        signed.date,
        Mark(signed.opinion, "bad") if signed.opinion == "adverse" else signed.opinion,
        signed.conditions,
    ]


def _hazard(source: Source, row: HazardOpinion) -> list[Cell]:
    state = Mark(row.state, "good" if row.state == "current" else "bad")
    details = [row.opinion.assessment, plain(row.opinion.reason or "")] if row.opinion else ["", ""]
    return [source.named(row.hazard), row.sil, state, *details]


def _finding(source: Source, finding: AssessorFinding) -> list[Cell]:
    fields = finding.node.fields
    status = Mark(finding.status, "bad" if finding.is_major else "warn")
    if finding.last_closing and not finding.is_open:
        status = Mark(f"closed by {finding.last_closing.person} on {finding.last_closing.time[:10]}", "good")
    return [
        f"{marks.with_title(finding.id, finding.title)}\n{exact(fields.get('description'))}".strip(),
        finding.category_in_words,
        marks.listed(map(source.marked, (*finding.items, *finding.former_items))),
        finding.response,
        exact(fields.get("owner")),
        exact(fields.get("due")),
        status,
    ]
