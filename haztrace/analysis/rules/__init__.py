"""How rules are declared. The rules themselves are in analysis/AREA/, and analysis/rulebook.py gathers them."""

from haztrace.analysis.rules.declaring import WORST_FIRST, Finding, Needs, Rule, Verdict, declared_in, rule

__all__ = ["WORST_FIRST", "Finding", "Needs", "Rule", "Verdict", "declared_in", "rule"]
