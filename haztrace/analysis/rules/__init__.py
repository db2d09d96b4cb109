"""How rules are declared. The rules themselves are in analysis/AREA/, and analysis/rulebook.py gathers them."""

from typing import Any

from haztrace.analysis.rules.declaring import WORST_FIRST, Finding, Needs, Rule, Verdict, declared_in, rule

__all__ = ["WORST_FIRST", "Finding", "Gap", "Needs", "Rule", "Verdict", "declared_in", "rule"]

Gap = Finding


def __getattr__(name: str) -> Any:
    if name not in ("RULES", "RULES_BY_AREA"):
        raise AttributeError(name)
    from haztrace.analysis import rulebook

    return getattr(rulebook, name)
