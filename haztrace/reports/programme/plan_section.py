"""Whether the Product Safety Plan is whole, and whether the railway has approved it."""

from haztrace.queries.programme.plan import plan_state
from haztrace.reports.document import Block, Cell, Mark, Paragraph, Section, Table
from haztrace.reports.source import Source


def sections(source: Source) -> list[Section]:
    """Nothing for a log that neither requires the plan nor has a revision of it."""
    if "psp" not in source.log.adopted and not source.log.of_kind("PlanRevision"):
        return []
    pointer = Paragraph("The report psp shows what supports each of the twenty parts.", "quiet")
    return [Section("Product Safety Plan", [*plan_summary(source), pointer])]


def plan_summary(source: Source) -> list[Block]:
    """The missing parts, and the revisions with their approvals."""
    blocks: list[Block] = []
    plan = plan_state(source.log)
    missing = [str(number) for number in plan.missing]
    if missing:
        blocks.append(Paragraph(f"Missing: {'part' if len(missing) == 1 else 'parts'} {', '.join(missing)}.", "bad"))
    rows: list[list[Cell]] = []
    for one in plan.revisions:
        state = Mark(one.state, "good" if one.is_current else "warn")
        step = one.approval
        approved = [step.party, step.reference, f"{step.time[:10]}, {step.person}"] if step else ["", "", ""]
        rows.append([source.named(one.item), state, *approved])
    columns = ["Revision", "State", "Approved by", "Reference", "Recorded"]
    return [*blocks, Table("Revisions", columns, rows, "No revision of the plan is on record.")]
