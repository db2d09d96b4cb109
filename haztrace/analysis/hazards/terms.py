"""The terms that the rules look for in fields, however a worksheet words them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from haztrace.errors import InputError
from haztrace.graph_schema.areas.hazards import SIGNED_FIELDS
from haztrace.graph_schema.kinds import field_named
from haztrace.graph_schema.matrices import RANK_FIELDS
from haztrace.graph_schema.records import Node, digest
from haztrace.graph_schema.text import excerpt, is_filler, key
from haztrace.graph_schema.values import Value

_REMARK = re.compile(r"[:(,;\n]| [-\u2013\u2014] ")  # begins one


@dataclass(frozen=True)
class Terms:
    what: str
    spellings: Mapping[str, str]  # each term, and its other spellings

    def find(self, text: str) -> str | None:
        """The term that the text is, or begins with, as in 'Code of practice: EN 14752'. A list of several is none."""
        if whole := self._named(text):
            return whole
        first, *others = map(self._named, _REMARK.split(text))
        return first if set(others) <= {first, None} else None

    def _named(self, text: str) -> str | None:
        word = key(text)
        return next((term for term, others in self.spellings.items() if word in (key(term), *others.split())), None)

    def parse(self, text: str) -> str:
        if term := self.find(text):
            return term
        raise InputError(f"'{excerpt(text)}' is not {self.what}. Use one of {self}.")

    def __str__(self) -> str:
        return ", ".join(self.spellings)


YES_NO = Terms("yes or no", {"yes": "y true x 1", "no": "n false 0"})
PRECEDENCE = Terms(
    "a kind of mitigation",
    {  # best first
        "design": "1 by_design elimination",
        "safety device": "2 device safety_devices",
        "warning": "3 warnings warning_device warning_devices alarm",
        "procedure": "4 procedures procedural procedure_or_training",
        "training": "",
    },
)
PRINCIPLES = Terms(
    "a risk acceptance principle",
    {
        "code of practice": "cop codes_of_practice",
        "reference system": "rs similar_reference_system similar_system",
        "explicit risk estimation": "ere explicit explicit_estimate explicit_estimation explicit_risk_estimate "
        "alarp sfairp game gamab mem",
    },
)
CRITERIA = Terms("a risk acceptance criterion", {"ALARP": "sfairp", "GAME": "gamab", "MEM": ""})
SAFETY_CLASSES = Terms(
    "a safety class",
    {"safety-critical": "critical", "safety-related": "related", "non-safety-related": "not_safety_related"},
)
SAFETY_CASES = Terms(
    "a level of safety case",
    {"generic product": "gp gpsc", "generic application": "ga gasc", "specific application": "sa sasc"},
)
AREMA_METHODS = Terms(
    "one of AREMA's identification methods",
    {
        "fault tree": "fta fault_tree_analysis functional_fault_tree functional_fault_tree_analysis fft",
        "checklist": "check_list checklists systematic_failure_checklist",
        "brainstorming": "brainstorm",
    },
)
METHODS = Terms(
    "an identification method",
    {
        **AREMA_METHODS.spellings,
        "PHA": "preliminary_hazard_analysis",
        "FHA": "functional_hazard_analysis functional_hazard_assessment fault_hazard_analysis",
        "SSHA": "subsystem_hazard_analysis sub_system_hazard_analysis",
        "O&SHA": "osha o_and_sha operating_and_support_hazard_analysis operating_support_hazard_analysis",
        "FMEA": "fmeca failure_modes_and_effects_analysis failure_mode_and_effects_analysis",
        "HAZOP": "hazop_study hazard_and_operability_study hazard_and_operability_analysis",
        "STPA": "system_theoretic_process_analysis",
        "engineering judgement": "engineering_judgment expert_judgement expert_judgment judgement judgment",
        "similar systems": "similar_system similar_systems_and_their_studies studies_of_similar_systems",
        "performance expectations": "performance_expectation expected_performance",
        "standards": "standard codes_and_standards review_of_standards",
        "interviews": "interview",
        "accident history": "accident_and_near_miss_history near_miss_history near_misses incident_history",
        "outside influences": "outside_influence external_influences",
        "implementation phases": "every_phase_of_implementation phases_of_implementation implementation_phase",
        "common causes": "common_cause common_cause_analysis cca",
    },
)
TOPICS = Terms(
    "a topic of the safety class",
    dict.fromkeys(
        (
            *("direct mishap", "coincident failure", "human error", "misleading an operator", "work permits"),
            *("omitted warnings", "address conflicts", "every configuration", "unintended use", "mistaken for vital"),
            *("data carried", "danger to staff", "neighbouring equipment"),
        ),
        "",
    ),
)
TERMS_BY_FIELD = {
    "Hazard": {"acceptance_principle": PRINCIPLES, "acceptance_criterion": CRITERIA},
    "Cause": {"human_error": YES_NO},
    "Mitigation": {"precedence": PRECEDENCE, "new_procedure": YES_NO},
    "Assumption": {"srac": YES_NO},
    "System": {"safety_class": SAFETY_CLASSES, "safety_case": SAFETY_CASES},
}
_SIGNED_ON_A_HAZARD = (*RANK_FIELDS["residual"], "no_mitigation_reason")


def written(node: Node, name: str) -> str:
    """A field's text, under whichever spelling of its name a file gave it."""
    for typed, value in node.fields.items():
        if _key(typed) == name:
            return str(value)
    return ""


def filled(node: Node, name: str) -> str:
    """The same, but nothing for a filler such as 'TBD'."""
    text = written(node, name)
    return "" if not text or is_filler(text) else text


def remark_in(text: str) -> str:
    """What follows the term."""
    remark = "".join(_REMARK.split(text, 1)[1:]).strip(" )")
    return "" if is_filler(remark) else remark


def term(node: Node, name: str, terms: Terms) -> str | None:
    text = written(node, name)
    return terms.find(text) if text else None


def is_signed(kind: str, name: str) -> bool:
    """Whether an approval covers this field."""
    field = field_named(kind, name)
    return field.meaningful or field.name in SIGNED_FIELDS.get(kind, ()) or field.name in _SIGNED_ON_A_HAZARD


def plain(value: Value | None) -> str:
    return "" if value is None else " ".join(str(value).split())


def content(node: Node, *, as_released: bool = False) -> str:
    """A digest of all the signed fields. `as_released` is as for `fingerprint`."""
    parts = []
    for name, value in node.fields.items():
        if is_signed(node.kind, name) or (as_released and field_named(node.kind, name).was_custom):
            parts.append(f"{name}={plain(value)}")
    return digest(sorted(parts))


def risk_content(node: Node) -> str:
    """A digest of what an outside party agrees to: the item's meaning, and any residual risk."""
    ranks = [plain(node.fields.get(name)) for name in RANK_FIELDS["residual"]]
    return digest([node.fingerprint, *ranks])


_key = lru_cache(maxsize=4096)(key)
