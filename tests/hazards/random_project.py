"""Seeded random edits of the example project. Kinds and link types come from their declarations."""

import random
from collections import defaultdict
from contextlib import suppress
from datetime import date, timedelta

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
    ("Cause", {"human_error": "yes", "detection": "none"}),
    ("Mitigation", {"precedence": "warning"}),
    ("Mitigation", {"precedence": "procedure", "new_procedure": "yes"}),
    ("Assumption", {"srac": "yes"}),
    ("System", {"safety_class": "non-safety-related", "safety_class_justification": None}),
    ("Identification", {"method": "brainstorming", "attendees": None}),
    ("Test", {"interval_days": "1"}),
    ("FaultEvent", {"allocated": "1e-14", "developed_sil": "1"}),
    ("FaultEvent", {"allocated": "1e-3", "source": None, "justification": None, "ccf_analysis": None}),
]


class RandomProject:
    """Edits that the log refuses are passed over."""

    def __init__(self, log, seed):
        self.log = acting_as(log, "Safety engineer", None)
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
        return self.random.choice(self.ids[kind])

    def _try(self, edit, *arguments):
        with suppress(HaztraceError):
            edit(*arguments)
