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


def add_forgotten_things(log, files):
    """For a log that has its closing troubles already."""
    slight = {"severity": "IV", "frequency": "E", "residual_severity": "IV", "residual_frequency": "E"}
    for hazard in ("H-ORPHANED", "H-SEEN", "H-GRAVE", "H-FORGOTTEN"):
        log.add("Hazard", hazard, {"title": "Slight", "threshold": 1, **slight})
    for kind, item in (("Requirement", "R-OWN"), ("Test", "T-OWN"), ("ConfigItem", "U-BARE"), ("System", "S-SEEN")):
        log.add(kind, item, {"title": "Plain"})
    log.add("Component", "E-OWN", {"title": "Plain", "version": "1"})
    runs = files.csv("own_runs.csv", "test,outcome,date,ran_on", "T-OWN,pass,2024-01-01,U-BARE")
    log.import_files(runs, files.csv("seen.csv", "system,start,end,hours", "S-SEEN,2024-01-01,2024-12-31,1000"))
    for link in (
        *("R-OWN MITIGATES H-ORPHANED", "R-OWN REFINES R-PARENT", "T-OWN VERIFIES R-OWN", "U-BARE INSTANCE_OF E-OWN"),
        *("H-SEEN ARISES_IN S-SEEN", "H-GRAVE ARISES_IN S-SEEN", "H-ORPHANED ARISES_IN S-SEEN"),
    ):
        log.link(*link.split())
    for approver in ("Manager", "Safety authority"):
        acting_as(log, approver).approve("H-ORPHANED")
    log.close("H-ORPHANED")
    log.unlink("R-OWN", "REFINES", "R-PARENT")
    log.set("H-GRAVE", {"severity": "I", "residual_severity": "I"})
    log.add("System", "S-UNMEASURED", {"title": "With no exposure"})
    log.link("H-FORGOTTEN", "ARISES_IN", "S-UNMEASURED")
    for hazard in ("H-SEEN", "H-GRAVE", "H-FORGOTTEN"):
        log.record_occurrence({"date": "2024-06-01", "description": hazard}, hazard=hazard, id=f"O-{hazard}")
    log.unlink("O-H-FORGOTTEN", "OCCURRENCE_OF", "H-FORGOTTEN")
    log.add("Test", "T-DELETED", {"title": "[Deleted]"})
    log.link("T-DELETED", "VERIFIES", "R-OWN")
