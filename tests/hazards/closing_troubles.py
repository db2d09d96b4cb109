"""Items on which the rules of closing, independence and dropped duties find something."""

from haztrace.log.users import acting_as


def add_closing_troubles(log):
    """For a log that has its rare troubles already."""
    log.set_roles("Manager", "development manager")
    lowest = {"severity": "III", "frequency": "E", "residual_severity": "III", "residual_frequency": "E"}
    for hazard in ("H-RETIRED", "H-EASED", "H-OWN"):
        log.add("Hazard", hazard, {"title": "Closed", "no_mitigation_reason": "Slight", **lowest})
        log.assign(hazard, "Manager")
        for approver in ("Manager", "Safety authority"):
            acting_as(log, approver).approve(hazard)
        log.close(hazard)
    log.retire("H-RETIRED")
    log.set("H-EASED", {"residual_severity": "IV"})
    log.add("Hazard", "H-HIDDEN", {"title": "Milder than its accident", **lowest})
    log.add("Hazard", "H-SAME", {"title": "The same class", **lowest, "residual_frequency": "A"})
    log.add("Mitigation", "M-UNRANKED", {"title": "Label"})
    for kind, item in (("Requirement", "R-CHILD"), ("Requirement", "R-PARENT"), ("Assumption", "X-SPEED")):
        log.add(kind, item, {"title": "As first written"})
    for link in (
        *("H-HIDDEN LEADS_TO A1", "H-SAME LEADS_TO A1", "M-UNRANKED MITIGATES H-HIDDEN"),
        *("R-CHILD IMPLEMENTS M-UNRANKED", "R-CHILD REFINES R-PARENT", "X-SPEED SUPPORTS S1"),
    ):
        log.link(*link.split())
    for hazard in ("H-EASED", "H-OWN", "H-HIDDEN", "H-SAME"):
        log.link(hazard, "ARISES_IN", "S1")
    for approver in ("Manager", "Safety authority"):
        acting_as(log, approver).approve("H-OWN")
    for item in ("R-PARENT", "X-SPEED"):
        log.set(item, {"title": "As changed"})
