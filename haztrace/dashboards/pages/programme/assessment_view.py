"""Independent assessment: the opinions, and the findings with their responses."""

from collections.abc import Sequence

from haztrace.analysis.hazards.people import ASSESSOR
from haztrace.analysis.programme.assessment.findings import CATEGORIES, KIND, AssessorFinding
from haztrace.analysis.programme.assessment.opinions import ADVERSE, FAVOURABLE, SignedOpinion
from haztrace.dashboards.parts.forms import Form, Input, Values, action, buttons, filled, reason
from haztrace.dashboards.parts.markup import badge, faint, id_link, id_links, lines, link, note, section, spaced, whole
from haztrace.dashboards.parts.messages import page_text
from haztrace.dashboards.parts.picking import new_id, option, some_items
from haztrace.dashboards.parts.tables import table
from haztrace.dashboards.parts.words import sentence, worded
from haztrace.dashboards.visit import Visit
from haztrace.errors import InputError
from haztrace.log.programme.assessment_views import AssessmentViews
from haztrace.queries.programme.assessment.overview import HazardOpinion

TITLE = "Assessment"
_ASSESSMENTS = ("Assessment", "Assessor", "Baseline", "Date", "Opinion", "Hazards #")
_FINDINGS = ("Finding", "Category", "Concerns", "Response", "Owner", "Due", "Status")


def show(visit: Visit) -> None:
    """An assessor signs and closes here, and the team responds."""
    hazards, assessments, findings = visit.ask(AssessmentViews(visit.log).assessment)
    is_assessor = visit.holds(ASSESSOR)
    still_open = [finding for finding in findings if finding.is_open and not finding.node.retired]
    note(spaced("Only an assessor signs opinions and closes findings. Name one under", link("People", "people") + "."))
    with buttons():
        if is_assessor:
            action("Sign an opinion", lambda: _opinion_form(visit), icon="verified", primary=True)
        if is_assessor or visit.may_edit:
            action("New finding", lambda: _finding_form(visit), icon="add")
        if still_open and visit.may_edit:
            action("Respond to a finding", lambda: _response_form(visit, still_open), icon="reply")
        if still_open and is_assessor:
            action("Close a finding", lambda: _closing_form(visit, still_open), icon="check")
    table(_ASSESSMENTS, assessments, _assessment_cells, empty="No opinion is signed yet.", size=5)
    section("Findings")
    table(_FINDINGS, findings, _finding_cells, empty="There is none.", size=15)
    section("Opinions by hazard")
    table(["Hazard", "SIL #", "Opinion", "Details"], hazards, _hazard_cells, empty="No hazard is of SIL 3 or 4.")


def _assessment_cells(signed: SignedOpinion) -> Sequence[object]:
    doubt = badge("Not independent", "bad") if signed.not_independent else ""
    opinion = badge(sentence(signed.opinion), "good" if signed.opinion == FAVOURABLE else "bad")
    return (
        whole(id_link(signed.id)),
        lines(signed.assessor, spaced(faint(signed.organisation), doubt)),
        signed.baseline,
        whole(signed.date),
        lines(opinion, signed.conditions and f"Conditions: {signed.conditions}"),
        f"{len(signed.hazards):,}",
    )


def _finding_cells(finding: AssessorFinding) -> Sequence[object]:
    fields = finding.node.fields
    status = badge(sentence(finding.status), "bad" if finding.is_major else "warn")
    if finding.last_closing and not finding.is_open:
        status = lines(badge("Closed", "good"), faint(f"by {finding.last_closing.person}"))
    return (
        spaced(id_link(finding.id), finding.title, faint("(retired)") if finding.node.retired else ""),
        sentence(finding.category_in_words),
        id_links((*finding.items, *finding.former_items)),
        finding.response,
        fields.get("owner"),
        whole(fields.get("due", "")),
        status,
    )


def _hazard_cells(row: HazardOpinion) -> Sequence[object]:
    state = badge(sentence(row.state), "good" if row.state == "current" else "bad")
    details = lines(str(row.opinion), faint(page_text(row.opinion.reason or ""))) if row.opinion else ""
    return spaced(id_link(row.hazard), row.title), "" if row.sil is None else str(row.sil), whole(state), details


def _opinion_form(visit: Visit) -> Form:
    def submit(values: Values) -> object:
        details = {name: values[name] for name in ("opinion", "conditions", "date", "reference")}
        return visit.log.assess(values["baseline"], *values["scope"], **details)

    baselines = {one.name: one.name for one in visit.ask(visit.log.baselines)[::-1]}
    inputs = [
        Input("baseline", "Baseline that you assessed", "choice", options=baselines, required=True),
        some_items(visit, "scope", "Scope, if not the whole log", "System", "Function", "Hazard"),
        Input("opinion", "Opinion", "choice", options=worded((FAVOURABLE, ADVERSE)), required=True),
        Input("conditions", "Conditions", "text"),
        Input("date", "Date, if not today", "date", half=True),
        Input("reference", "Reference of your report", half=True),
    ]
    intro = "A signed opinion cannot be changed. It lapses for a hazard when something beneath that hazard changes."
    if not baselines:
        intro = "There is no baseline to assess yet. Ask an engineer to name one."
    return Form("Sign an opinion", inputs, submit, "Your opinion is signed.", "Sign", intro)


def _finding_form(visit: Visit) -> Form:
    def submit(values: Values) -> object:
        fields = {name: values[name] for name in ("title", "category", "owner", "due")}
        unknown = sorted(set(values["concerns"]) - visit.items(values["concerns"]).keys())
        if unknown:
            raise InputError(f"There is no item {', '.join(unknown)}. Choose the items concerned from the list.")
        receipt = visit.log.add(KIND, values["id"], filled(fields))
        for item in values["concerns"]:
            visit.log.link(values["id"], "CONCERNS", item)
        return receipt

    inputs = [
        new_id(visit, "id", "Id", KIND, half=True),
        Input("category", "Category", "choice", options=worded(CATEGORIES.spellings), required=True, half=True),
        Input("title", "What is wrong", "text", required=True),
        some_items(visit, "concerns", "Items concerned"),
        Input("owner", "Owner", half=True),
        Input("due", "Due date", "date", half=True),
    ]
    return Form("New finding", inputs, submit, "The finding is entered.")


def _response_form(visit: Visit, findings: Sequence[AssessorFinding]) -> Form:
    def submit(values: Values) -> object:
        return visit.log.set(values["finding"], {"response": values["response"]})

    responses = {finding.id: finding.response for finding in findings}
    response = Input("response", "Response", "text", lambda values: responses.get(values["finding"], ""), required=True)
    return Form("Respond to a finding", [_choice(findings), response], submit, "The response is recorded.")


def _closing_form(visit: Visit, findings: Sequence[AssessorFinding]) -> Form:
    def submit(values: Values) -> object:
        return visit.log.close(values["finding"], why=values["why"])

    intro = "You accept the response that this page shows. If it changes later, the finding opens again."
    return Form("Close a finding", [_choice(findings), reason()], submit, "The finding is closed.", "Close it", intro)


def _choice(findings: Sequence[AssessorFinding]) -> Input:
    options = {finding.id: option(finding.id, finding.title) for finding in findings}
    return Input("finding", "Finding", "choice", options=options, required=True)
