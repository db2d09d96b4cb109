"""The steps of a change, as buttons and forms."""

from collections.abc import Callable
from functools import partial

from markupsafe import Markup

from haztrace.analysis.changes.statuses import APPROVED, ASSESSED, IMPLEMENTED, PROPOSED, TO_BE_MADE
from haztrace.dashboards.parts.comparing import old_and_new
from haztrace.dashboards.parts.forms import Form, Input, Values, action, filled, reason
from haztrace.dashboards.parts.markup import bullets, fact_list, id_link, id_links, join, lines, link, spaced
from haztrace.dashboards.parts.messages import points
from haztrace.dashboards.parts.risk import ranks
from haztrace.dashboards.visit import Visit
from haztrace.graph_schema.areas.changes import JUDGEMENTS
from haztrace.graph_schema.phrases import field_label
from haztrace.graph_schema.values import parse_number
from haztrace.queries.changes.progress import ChangeDetails
from haztrace.workflow.permissions import APPROVERS

_YES_NO = {"no": "No", "yes": "Yes"}
_INTROS = {
    "Approve": "You approve these targets and edits, under your name.",
    "Implement": "Its edits are written to the log. "
    "The affected links become suspect, and their evidence becomes stale.",
    "Verify": "Its links must be reviewed, and its tests passed on the new configuration.",
    "Review its links": "You confirm that every suspect link of the changed items still holds.",
    "Reject": "A rejected change cannot be reopened.",
}


def step_buttons(visit: Visit, change: ChangeDetails) -> None:
    """Those that suit its status. The log refuses a step that this person may not take, and says why."""
    log, status, remark = visit.log, change.status, reason("Remark")
    if not visit.may_edit:
        return
    if status == ASSESSED and visit.holds(*APPROVERS):
        _offer(change, "Approve", partial(log.approve_change, based_on=visit.seen), remark)
    if status == APPROVED:
        _offer(change, "Implement", log.implement_change, Input("on", "Day of the work, if not today", "date"), remark)
    if status == IMPLEMENTED:
        _offer(change, "Verify", log.verify_change, remark)
        _offer(change, "Review its links", partial(log.review_change, based_on=visit.seen), remark, forward=False)
    if status in TO_BE_MADE:
        is_new = status == PROPOSED
        action("Assess" if is_new else "Assess again", lambda: _assessment(visit, change), primary=is_new)
        _offer(change, "Reject", log.reject_change, reason("Reason", required=True), forward=False)


def _offer(
    change: ChangeDetails, label: str, step: Callable[..., object], *inputs: Input, forward: bool = True
) -> None:
    def submit(values: Values) -> object:
        return step(change.id, **filled(values))

    intro = lines(
        _INTROS[label],
        _content(change) if label in ("Approve", "Implement") else "",
        link("See their old and new text", "suspects") if label == "Review its links" else "",
        points(change.outstanding) if label != "Reject" else "",
    )
    action(
        label,
        lambda: Form(f"{label}: {change.id}", inputs, submit, "The step is recorded.", label, intro),
        primary=forward,
    )


def _content(change: ChangeDetails) -> Markup:
    """What is approved or written. The tab that is open behind the form need not show it."""
    edits = (
        spaced(id_link(edit.item), f"{field_label(edit.field)}:", join(old_and_new(edit.old, edit.new), " \u2192 "))
        for edit in change.edits
    )
    return fact_list(
        ("Change", change.title),
        ("Targets", id_links(change.targets)),
        ("Files", ", ".join(change.files)),
        ("Edits", change.edits and bullets(edits)),
    )


def _assessment(visit: Visit, change: ChangeDetails) -> Form:
    known = visit.ask(visit.log.significance, change.id)
    earlier = change.assessment.judgements if change.assessment else {}
    severities = ranks(visit.matrix, "severity")

    def submit(values: Values) -> object:
        return visit.log.assess_change(
            change.id,
            {name: values[name] for name in JUDGEMENTS},
            significant=values["significant"] == "yes",
            why=values["why"],
            based_on=visit.seen,
            baseline=values["baseline"] or None,
            new_hazards=values["new hazards"] == "yes" if values["new hazards"] else None,
            exposure=parse_number(values["exposure"]) if values["exposure"] else None,
            costs={code: values[f"cost {code}"] for code in severities if values[f"cost {code}"]},
        )

    baselines = {baseline.name: baseline.name for baseline in visit.ask(visit.log.baselines)}
    inputs = [
        *(
            Input(
                name,
                field_label(name),
                "line",
                earlier.get(name, ""),
                required=True,
                note=" ".join(known.facts.get(name, ())),
            )
            for name in JUDGEMENTS
        ),
        Input("new hazards", "Does it bring a new hazard?", "choice", options=_YES_NO, half=True),
        Input("exposure", "Exposure afterwards, as a multiple", hint="1 if unchanged", half=True),
        Input("significant", "Is the change significant?", "choice", options=_YES_NO, required=True, half=True),
        Input("why", "Remark", half=True),
        Input(
            "baseline", "Baseline to compare the risk with", "choice", options=baselines, hint="The latest", more=True
        ),
        *(
            Input(f"cost {code}", f"Cost of one event: {name}", half=True, more=True)
            for code, name in severities.items()
        ),
    ]
    intro = (
        "Give your judgement on each criterion of CSM-RA article 4. The facts from the log are shown below each one."
    )
    return Form(f"Assess {change.id}", inputs, submit, "The assessment is recorded.", "Record", intro)
