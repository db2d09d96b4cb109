"""Every rule, a module for each area of the work."""

from haztrace.analysis.rules import changes, evidence, fault_trees, hazards, monitoring
from haztrace.analysis.rules.rule import WORST_FIRST, Gap, Rule, Verdict

__all__ = ["RULES", "RULES_BY_AREA", "WORST_FIRST", "Gap", "Rule", "Verdict"]

_AREAS = {
    "Evidence": evidence,
    "Hazard log": hazards,
    "Changes": changes,
    "Fault trees": fault_trees,
    "Service": monitoring,
}
RULES_BY_AREA = {
    area: [rule for rule in vars(module).values() if isinstance(rule, Rule)] for area, module in _AREAS.items()
}
RULES = {rule.name: rule for rules in RULES_BY_AREA.values() for rule in rules}
