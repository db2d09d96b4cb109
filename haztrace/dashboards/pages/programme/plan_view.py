"""The Product Safety Plan: its revisions, the railway's approval, and the parts that are missing."""

from collections.abc import Sequence

from haztrace.analysis.hazards.people import APPROVERS
from haztrace.analysis.programme.plan_parts import parts
from haztrace.dashboards.pages import item_forms
from haztrace.dashboards.pages.hazards.sheet_steps import agreement_form
from haztrace.dashboards.parts.forms import action, buttons
from haztrace.dashboards.parts.markup import badge, faint, id_link, lines, link, note, section, spaced
from haztrace.dashboards.parts.tables import table
from haztrace.dashboards.parts.words import sentence
from haztrace.dashboards.visit import Visit
from haztrace.log.programme.views import PlanViews
from haztrace.queries.programme.plan import RevisionRow

TITLE = "Plan"


def show(visit: Visit) -> None:
    """The newest revision can be approved from here."""
    plan = visit.ask(PlanViews(visit.log).plan)
    note("The railway approves a revision of the Product Safety Plan. After a change, it must approve a new one.")
    with buttons():
        if visit.may_edit:
            action("New revision", lambda: item_forms.new_item(visit, "PlanRevision"), icon="add")
        if plan.revisions and not plan.revisions[0].approval and visit.holds(*APPROVERS, or_alone=True):
            newest = plan.revisions[0].item
            action("Record agreement", lambda: agreement_form(visit, visit.items([newest])[newest]), primary=True)
    table(["Revision", "State", "Approved by"], plan.revisions, _revision_cells, empty="There is no revision yet.")
    section("Missing parts")
    if plan.missing:
        documents = link("the grid of documents", "worksheet", layout="Document")
        note(spaced("Enter a document for each in", documents + ",", "with the number of its part."))
    table(["Part", "Subject"], plan.missing, _part_cells, empty="Each of the twenty parts has some support.")


def _revision_cells(row: RevisionRow) -> Sequence[object]:
    step = row.approval
    approved = lines(f"{step.party}, {step.reference}", faint(f"Recorded on {step.time[:10]}")) if step else ""
    state = badge(sentence(row.state), "good" if row.is_current else "warn")
    return spaced(id_link(row.item), row.title), state, approved


def _part_cells(number: int) -> Sequence[object]:
    return str(number), parts()[number].title
