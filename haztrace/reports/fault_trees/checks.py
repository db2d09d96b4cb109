"""The assessor's checks on a fault tree, with what each found."""

from collections import defaultdict
from collections.abc import Collection, Sequence

from haztrace.analysis.fault_trees.study import Study
from haztrace.analysis.hazards.acceptance_rules import acceptance_principle_missing as PRINCIPLE_MISSING
from haztrace.analysis.rulebook import RULES_BY_AREA
from haztrace.analysis.rules import Gap, Rule
from haztrace.analysis.rules.fault_trees import INVALID, UNVERIFIED
from haztrace.graph_schema.phrases import counted
from haztrace.queries.fault_trees.checks import find_gaps
from haztrace.queries.fault_trees.results import Branch
from haztrace.queries.hazards.waivers import sift
from haztrace.reports import marks
from haztrace.reports.document import Block, Cell, Mark, Paragraph, Section, Table
from haztrace.reports.source import Source

_RULES = (*RULES_BY_AREA["Fault trees"], PRINCIPLE_MISSING)


class TreeChecks:
    def __init__(self, source: Source) -> None:
        survey = source.survey
        gaps = list(find_gaps(survey))
        if survey.of_kind("FaultEvent"):
            gaps += survey.findings_of(PRINCIPLE_MISSING)
        self._gaps: dict[str, list[Gap]] = defaultdict(list)
        for gap in sorted(gaps, key=Gap.sort_key):
            self._gaps[gap.item].append(gap)
        self._waivers = {(waiver.rule, waiver.item): waiver for waiver in sift(source.transaction, gaps)[1]}
        self._events = {node.id for node in survey.of_kind("FaultEvent")}

    def outside(self, ids: Collection[str]) -> list[Block]:
        """Findings on events that no reported tree holds, such as a loop with no top."""
        strays = (item for item in self._gaps if item in self._events and item not in ids)
        return [Paragraph(gap.message, "bad") for item in strays for gap in self._gaps[item]]

    def section(self, study: Study, branches: Sequence[Branch], is_calculated: bool) -> Section:
        items = [study.top, *study.hazards, *(item for branch in branches for item in (branch.id, *branch.models))]
        found = [gap for item in dict.fromkeys(items) for gap in self._gaps.get(item, ())]
        is_judged = bool(study.hazards) or any(branch.allocated for branch in branches)
        was_stopped = any(gap.rule in (INVALID, UNVERIFIED) for gap in self._gaps.get(study.top, ()))
        is_complete = is_calculated and is_judged and not was_stopped
        rows = [self._row(rule, [gap for gap in found if gap.rule is rule], is_complete) for rule in _RULES]
        return Section(
            "The assessor's checks", [Table("The assessor's checks", ["Fault looked for", "Result", "Findings"], rows)]
        )

    def _row(self, rule: Rule, gaps: Sequence[Gap], is_complete: bool) -> list[Cell]:
        waivers = [self._waivers.get((rule.name, gap.item)) for gap in gaps]
        messages = (
            gap.message + (f" Waived by {waiver.person}: {waiver.reason}" if waiver else "")
            for gap, waiver in zip(gaps, waivers, strict=True)
        )
        result: Cell = "no finding" if is_complete else Mark("not fully checked", "quiet")
        if standing := waivers.count(None):
            result = Mark(counted(standing, "finding"), "bad" if rule.blocks_service else "warn")
        elif gaps:
            result = Mark("waived", "doubt")
        return [rule.summary, result, marks.bullets(messages)]
