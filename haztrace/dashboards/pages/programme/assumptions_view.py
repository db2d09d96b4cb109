"""The assumptions with their states, and operation against their limits."""

from collections.abc import Sequence

from haztrace.analysis.programme.assumptions.states import CONFIRMED, STATES, VIOLATED
from haztrace.dashboards.pages import item_forms
from haztrace.dashboards.parts.forms import Form, Input, Values, action, buttons, filled, reason
from haztrace.dashboards.parts.markup import badge, id_link, id_links, lines, link, note, section, spaced, whole
from haztrace.dashboards.parts.picking import option
from haztrace.dashboards.parts.tables import table
from haztrace.dashboards.parts.words import sentence, worded
from haztrace.dashboards.visit import Visit
from haztrace.log import HazardLog
from haztrace.log.programme.assessment_views import AssessmentViews
from haztrace.queries.programme.assumptions.overview import AssumptionRow
from haztrace.queries.results import Receipt

TITLE = "Assumptions"
_HEADINGS = ("Assumption", "Supports", "State", "Evidence", "Owner", "Review by")
_TONES = {CONFIRMED: "good", "within": "good", VIOLATED: "bad", "exceeded": "bad"}


def show(visit: Visit) -> None:
    """Anyone who may edit can record a check."""
    rows = visit.ask(AssessmentViews(visit.log).assumptions)
    grid = link("the grid of assumptions", "worksheet", layout="Assumption")
    note(spaced("A violated assumption blocks service, and lapses approvals. Edit several at once in", grid + "."))
    if visit.may_edit:
        with buttons():
            if rows:
                action("Record a check", lambda: _check_form(visit, rows), icon="fact_check", primary=True)
            action("New assumption", lambda: item_forms.new_item(visit, "Assumption"), icon="add")
    table(_HEADINGS, rows, _cells, empty="The log has no assumption yet.", size=25)
    section("Operating limits")
    limits: list[Sequence[object]] = []
    for row in rows:
        assumption = whole(id_link(row.id))
        limits += [(assumption, str(one.limit), one.recorded, _badge(one.result)) for one in row.limits]
        limits += [(assumption, problem, "", _badge("not readable")) for problem in row.unreadable_limits]
    empty = "None is stated. Give an assumption an operating limit, such as '2 million train km a year'."
    table(["Assumption", "Limit", "Highest on record", "Result"], limits, lambda cells: cells, empty=empty)


def _cells(row: AssumptionRow) -> Sequence[object]:
    review = lines(whole(row.review_date), badge("Overdue", "bad") if row.is_overdue else "")
    return (
        spaced(id_link(row.id), row.title),
        id_links(row.supports),
        _badge(row.state),
        row.evidence,
        row.owner,
        review,
    )


def _badge(state: str) -> object:
    return whole(badge(sentence(state), _TONES.get(state, "warn")))


def _check_form(visit: Visit, rows: Sequence[AssumptionRow]) -> Form:
    def edit(log: HazardLog, values: Values) -> Receipt:
        fields = {name: values[name] for name in ("state", "evidence", "review_date", "highest_recorded")}
        return log.set(values["assumption"], filled(fields), why=values["why"])

    options = {row.id: option(row.id, row.title) for row in rows}
    inputs = [
        Input("assumption", "Assumption", "choice", options=options, required=True),
        Input("state", "State", "choice", options=worded(STATES), required=True, half=True),
        Input("review_date", "Next review by", "date", half=True),
        Input("evidence", "Evidence", "text"),
        Input("highest_recorded", "Highest recorded, if it has a limit", hint="36 trains a day; 150 km/h"),
        reason(),
    ]
    intro = "A box that you leave empty keeps its present value."
    return item_forms.edit_form(visit, "Record a check", inputs, edit, "The check is recorded.", "Record", intro)
