"""Seeded random edits of a project. Kinds and link types come from their declarations."""

import random
from collections import defaultdict
from contextlib import suppress

from haztrace import HaztraceError
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.links import LINK_TYPES
from haztrace.log.users import acting_as
from tests.evidence.support import case, junit

# Values that rules object to. Give a new rule a line here if no random link or retirement makes it fire.
TROUBLE = [
    ("Hazard", {"threshold": "1e-12"}),
    ("Hazard", {"residual_severity": "I", "residual_frequency": "A"}),
    ("Hazard", {"residual_severity": "I", "residual_frequency": "D", "risk_threshold": "IV-E"}),
    ("Hazard", {"residual_frequency": None, "frequency": None}),
    ("Hazard", {"severity": "IV", "residual_severity": "IV", "residual_justification": None}),
    ("Hazard", {"risk_threshold": "low enough", "acceptance_principle": "luck"}),
    ("Hazard", {"acceptance_principle": "explicit risk estimation", "acceptance_reference": None}),
    ("Hazard", {"acceptance_principle": None, "stated_initial_risk": "IV-E"}),
    ("Hazard", {"severity": "IV", "frequency": "E", "residual_severity": "IV", "residual_frequency": "E"}),
    ("Accident", {"severity": "I"}),
    ("Cause", {"human_error": "yes", "detection": "none"}),
    ("Mitigation", {"precedence": "warning"}),
    ("Mitigation", {"precedence": "procedure", "new_procedure": "yes"}),
    ("Assumption", {"srac": "yes"}),
    ("System", {"safety_class": "non-safety-related", "safety_class_justification": None}),
    ("System", {"safety_class": "safety-critical"}),
    ("Identification", {"method": "brainstorming", "attendees": None}),
    ("Occurrence", {"date": None}),
    ("FaultEvent", {"authorities": "ORR", "requantify_days": "1", "quantified_on": "2020-01-01"}),
    ("Test", {"interval_days": "1"}),
    ("FaultEvent", {"allocated": "1e-14", "developed_sil": "1"}),
    ("FaultEvent", {"allocated": "1e-3", "source": None, "justification": None, "ccf_analysis": None}),
]

CRITERIA = ("failure_consequence", "novelty", "complexity", "monitoring", "reversibility", "additionality")


