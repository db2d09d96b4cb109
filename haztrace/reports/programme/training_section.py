"""Training, and the answers to the nine criteria of human factors."""

from collections.abc import Sequence

from haztrace.graph_schema.areas.programme.human_factors import CRITERIA
from haztrace.queries.programme.training.status import (
    InterfaceStatus,
    TrainingStatus,
    interface_status,
    training_status,
)
from haztrace.reports import marks
from haztrace.reports.document import Block, Cell, Mark, Paragraph, Section, Table
from haztrace.reports.programme.training_words import approval_mark, lacking_mark, outcome_mark, repetition, state_mark
from haztrace.reports.source import Source


def sections(source: Source) -> list[Section]:
    """People are counted, and named only on request."""
    found = []
    trainings = training_status(source.log, source.names)
    if trainings:
        blocks: list[Block] = [_requirements(source, trainings), _audiences(trainings)]
        if source.names:
            blocks.append(_people(trainings))
        else:
            blocks.append(Paragraph("People are counted here, and not named.", "quiet"))
        found.append(Section("Training", blocks, wide=True))
    interfaces = interface_status(source.log)
    if interfaces:
        found.append(Section("The nine criteria of human factors", [_criteria(interfaces)], wide=True))
    return found


def _requirements(source: Source, trainings: Sequence[TrainingStatus]) -> Table:
    rows: list[list[Cell]] = []
    for one in trainings:
        taught = "\n".join(map(source.named, one.trains_for))
        audiences = "\n".join(one.audiences)
        rows.append([source.named(one.id), audiences, one.activity, repetition(one), taught, approval_mark(one)])
    columns = ["Training", "Audience", "Activity", "Initial or continuing", "Trains for", "The railway's approval"]
    return Table("Training requirements", columns, rows)


def _audiences(trainings: Sequence[TrainingStatus]) -> Table:
    rows: list[list[Cell]] = []
    for one in trainings:
        rows.append([marks.strong(one.id), one.trained, one.supervised, lacking_mark(one), one.next_expiry])
    return Table("People trained", ["Training", "Trained", "Under supervision", "Lacking", "Next expiry"], rows)


def _people(trainings: Sequence[TrainingStatus]) -> Table:
    rows: list[list[Cell]] = []
    for training in trainings:
        for one in training.people:
            audiences = "; ".join(one.audiences)
            rows.append([training.id, one.name, one.staff_number, audiences, state_mark(one.state), one.valid_until])
    columns = ["Training", "Name", "Staff number", "Audience", "State", "Valid until"]
    return Table("People by name", columns, rows, "Nobody is recorded in any audience.")


def _criteria(interfaces: Sequence[InterfaceStatus]) -> Table:
    rows: list[list[Cell]] = []
    for one in interfaces:
        name = Mark(marks.with_title(one.interface, one.title), "strong")
        for number, criterion in enumerate(CRITERIA, start=1):
            rows.append([one.product, name, f"{number} {criterion}", outcome_mark(one.criteria[criterion])])
    return Table("The nine criteria of human factors", ["Product", "Interface", "Criterion", "Answer"], rows)
