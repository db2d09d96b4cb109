"""This area's part of the example: a project between its design review and its trial running."""

from pathlib import Path

from haztrace.demo.people import AUTHORITY, ENGINEER, MANAGER, RAILWAY, SUPPLIER
from haztrace.log import HazardLog
from haztrace.log.users import acting_as

_HIGHWAY = "Fenmoor Highways Department"
_CLOSED, _LAPSED, _PENDING = ("H-12", "H-14", "H-25", "H-31", "H-42"), "H-16", "H-32"
_SHEET = {
    "project": "Fenmoor Line (fictional)",
    "organisation": SUPPLIER,
    "origin": "Hazard identification workshop",
    "target": "people",
    "risk_justification": "Judged at the workshop, from the line's traffic and speed.",
    "residual_justification": "The mitigations follow the code of practice, and are tested.",
    "acceptance_principle": "code of practice",
    "acceptance_reference": "Fenmoor signalling principles, issue 4 (fictional)",
}
_PRECEDENCE = {
    "M-121": {"precedence": "safety device"},
    "M-131": {"precedence": "design"},
    "M-141": {"precedence": "procedure", "new_procedure": "no"},
    "M-161": {"precedence": "design"},
    "M-251": {"precedence": "design"},
    "M-311": {"precedence": "procedure", "new_procedure": "no"},
    "M-321": {"precedence": "procedure", "new_procedure": "no"},
}


def work_through(log: HazardLog) -> None:
    """Take some hazards through their life cycle."""
    engineer = acting_as(log, ENGINEER)
    manager = acting_as(log, MANAGER)
    authority = acting_as(log, AUTHORITY)
    manager.baseline("Design review", why="The log as put to the design review")
    for mitigation, fields in _PRECEDENCE.items():
        engineer.set(mitigation, fields, why="Rank the mitigation")
    for hazard in (*_CLOSED, _LAPSED, _PENDING):
        engineer.set(hazard, _SHEET, why="Complete the sheet")
        engineer.assign(hazard, ENGINEER)
        engineer.submit(hazard)
        manager.approve(hazard, why="The mitigation is in the tested release.")
    for hazard in (*_CLOSED, _LAPSED):
        authority.approve(hazard, why="Evidence seen.")
        authority.close(hazard)
    engineer.set(_LAPSED, {"scenario": "Also when a possession is extended overnight."}, why="Raised by the operator")
    manager.assign("H-11", ENGINEER, why="The latest test run failed.")
    engineer.accept("H-11")
    engineer.comment("H-11", "The fault is reproduced. A fix is planned for the next RBC release.")
    manager.assign("H-37", ENGINEER)
    _transfer(engineer, authority, "H-35")
    authority.waive("requirement-unallocated", "SR-407", why="The maintainer meets it by procedure, with no equipment.")


def describe_products(log: HazardLog, folder: Path) -> None:
    """Their safety class, their safety cases and the conditions that pass between them."""
    engineer = acting_as(log, ENGINEER)
    authority = acting_as(log, AUTHORITY)
    engineer.import_files(*folder.iterdir(), why="Application conditions")
    line, topics = "Fenmoor Line", {"direct mishap": "An overrun leads directly to a collision."}
    engineer.set_safety_class(line, "safety-critical", why="Its hazards lead directly to accidents.", topics=topics)
    for system, level in (
        ("Radio", "generic product"),
        ("On-board", "generic application"),
        (line, "specific application"),
    ):
        engineer.set(system, {"safety_case": level})
    engineer.record_identification(
        "HAZID-1",
        "brainstorming",
        title="Hazard identification workshop",
        date="2024-09-17",
        attendees=[ENGINEER, MANAGER, "Driver's representative", "Signaller's representative"],
        systems=[line],
        hazards=[*_CLOSED, _LAPSED, _PENDING],
    )
    engineer.export_srac("SRAC-1", "On-board", line)
    authority.accept_srac("SRAC-1", line, reference="Depot instruction 12 (fictional)")
    engineer.export_srac("SRAC-2", "On-board", line)
    engineer.export_srac("SRAC-3", "Radio", "On-board")
    engineer.pass_srac("SRAC-3", "On-board", line)


def _transfer(engineer: HazardLog, authority: HazardLog, hazard: str) -> None:
    engineer.offer_transfer(hazard, _HIGHWAY, concerned=[RAILWAY], why="The road approach is theirs to control.")
    engineer.evaluate_transfer(hazard, reference="Crossing risk report 7 (fictional)")
    for party in (_HIGHWAY, RAILWAY):
        authority.agree_transfer(hazard, party, reference="Interface meeting 3 (fictional)")
