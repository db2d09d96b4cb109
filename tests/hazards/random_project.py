"""Seeded random edits of a project. Kinds and link types come from their declarations."""

import random
from collections import defaultdict
from contextlib import suppress

from haztrace import HaztraceError
from haztrace.graph_schema.kinds import KINDS
from haztrace.graph_schema.links import LINK_TYPES
from haztrace.log.users import acting_as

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
        """What chance is unlikely to bring about."""
        log = self.log
        rated = {"severity": "IV", "frequency": "E", "residual_severity": "IV", "residual_frequency": "E"}
        log.add("Hazard", "RARE-H", {"title": "Rated too low", "threshold": "1e-9", **rated})
        log.add("Accident", "RARE-A", {"title": "Collision", "severity": "I"})
        log.add("Cause", "RARE-C", {"title": "Slip", "human_error": "yes"})
        log.add("Test", "RARE-T", {"title": "Verifies nothing"})
        log.link("RARE-H", "LEADS_TO", "RARE-A")
        log.link("RARE-C", "CAUSES", "RARE-H")
        log.offer_transfer("RARE-H", "The highway authority")
        log.record_occurrence({"date": "2020-01-01", "description": "Of no hazard"})
        log.record_occurrence({"date": "2020-01-01"}, hazard="RARE-H")
        for hazard in ("RARE-1", "RARE-2"):
            log.add("Hazard", hazard, {"title": "In a loop", "severity": "I"})
        self._import(
            "id,parent,gate,rate,test_interval", "RARE-G,,and,,", "RARE-E1,RARE-G,,1e-5,100", "RARE-E2,RARE-G,,1e-5,100"
        )
        log.link("RARE-1", "CAUSES", "RARE-2")
        log.link("RARE-2", "CAUSES", "RARE-1")
        log.add("Mitigation", "RARE-M", {"title": "Horn", "precedence": "warning"})
        log.link("RARE-M", "MITIGATES", "RARE-1")
        self._import("test,outcome,date", "RARE-T,fail,2020-01-01", "RARE-UNKNOWN,skip,2020-01-01")
        for change in ("RARE-ALTERED", "RARE-MADE"):
            log.propose_change(change, "New wording", edits={"RARE-M": {"comment": change}})
            log.assess_change(change, dict.fromkeys(CRITERIA, "None to speak of."), significant=False)
        log.set("RARE-ALTERED", {"description": "Wider than before"})
        approver = acting_as(log, "Safety authority")
        approver.approve_change("RARE-MADE")
        log.implement_change("RARE-MADE")
        log.add("Change", "RARE-NOTICE", {"title": "A relay sticks", "change_type": "supplier notice"})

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
