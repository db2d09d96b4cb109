"""The units that await a test after work, and each unit's proof tests."""

from collections.abc import Sequence

from haztrace.dashboards.parts.markup import badge, faint, id_link, link, note, section, spaced, whole
from haztrace.dashboards.parts.messages import page_text
from haztrace.dashboards.parts.tables import table
from haztrace.dashboards.parts.words import count, sentence
from haztrace.dashboards.visit import Visit
from haztrace.graph_schema.phrases import moment
from haztrace.queries.programme.proof_tests import ProofTest

TITLE = "Maintenance"
_TONES = {"overdue": "bad", "unknown": "warn", "was late": "warn", "on time": "good"}  # in the order shown


def show(visit: Visit) -> None:
    """What needs attention comes first."""
    records = count(visit.counts.get("MaintenanceRecord", 0), "maintenance record")
    listed = link(records, "items", kind="MaintenanceRecord")
    note(spaced("The log holds", listed + ".", link("Enter work", "worksheet", layout="MaintenanceRecord")))
    readiness = visit.overview().readiness
    if "maintenance" not in readiness.not_required:
        section("Units with no pass since work on them")
        table(
            ["Unit", "What is needed"],
            [blocker for blocker in readiness.blockers if blocker.rule == "unit-untested"],
            lambda blocker: (whole(id_link(blocker.item)), page_text(blocker.message)),
        )
    section("Proof tests", "A tree's rate holds only while these are done as often as it assumes.")
    tests = sorted(visit.ask(visit.log.proof_tests), key=lambda one: list(_TONES).index(one.state))
    table(
        ["Event", "Unit", "Assumed, hours #", "Achieved, hours #", "Last", "Next due", "State"],
        tests,
        _cells,
        empty="No fault tree assumes a proof test.",
    )


def _cells(one: ProofTest) -> Sequence[object]:
    return (
        id_link(one.event),
        id_link(one.unit) if one.unit else faint("None known"),
        f"{one.assumed:,.10g}",
        "" if one.achieved is None else f"{one.achieved:,.0f}",
        whole(moment(one.last)),
        whole(one.due or ""),
        badge(sentence(one.state), _TONES[one.state]),
    )
