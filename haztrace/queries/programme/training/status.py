"""Where each training stands, and how far the human factors are analysed."""

from collections.abc import Mapping
from dataclasses import dataclass

from haztrace.analysis.hazards.steps import Step
from haztrace.analysis.ordering import by_id, in_order
from haztrace.analysis.programme.human_factors.criteria import ProductAnalysis, products
from haztrace.analysis.programme.training.approval import approval_of, was_ever_approved
from haztrace.analysis.programme.training.people import audiences_of
from haztrace.analysis.programme.training.qualification import MAY_WORK, Qualification, State, audience_of
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.graph_schema.records import Node
from haztrace.queries.rows import Result, Rows


@dataclass(frozen=True)
class TraineeStatus(Result):
    """Where one person stands with one training."""

    name: str
    staff_number: str | None
    audiences: tuple[str, ...]
    state: State
    valid_until: str | None


@dataclass(frozen=True)
class TrainingStatus(Result):
    """One training requirement, with counts of its audience."""

    id: str
    title: str
    audiences: tuple[str, ...]
    activity: str | None
    training_type: str | None
    valid_months: int | None
    trains_for: tuple[str, ...]
    approval: Step | None  # the railway's, if it is in force
    approval_lapsed: bool
    empty_audiences: tuple[str, ...]  # in which nobody is recorded
    trained: int
    supervised: int
    lacking: int
    next_expiry: str | None
    people: Rows[TraineeStatus]  # empty unless names were asked for


@dataclass(frozen=True)
class InterfaceStatus(Result):
    """The answers to the nine criteria of human factors, for one interface of one product."""

    product: str | None  # None in a log that has no system
    interface: str
    title: str
    criteria: Mapping[str, str]


def training_status(log: LogSnapshot, names: bool) -> Rows[TrainingStatus]:
    """`log` is a snapshot of the whole log."""
    return Rows(_training(log, node, names) for node in by_id(log.of_kind("TrainingRequirement")))


def _training(log: LogSnapshot, node: Node, names: bool) -> TrainingStatus:
    audience = audience_of(log, node)
    counts = audience.counts()
    approval = approval_of(log.graph, node)
    expiries = [one.valid_until for one in audience.qualifications if one.state in MAY_WORK and one.valid_until]
    lacking_first = sorted(audience.qualifications, key=lambda one: (one.state in MAY_WORK, one.person.name))
    return TrainingStatus(
        id=node.id,
        title=node.title,
        audiences=tuple(audiences_of(node)),
        activity=str(node.fields.get("activity", "")) or None,
        training_type=str(node.fields.get("training_type", "")) or None,
        valid_months=int(node.fields.get("valid_months", 0)) or None,
        trains_for=in_order(log.graph.ends(node.id, ("TRAINS_FOR",))),
        approval=approval,
        approval_lapsed=not approval and was_ever_approved(log.graph, node),
        empty_audiences=tuple(audience.empty),
        trained=counts["trained"],
        supervised=counts["supervised"],
        lacking=counts.total() - counts["trained"] - counts["supervised"],
        next_expiry=min(expiries, default=None),
        people=Rows(map(_trainee, lacking_first if names else ())),
    )


def _trainee(qualification: Qualification) -> TraineeStatus:
    person, state, valid_until = qualification
    audiences = tuple(sorted(person.audiences))
    return TraineeStatus(person.name, person.staff_number or None, audiences, state, valid_until or None)


def interface_status(log: LogSnapshot) -> Rows[InterfaceStatus]:
    """`log` is a snapshot of the whole log."""
    rows = []
    for product in products(log):
        analysis = ProductAnalysis(log, product)
        for interface in analysis.interfaces:
            rows.append(InterfaceStatus(product or None, interface.id, interface.title, analysis.outcomes(interface)))
    return Rows(rows)
