"""What keeps an item from being good evidence for a person's element that cites it."""

from collections.abc import Iterator

from haztrace.analysis.argument.states import Gap, state_of
from haztrace.analysis.changes.rules import CHANGES
from haztrace.analysis.changes.statuses import OPEN
from haztrace.analysis.hazards.actions import is_done
from haztrace.analysis.programme.assessment import findings as assessors
from haztrace.analysis.programme.assessment.opinions import ADVERSE
from haztrace.analysis.programme.assumptions import states as assumptions
from haztrace.analysis.programme.maintenance.work import is_failure
from haztrace.analysis.rules import Finding
from haztrace.analysis.snapshot import Fact, LogSnapshot
from haztrace.analysis.subgraph import Subgraph, reach
from haztrace.graph_schema.areas.argument import ELEMENT
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.values import FAILURES

OTHER_BLOCKERS: Fact[dict[str, list[Finding]]] = Fact("argument", "the unwaived blockers of other areas, by item")
_EQUIPMENT = ("System", "Function", "Component", "ConfigItem")


def gaps_of_evidence(log: LogSnapshot, cited: Node) -> Iterator[Gap]:
    """What the item says of itself, and the findings on it and on all that it rests on."""
    yield from _gaps_of_a_record(log, cited)
    for item in (cited.id, *log.graph.ends(cited.id, ("RESULT_OF",))):  # a pass counts only while its test is verified
        yield from _gaps_below(log, item)
    if cited.kind in _EQUIPMENT:
        for item in sorted(_shown_of_equipment(log.graph, cited.id)):
            yield from (gap for gap in _gaps_below(log, item) if gap.state == "defeated")


def gaps_of_an_assumption(cited: Node) -> Iterator[Gap]:
    """A claim may be made on an assumption, but only a confirmed one is evidence."""
    if cited.kind == "Assumption" and assumptions.state_of(cited) != assumptions.CONFIRMED:
        yield Gap("undeveloped", "That assumption is not confirmed.")


def _gaps_of_a_record(log: LogSnapshot, cited: Node) -> Iterator[Gap]:
    """These hold whichever requirements of the safety programme the log has adopted."""
    outcome = cited.fields.get("outcome")
    match cited.kind:
        case "TestRun" if outcome in FAILURES:
            yield Gap("defeated", "That run failed.")
        case "TestRun" if outcome != "pass":
            yield Gap("undeveloped", "That run is no pass.")
        case "MaintenanceRecord" if is_failure(cited):
            yield Gap("defeated", "That is the record of a failure or a failed test.")
        case "MaintenanceRecord" if "skip" in (outcome, cited.fields.get("test_after")):
            yield Gap("undeveloped", "That is the record of a test that was not done.")
        case "Assessment" if cited.fields.get("opinion") == ADVERSE:
            yield Gap("defeated", "That opinion is adverse.")
        case assessors.KIND if log.fact(assessors.FINDINGS)[cited.id].is_open:
            is_major = log.fact(assessors.FINDINGS)[cited.id].is_major
            yield Gap("defeated" if is_major else "undeveloped", "That finding is still open.")
        case "Action" if not is_done(cited.fields, log.now.date()):
            yield Gap("undeveloped", "That action is not done.")
        case "Change" if any(change.id == cited.id and change.status in OPEN for change in log.fact(CHANGES)):
            yield Gap("undeveloped", "That change is not verified.")
    if cited.kind == ELEMENT:
        yield Gap("undeveloped", "That is part of the argument, and no evidence. Let it argue for the claim instead.")


def _gaps_below(log: LogSnapshot, item: str) -> Iterator[Gap]:
    graph = log.graph
    findings = list(log.assessment.reasons(item) or log.assessment.findings_below(item))
    parts = reach([item, *log.assessment.evidence(item)], lambda part: graph.starts(part, ("INPUT_OF", "TOP_EVENT_OF")))
    for part in parts:
        for subject in (part, *graph.starts(part, ("CONCERNS",))):  # an assessor's finding is a blocker of its own
            findings += log.fact(OTHER_BLOCKERS).get(subject, [])
    for finding in findings:
        yield Gap(state_of(finding.rule), finding.message)


def _shown_of_equipment(graph: Subgraph, equipment: str) -> set[str]:
    """Equipment has no verdict. These are the hazards, requirements and tests of it and its parts."""
    items: set[str] = set()
    for part in reach([equipment], lambda whole: graph.starts(whole, ("PART_OF", "INSTANCE_OF"))):
        items.update(graph.starts(part, ("ARISES_IN",)), graph.ends(part, ("SATISFIES",)))
        for run in graph.starts(part, ("RAN_ON",)):
            if graph.nodes[run].fields.get("outcome") in FAILURES:
                items.update(graph.ends(run, ("RESULT_OF",)))
    return items
