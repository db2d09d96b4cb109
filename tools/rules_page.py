"""Writes docs/rules.md from the declarations in haztrace/analysis/AREA/.

Usage: python tools/rules_page.py
"""

from pathlib import Path

from haztrace.analysis.rulebook import DECLARATIONS, RULES_BY_AREA
from haztrace.analysis.rules import Rule

PAGE = Path(__file__).parents[1] / "docs" / "rules.md"
_INTRODUCTION = """\
# Rules

Every finding of `check` and every blocker of [`readiness`](readiness.md) names one of these rules. Their names never
change. `python tools/rules_page.py` writes this page from the declarations.
"""


def _effect(rule: Rule) -> str:
    cases = [case for case in DECLARATIONS if case.name == rule.name]
    effects = {
        f"only where `{rule.required_by}` is [required](programme.md)": rule.required_by is not None,
        f"at best `{rule.verdict}`": rule.verdict != "verified",
        "blocks service": rule.blocks_service,
        "bars closing": rule.blocks_closing,
        "in some cases bars closing": not rule.blocks_closing and any(case.blocks_closing for case in cases),
        "reported by `trace` alone": rule.only_in == "trace",
        "not reported by `check`": rule.only_in == "readiness",
        "cannot be waived": not rule.waivable,
    }
    return "; ".join(effect for effect, applies in effects.items() if applies)


def rules_page() -> str:
    lines = [_INTRODUCTION]
    for area, rules in RULES_BY_AREA.items():
        lines += [f"## {area}\n", "| rule | what is wrong | effect | source |", "|---|---|---|---|"]
        lines += [f"| `{rule.name}` | {rule.summary} | {_effect(rule)} | {rule.source} |" for rule in rules]
        lines.append("")
    return "\n".join(lines)


if __name__ == "__main__":
    PAGE.write_text(rules_page(), encoding="utf-8", newline="\n")
