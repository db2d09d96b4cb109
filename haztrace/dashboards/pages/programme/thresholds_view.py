"""The tolerable rate and the SIL of each hazard and function, by subsystem."""

from collections.abc import Sequence

from haztrace.dashboards.parts import controls
from haztrace.dashboards.parts.forms import buttons
from haztrace.dashboards.parts.markup import badge, faint, id_link, link, note, spaced, whole
from haztrace.dashboards.parts.picking import option
from haztrace.dashboards.parts.tables import table
from haztrace.dashboards.parts.words import sentence
from haztrace.dashboards.visit import Visit
from haztrace.graph_schema.figures import three_figures
from haztrace.log.programme.views import PlanViews
from haztrace.queries.programme.thresholds import ThresholdRow

TITLE = "Thresholds"
_HEADINGS = ("Hazard or function", "System", "Tolerable rate per hour #", "Taken from", "SIL #")


def show(visit: Visit) -> None:
    """One table, which can be narrowed to a system."""
    note(
        spaced(
            "The strictest limit counts, and so does the higher of the stated SIL and that of the rate. Type them in",
            link("the grid of hazards", "worksheet", layout="thresholds"),
            "or",
            link("the grid of functions", "worksheet", layout="Function") + ".",
        )
    )
    by_system = visit.ask(PlanViews(visit.log).thresholds)
    titles = visit.titles("System")
    with buttons():
        options = {system: option(system, titles.get(system, "")) for system in by_system if system}
        chosen = controls.filter_by("System", "system", options)
    rows = []
    for system in [chosen] if chosen else by_system:
        rows += [(system, row) for row in by_system[system]]
    table(_HEADINGS, rows, lambda pair: _cells(*pair), empty="The log has no hazard or function yet.")


def _cells(system: str, row: ThresholdRow) -> Sequence[object]:
    none = badge("None", "bad") if row.kind == "Hazard" else faint("None")
    item = spaced(id_link(row.item), row.title, faint("(function)") if row.kind == "Function" else "")
    rate = whole(three_figures(row.rate)) if row.rate else none
    return item, id_link(system), rate, sentence(row.stated_in), "" if row.sil is None else str(row.sil)
