"""The assessor's checks on a fault tree, with what each found."""

from collections import defaultdict
from collections.abc import Collection, Sequence

from haztrace.analysis.fault_trees.calculation_rules import fault_tree_invalid, rate_unverified
from haztrace.analysis.fault_trees.study import Study
from haztrace.analysis.hazards.acceptance_rules import acceptance_principle_missing
from haztrace.analysis.rulebook import CHECK_RULES, RULES_BY_AREA, evaluate
from haztrace.analysis.rules import Finding, Rule
from haztrace.graph_schema.phrases import counted
from haztrace.queries.fault_trees.results import Branch
from haztrace.queries.hazards.waivers import apply_waivers
from haztrace.reports import marks
from haztrace.reports.document import Block, Cell, Mark, Paragraph, Section, Table
from haztrace.reports.plain_words import plain
from haztrace.reports.source import Source

_RULES = (*RULES_BY_AREA["Fault trees"], acceptance_principle_missing)
_CASES = [case for case in CHECK_RULES if case.name in {rule.name for rule in _RULES}]


class TreeChecks:
    def __init__(self, source: Source) -> None:
        log = source.log
        findings = evaluate(log, _CASES) if log.of_kind("FaultEvent") else []
        self._findings: dict[str, list[Finding]] = defaultdict(list)
        for finding in findings:
            self._findings[finding.item].append(finding)
        self._waivers = {
            (waiver.rule, waiver.item): waiver for waiver in apply_waivers(source.transaction, findings)[1]
        }
        self._events = {node.id for node in log.of_kind("FaultEvent")}

    def outside(self, ids: Collection[str]) -> list[Block]:
        """Findings on events that no reported tree holds, such as a loop with no top."""
        strays = (item for item in self._findings if item in self._events and item not in ids)
        return [Paragraph(plain(finding.message), "bad") for item in strays for finding in self._findings[item]]

    def section(self, study: Study, branches: Sequence[Branch], is_calculated: bool) -> Section:
        items = [study.top, *study.hazards, *(item for branch in branches for item in (branch.id, *branch.models))]
        found = [finding for item in dict.fromkeys(items) for finding in self._findings.get(item, ())]
        is_judged = bool(study.hazards) or any(branch.allocated for branch in branches)
        was_stopped = any(
            finding.rule in (fault_tree_invalid, rate_unverified) for finding in self._findings.get(study.top, ())
        )
        is_complete = is_calculated and is_judged and not was_stopped
        rows = [self._row(rule, [one for one in found if one.rule.name == rule.name], is_complete) for rule in _RULES]
        return Section(
            "The assessor's checks", [Table("The assessor's checks", ["Fault looked for", "Result", "Findings"], rows)]
        )

    def _row(self, rule: Rule, findings: Sequence[Finding], is_complete: bool) -> list[Cell]:
        waivers = [self._waivers.get((rule.name, finding.item)) for finding in findings]
        messages = (
            plain(finding.message) + (f" Waived by {waiver.person}: {waiver.reason}" if waiver else "")
            for finding, waiver in zip(findings, waivers, strict=True)
        )
        result: Cell = "no finding" if is_complete else Mark("not fully checked", "quiet")
        unwaived = waivers.count(None)
        if unwaived:
            blocks_service = any(finding.rule.blocks_service for finding in findings)
            result = Mark(counted(unwaived, "finding"), "bad" if blocks_service else "warn")
        elif findings:
            result = Mark("waived", "doubt")
        return [plain(rule.summary), result, marks.bullets(messages)]
