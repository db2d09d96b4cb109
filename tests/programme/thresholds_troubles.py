"""Makes the rules on thresholds and on the plan fire."""


def add_troubles(log, files):
    log.import_files(*files.graph("H2 ARISES_IN F2; F2 PART_OF F1; H3 ARISES_IN F2; H4 ARISES_IN F1; H5; H6"))
    log.set("F1", {"threshold": "1e-9"})
    log.set("F2", {"SIL": "high"})
    log.set("H2", {"threshold": "1e-6", "sil": "2"})
    log.add("FaultEvent", "TOP", {"title": "Top", "rate": "1e-7"})
    log.link("TOP", "TOP_EVENT_OF", "H3")
    log.add("Hazard", "H7", {"title": "Its tree has no rate"})
    log.add("FaultEvent", "UNKNOWN", {"title": "Top with no rate"})
    log.link("H7", "ARISES_IN", "F1")
    log.link("UNKNOWN", "TOP_EVENT_OF", "H7")
    log.unlink("H4", "ARISES_IN", "F1")
    log.set("H5", {"threshold": "1e-9"})
    log.retire("H5")
    log.set("H6", {"title": "Title of H5"})
    log.import_files(*files.graph("H9 ARISES_IN F3; H8 ARISES_IN F3"))
    log.set("F3", {"threshold": "1e-8"})
    for hazard in ("H8", "H9"):
        log.add("FaultEvent", f"TOP-{hazard}", {"title": "Top", "rate": "7e-9"})
        log.link(f"TOP-{hazard}", "TOP_EVENT_OF", hazard)
