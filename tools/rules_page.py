"""Writes docs/rules.md from the declarations in haztrace/analysis/rules.

Usage: python tools/rules_page.py
"""

from pathlib import Path

from haztrace.analysis.rules import RULES_BY_AREA, Rule

PAGE = Path(__file__).parents[1] / "docs" / "rules.md"
_INTRODUCTION = """\
# Rules

Every finding of `check` and every blocker of [`readiness`](readiness.md) names one of these rules. Their names never
change. `python tools/rules_page.py` writes this page from the declarations.
"""


def _effect(rule: Rule) -> str:
    effects = {
        f"at best `{rule.verdict}`": rule.verdict != "verified",
        "blocks service": rule.blocks_service,
        "reported by `readiness` alone": rule.only_in == "readiness",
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