class RandomProject:
    """Edits that the log refuses are passed over."""

    def __init__(self, log, files, seed):
        self.files = files
        self.log = acting_as(log, "Safety engineer")
        self.random = random.Random(seed)
        self.ids = defaultdict(list)
        self.links = []

    def disturb(self):
        """Add an item of every kind and a link of every type, remove some of each, and set each troublesome value."""
        for kind in KINDS:
            self._try(self.log.add, kind, f"NEW-{self.random.randrange(10**9)}", {"title": "New"})
        self._look()
        for kind, fields in TROUBLE:
            self._try(self.log.set, self._any(kind), fields)
        for link_type in LINK_TYPES.values():
            self._link(link_type)
        for kind in KINDS:
            if self.ids[kind]:
                self._try(self.log.set, self._any(kind), {"description": str(self.random.random())})
        for link in self.random.sample(self.links, 10):
            self._try(self.log.unlink, *link)
        for kind in ("Hazard", *self.random.sample(sorted(KINDS), 4)):
            if self.ids[kind]:
                self._try(self.log.retire, self._any(kind))

    def add_rare_troubles(self):
        """What chance is unlikely to bring about. For an empty log."""
        self.log.set_roles("Safety engineer", "administrator", "engineer")
        self.log.set_roles("Safety authority", "safety authority")
        self._add_hazards()
        self._add_evidence()
        self._add_trees()
        self._add_changes()
        self._add_service()

    def _add_hazards(self):
        log = self.log
        lowest = {"severity": "IV", "frequency": "E", "residual_severity": "IV", "residual_frequency": "E"}
        log.add("Hazard", "H1", {"title": "Rated too low", "threshold": "1e-9", **lowest})
        log.add("Hazard", "H2", {"title": "In a loop", "severity": "I"})
        log.add("Hazard", "H3", {"title": "In a loop", "severity": "I"})
        log.add("Accident", "A1", {"title": "Collision", "severity": "I"})
        log.add("Cause", "C1", {"title": "Slip", "human_error": "yes"})
        log.add("Mitigation", "M1", {"title": "Horn", "precedence": "warning"})
        log.add("System", "S1", {"title": "With hazards", "safety_class": "non-safety-related"})
        log.add("System", "S2", {"title": "Without hazards", "safety_class": "safety-critical"})
        for link in ("H1 LEADS_TO A1", "C1 CAUSES H1", "H2 CAUSES H3", "H3 CAUSES H2", "M1 MITIGATES H2"):
            log.link(*link.split())
        for hazard in ("H1", "H2", "H3"):
            log.link(hazard, "ARISES_IN", "S1")
        log.offer_transfer("H1", "The highway authority")
        log.record_occurrence({"date": "2020-01-01", "description": "Of no hazard"})
        log.record_occurrence({"date": "2020-01-01"}, hazard="H1")

    def _add_evidence(self):
        self.log.add("Test", "T1", {"title": "Failed"})
        self.log.add("Test", "T2", {"title": "Skipped"})
        self._import("test,outcome,date", "T1,fail,2020-01-01", "T2,skip,2020-01-01")
        self.log.import_files(junit(self.files, case("cites", requirement="REQ-9")))
        self._add_configurations()

    def _add_configurations(self):
        log = self.log
        self._import(
            "id,kind,title,version,status",
            *("K1,Component,Tested,2.0,", "K2,Component,Variant,,", "U1,ConfigItem,New,2.0,", "U2,ConfigItem,Old,1.0,"),
            *("R7,Requirement,Reissued,,", "R8,Requirement,Reissue,,Rejected", "C2,Cause,Frost,,"),
            *("T7,Test,Passed,,", "T8,Test,Dropped,,"),
        )
        links = ("U1,INSTANCE_OF,K1", "U2,INSTANCE_OF,K1", "K1,SATISFIES,R8", "K2,SATISFIES,R8", "C2,CAUSES,H2")
        self._import("from,type,to", *links, "T7,VERIFIES,R7", "T8,VERIFIES,R8")
        self._import("test,outcome,date,ran_on", "T7,pass,2020-01-01,U1", "T8,fail,2020-01-01,")
        log.retire("R7")
        log.retire("T8")
        log.link("T7", "VERIFIES", "R8")

    def _add_trees(self):
        self._import(
            "id,parent,gate,rate,test_interval,allocated",
            *("G1,,and,,,", "E1,G1,,1e-4,100,", "E2,G1,,1e-4,100,"),
            *("G2,,or,,,1e-9", "E3,G2,,,,", "E4,G2,,1e-9,,"),
        )
        self.log.link("G1", "TOP_EVENT_OF", "H1")
        self._import(
            "id,kind,title,threshold",
            *(f"TH{at},Hazard,Has tree {at},1e-9" for at in (1, 2, 3, 4)),
            "TH5,Hazard,No tree,1e-9",
        )
        self._import(
            "id,parent,gate,rate,test_interval,models",
            *("G3,TH1,or,,,", "E5,G3,,1e-10,,TH2", "G4,TH2,or,,,", "E6,G4,,1e-7,,"),
            *("G5,TH3,and,,,", "E7,G5,,1e-7,100,", "E8,G5,,1e-7,100,", "E9,G5,,1e-7,100,"),
            *("G6,TH4,or,,,", "E10,G6,,1e-7,,", "E11,G6,,,,"),
        )
        for at in range(1, 6):
            self.log.link(f"TH{at}", "ARISES_IN", "S1")
        self.log.link("TH2", "CAUSES", "TH5")
        self.log.set("TH2", {"threshold": "1e-6"})
        self.log.set("G4", {"authorities": "ORR"})
        self.log.add("FaultEvent", "G7", {"title": "A gate with no inputs", "gate": "or"})

    def _add_changes(self):
        log = self.log
        for change in ("ALTERED", "MADE"):
            log.propose_change(change, "New wording", edits={"M1": {"comment": change}})
            log.assess_change(change, dict.fromkeys(CRITERIA, "None to speak of."), significant=False)
        log.set("ALTERED", {"description": "Wider than before"})
        acting_as(log, "Safety authority").approve_change("MADE")
        log.implement_change("MADE")
        log.add("Change", "NOTICE", {"title": "A relay sticks", "change_type": "supplier notice"})

    def _add_service(self):
        log = self.log
        log.add("Change", "PROBLEM", {"title": "It reboots", "change_type": "SPR"})
        authority = acting_as(log, "Safety authority")
        authority.propose_change("OWN", "New wording", edits={"A1": {"comment": "Reworded"}})
        authority.assess_change("OWN", dict.fromkeys(CRITERIA, "None to speak of."), significant=True)
        authority.approve_change("OWN")
        log.add("System", "S8", {"title": "In service"})
        log.add("Hazard", "H8", {"title": "Too frequent", "threshold": "1e-9"})
        log.link("H8", "ARISES_IN", "S8")
        self._import("system,fleet,year,hours", "S8,North,2020,10", "S8,South,2020,20", "S8,Class 170,2020,30")
        log.record_occurrence({"date": "2020-01-02"}, hazard="H8")
        log.report_case("H8")
        log.add_countermeasure("H8", "Repair it")
        log.close_case("H8", "Repaired")

    def _import(self, *lines):
        self.log.import_files(self.files.csv(f"{self.random.randrange(10**9)}.csv", *lines))

    def _look(self):
        network = self.log.network()
        self.ids.clear()
        for item in network.items:
            self.ids[item.kind].append(item.id)
        self.links = [(link.from_id, link.type, link.to_id) for link in network.links]

    def _link(self, link_type):
        kinds = [kind for kind in sorted(KINDS) if self.ids[kind] and not KINDS[kind].managed]
        pairs = [(start, end) for start in kinds for end in kinds if link_type.allows(start, end)]
        if pairs:
            start, end = self.random.choice(pairs)
            self._try(self.log.link, self._any(start), link_type.name, self._any(end))

    def _any(self, kind):
        return self.random.choice(self.ids[kind] or ["NONE"])

    def _try(self, edit, *arguments):
        with suppress(HaztraceError):
            edit(*arguments)
