"""The headings that release 0.1 knew. Logs hold ids and fields that follow from them, so they never change."""

import re
from collections.abc import Mapping

from haztrace.graph_schema.text import key

# A worksheet column's role, and its headings with the most telling first.
_HEADINGS = {
    "id": "hazard_id hazard_no hazard_number hazard_ref hazard_reference haz_id hid "
    "id ref reference no n nr number item",
    "title": "hazard hazard_title hazard_name hazard_description description_of_hazard hazardous_event "
    "hazardous_condition failure_mode functional_failure failure_condition title description",
    "description": "hazard_description description",
    "function": "function system_function",
    "sub_function": "sub_function subfunction",
    "system": "system",
    "subsystem": "subsystem sub_system",
    "parent": "parent_hazard parent_hazard_id parent",
    "cause": "cause hazard_cause possible_cause potential_cause causal_factor contributing_condition",
    "accident": "accident potential_accident mishap consequence potential_consequence potential_harm harm",
    "effect": "system_effect effect",
    "scenario": "scenario operational_scenario",
    "mitigation": "mitigation mitigation_measure mitigating_measure mitigation_description control control_measure "
    "risk_control risk_control_measure existing_control additional_control safety_measure safeguard resolution barrier",
    "mitigation_id": "mitigation_id control_id",
    "requirement": "safety_requirement safety_function_requirement requirement requirement_description safety_goal",
    "requirement_id": "safety_requirement_id requirement_id requirement_ref req_id",
    "no_mitigation_reason": "no_mitigation_reason why_no_mitigation_is_needed reason_for_no_mitigation",
    "threshold": "threshold thr tolerable_hazard_rate",
    "status": "status hazard_status",
    "owner": "owner hazard_owner",
    "assignee": "assignee assigned_to",
    "comment": "comment",
    "component": "component",
}
_RANK_HEADINGS = {
    "severity": "severity severity_level hazard_severity hazard_severity_level severity_category severity_class sev",
    "frequency": "frequency frequency_level hazard_frequency frequency_of_occurrence likelihood probability freq",
    "risk": "risk risk_level risk_class risk_category risk_rating risk_index risk_classification",
}
_STAGES = {
    "initial": re.compile(
        r"(?:^|_)(?:initial|inherent|unmitigated|(?:before|pre|without)(?:_mitigation|_control)?s?)(?=_|$)"
    ),
    "residual": re.compile(
        r"(?:^|_)(?:residual|final|mitigated|(?:after|post|with)(?:_mitigation|_control)?s?)(?=_|$)"
    ),
}
_ROLES: dict[str, dict[str, int]] = {}
for _role, _spellings in _HEADINGS.items():
    for _preference, _spelling in enumerate(_spellings.split()):
        _ROLES.setdefault(_spelling, {})[_role] = _preference
_RANKS = {spelling: rank for rank, spellings in _RANK_HEADINGS.items() for spelling in spellings.split()}


def roles_of(heading: str) -> Mapping[str, int]:
    """The roles that a heading could have, each with how weakly it suggests it."""
    words = "number" if heading == "#" else _bare(heading)
    return _ROLES.get(words) or _ROLES.get(words.removesuffix("s"), {})


def rank_of(heading: str) -> str | None:
    """'severity', 'frequency' or 'risk', whether before or after mitigation."""
    words = _bare(heading)
    for stage in _STAGES.values():
        words = stage.sub("", words).strip("_")
    return _RANKS.get(words) or _RANKS.get(words.removeprefix("risk_"))


def _bare(heading: str) -> str:
    """Without remarks in brackets. 'Nº' and 'N°' both become n."""
    return key(re.sub(r"\([^()]*\)|\[[^\[\]]*\]|\u00ba", " ", heading[:200]))
