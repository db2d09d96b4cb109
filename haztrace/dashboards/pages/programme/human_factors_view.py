"""The answers to the nine criteria of human factors, interface by interface."""

from haztrace.dashboards.parts.markup import faint, id_link, link, note, spaced
from haztrace.dashboards.parts.report_blocks import cell
from haztrace.dashboards.parts.tables import table
from haztrace.dashboards.parts.words import sentence
from haztrace.dashboards.visit import Visit
from haztrace.graph_schema.areas.programme.human_factors import CRITERIA
from haztrace.reports.programme.training_words import outcome_mark

TITLE = "Human factors"
_NO_INTERFACE = "No interface is on record. If the product has none, answer that all nine criteria are not applicable."
_INTERFACES_A_PAGE = 5


def show(visit: Visit) -> None:
    """A row for each interface, and under it one for each criterion."""
    note(
        spaced(
            "Type or paste into the grids of",
            link("interfaces", "worksheet", layout="HumanInterface") + ",",
            link("human safety tasks", "worksheet", layout="HumanTask"),
            "and",
            link("answers to the criteria", "worksheet", layout="HumanFactorsAnswer") + ".",
        )
    )
    rows: list[list[object]] = []
    for one in visit.ask(visit.log.human_factors):
        rows.append([spaced(id_link(one.interface), one.title, faint(f"in {one.product}") if one.product else "")])
        for number, criterion in enumerate(CRITERIA, start=1):
            rows.append([f"{number}. {sentence(criterion)}", cell(outcome_mark(one.criteria[criterion]))])
    size = _INTERFACES_A_PAGE * (len(CRITERIA) + 1)
    table(["Criterion", "Answer"], rows, lambda row: row, empty=_NO_INTERFACE, size=size)
