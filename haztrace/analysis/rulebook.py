"""Every rule, and the one evaluation on which `check`, `waive`, the sheet, `close` and `readiness` draw."""

import pkgutil
from collections.abc import Iterable
from importlib import import_module

from haztrace.analysis.rules import Finding, Rule, declared_in
from haztrace.analysis.snapshot import LogSnapshot

AREA_TITLES = {
    "evidence": "Evidence",
    "hazards": "Hazard log",
    "changes": "Changes",
    "fault_trees": "Fault trees",
    "monitoring": "Service",
}


def _declared_in_area(area: str) -> list[Rule]:
    package = import_module(f"haztrace.analysis.{area}")
    rules = []
    for module in pkgutil.iter_modules(package.__path__):
        if module.name.endswith("rules"):
            rules += declared_in(import_module(f"{package.__name__}.{module.name}"))
    return rules


def _old(area: str) -> list[Rule]:
    try:
        module = import_module(f"haztrace.analysis.rules.{area}")
    except ModuleNotFoundError:
        return []
    return [one for one in vars(module).values() if isinstance(one, Rule)]


DECLARATIONS = [rule for area in AREA_TITLES for rule in _declared_in_area(area)]
RULES: dict[str, Rule] = {}
RULES_BY_AREA: dict[str, list[Rule]] = {title: [] for title in AREA_TITLES.values()}
for _area, _title in AREA_TITLES.items():
    for _rule in [*(one for one in DECLARATIONS if one.area == _area and not one.is_further_case), *_old(_area)]:
        if RULES.setdefault(_rule.name, _rule) is _rule:
            RULES_BY_AREA[_title].append(_rule)

# Each view of the log is a filter on the same declarations.
CHECK_RULES = [rule for rule in DECLARATIONS if rule.only_in is None]
CLOSING_RULES = [rule for rule in DECLARATIONS if rule.blocks_closing]
REPORTED_RULES = [rule for rule in DECLARATIONS if rule.only_in in (None, "readiness")]
READINESS_RULES = [rule for rule in REPORTED_RULES if rule.blocks_service or rule.area == "hazards"]


def evaluate(log: LogSnapshot, rules: Iterable[Rule]) -> list[Finding]:
    """What these rules find on the snapshot's subjects, waived or not, worst first and each finding once."""
    findings: set[Finding] = set()
    for rule in rules:
        findings.update(log.findings_of(rule))
    return sorted(findings, key=Finding.sort_key)
