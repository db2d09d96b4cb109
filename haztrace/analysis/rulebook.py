"""Every rule, and the one evaluation on which `check`, `waive`, the sheet, `close` and `readiness` draw."""

from collections.abc import Iterable

from haztrace.analysis.discovery import modules_ending
from haztrace.analysis.rules import Finding, Rule, declared_in
from haztrace.analysis.snapshot import LogSnapshot

AREA_TITLES = {
    "evidence": "Evidence",
    "hazards": "Hazard log",
    "changes": "Changes",
    "fault_trees": "Fault trees",
    "monitoring": "Service",
    "programme": "Safety programme",
    "argument": "Safety argument",
}


def _declarations() -> list[Rule]:
    """Area by area, from the modules whose names end in `rules`, in alphabetical order."""
    rules = []
    for area in AREA_TITLES:
        for module in modules_ending(f"haztrace.analysis.{area}", "rules"):
            rules += declared_in(module)
    return rules


DECLARATIONS = _declarations()  # with each further case of a rule
RULES = {rule.name: rule for rule in DECLARATIONS if not rule.is_further_case}
RULES_BY_AREA = {title: [rule for rule in RULES.values() if rule.area == area] for area, title in AREA_TITLES.items()}

# Each view of the log is a filter on the same declarations.
CHECK_RULES = [rule for rule in DECLARATIONS if rule.only_in is None]
CLOSING_RULES = [rule for rule in DECLARATIONS if rule.blocks_closing]
REPORTED_RULES = [rule for rule in DECLARATIONS if rule.only_in in (None, "readiness")]


def evaluate(log: LogSnapshot, rules: Iterable[Rule]) -> list[Finding]:
    """What these rules find on the snapshot's subjects, waived or not, worst first and each finding once."""
    findings: set[Finding] = set()
    for rule in rules:
        findings.update(log.findings_of(rule))
    return sorted(findings, key=Finding.sort_key)
