"""Each training requirement, with its approval and the people who need it."""

from collections.abc import Sequence

from haztrace.analysis.hazards.people import APPROVERS
from haztrace.dashboards.pages.hazards.sheet_steps import agreement_form
from haztrace.dashboards.parts import controls
from haztrace.dashboards.parts.forms import action, buttons
from haztrace.dashboards.parts.markup import faint, id_link, id_links, lines, link, note, section, spaced, whole
from haztrace.dashboards.parts.picking import option
from haztrace.dashboards.parts.report_blocks import cell
from haztrace.dashboards.parts.tables import table
from haztrace.dashboards.parts.words import sentence
from haztrace.dashboards.visit import Visit
from haztrace.queries.programme.training.status import TraineeStatus, TrainingStatus
from haztrace.reports.programme.training_words import approval_mark, lacking_mark, repetition, state_mark

TITLE = "Training"
_HEADINGS = ("Training", "Audience", "Trains for", "Approval", "Trained #", "Supervised #", "Lacking", "Next expiry")


def show(visit: Visit) -> None:
    """People are named only for a training that is chosen."""
    note(
        spaced(
            "Type or paste into the grids of",
            link("training requirements", "worksheet", layout="TrainingRequirement") + ",",
            link("trainees", "worksheet", layout="Trainee"),
            "and",
            link("training records", "worksheet", layout="TrainingRecord") + ".",
        )
    )
    trainings = {one.id: one for one in visit.log.training(names=True)}
    table(_HEADINGS, list(trainings.values()), _training_cells, empty="There is no training requirement yet.")
    if not trainings:
        return
    section("People and approval")
    with buttons():
        options = {item: option(item, one.title) for item, one in trainings.items()}
        chosen = controls.filter_by("Training", "training", options, unset="Choose one")
        if chosen and not trainings[chosen].approval and visit.holds(*APPROVERS, or_alone=True):
            action("Record agreement", lambda: agreement_form(visit, visit.items([chosen])[chosen]), primary=True)
    if chosen:
        headings = ["Name", "Staff number", "Audience", "State", "Valid until"]
        table(headings, trainings[chosen].people, _person_cells, empty="Nobody is recorded in its audience.")


def _training_cells(one: TrainingStatus) -> Sequence[object]:
    about = " \u00b7 ".join(filter(None, (one.activity, repetition(one))))
    return (
        lines(spaced(id_link(one.id), one.title), faint(sentence(about))),
        lines(*map(sentence, one.audiences)),
        id_links(one.trains_for),
        cell(approval_mark(one)),
        f"{one.trained:,}",
        f"{one.supervised:,}",
        cell(lacking_mark(one)),
        whole(one.next_expiry or ""),
    )


def _person_cells(one: TraineeStatus) -> Sequence[object]:
    return one.name, one.staff_number, sentence("; ".join(one.audiences)), cell(state_mark(one.state)), one.valid_until
