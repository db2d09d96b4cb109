"""The rules on independent assessment. What only an assessor may answer cannot be waived."""

from collections.abc import Iterator

from haztrace.analysis.hazards.sources import NO_SILENT_DOUBT, RSPP
from haztrace.analysis.programme.assessment.findings import FINDINGS, KIND, AssessorFinding, category_of
from haztrace.analysis.programme.assessment.opinions import LOWEST_ASSESSED_SIL, OPINIONS, counting_opinion
from haztrace.analysis.programme.thresholds.limits import hazard_sil
from haztrace.analysis.programme.thresholds.rules import LOOSENINGS, unreadable_sils
from haztrace.analysis.rules import Needs, rule
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.errors import Problem, command
from haztrace.graph_schema.phrases import listing
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import excerpt

_SOURCE = "EN 50129"
_REMEDY = (
    "Name a baseline, and have an assessor from another organisation sign an opinion of it with "
    + command("assess")
    + "."
)


@rule(
    "assessment-missing",
    "A hazard of SIL 3 or 4 has no current favourable opinion from an independent assessor.",
    _SOURCE,
    needs=Needs.LINKS | Needs.PLACES,
    each="Hazard",
    required_by="independent-assessment",
    waivable=False,
)
def assessment_missing(log: LogSnapshot, hazard: Node) -> Iterator[str]:
    """An adverse opinion has a rule of its own."""
    sil = hazard_sil(log, hazard) or 0
    if sil < LOWEST_ASSESSED_SIL:
        return
    state, signed, reason = counting_opinion(log, hazard.id)
    if signed is None:
        yield f"{hazard.id} is of SIL {sil}, and no independent assessment covers it. " + _REMEDY
        return
    opinion = f"{hazard.id} is of SIL {sil}, and the opinion of {signed.assessor} on the baseline {signed.baseline}"
    if state == "lapsed":
        yield f"{opinion} has lapsed. " + reason + " " + _REMEDY
    elif state == "not independent":
        yield f"{opinion} does not count. {reason} " + _REMEDY


@rule(
    "assessment-adverse",
    "An assessor's opinion of a hazard is adverse, whatever its SIL.",
    _SOURCE,
    needs=Needs.ITEM,
    each="Hazard",
    required_by="independent-assessment",
    waivable=False,
    claim_state="defeated",
)
def assessment_adverse(log: LogSnapshot, hazard: Node) -> Iterator[str]:
    """Changing the hazard, or lowering its SIL, does not answer the opinion."""
    state, signed, _ = counting_opinion(log, hazard.id)
    if signed and state == "adverse":
        yield (
            f"{signed.assessor} of {signed.organisation} gave an adverse opinion of {hazard.id} on {signed.date} "
            f"({signed.id}). Put right what they found, name a new baseline, and have it assessed again."
        )


@rule(
    "sil-in-doubt",
    "A SIL cannot be read, or was lowered from 3 or 4 without an approver, so an assessment may be needed.",
    NO_SILENT_DOUBT,
    needs=Needs.ITEM,
    required_by="independent-assessment",
)
def sil_in_doubt(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    """Where the log requires thresholds, their rules say so already."""
    if "thresholds" in log.adopted:
        return
    for node in (*log.subjects_of_kind("Hazard"), *log.subjects_of_kind("Function")):
        for message in unreadable_sils(node):
            yield node.id, message
    for one in log.fact(LOOSENINGS):
        if one.is_justified or not (one.after.sil or 0) < LOWEST_ASSESSED_SIL <= (one.before.sil or 0):
            continue
        what = f"{listing(one.replaced_by)}, which took its place," if one.replaced_by else "it"
        cause = f"{one.item} was of SIL {one.before.sil}, and since entry {one.entry} {what} needs no assessment."
        remedy = "No approver has justified that. Restore the threshold, or have the safety authority accept it with "
        yield one.item, Problem(cause, remedy + command("waive", "sil-in-doubt", one.item) + ".")


@rule(
    "opinion-conditional",
    "A favourable opinion that counts has conditions, which no rule can check.",
    _SOURCE,
    needs=Needs.ITEM,
    each="Assessment",
    required_by="independent-assessment",
    blocks_service=False,
    waivable=False,
)
def opinion_conditional(log: LogSnapshot, node: Node) -> Iterator[str]:
    """It is advice, as a condition may be one that holds throughout service."""
    signed = next(one for one in log.fact(OPINIONS) if one.id == node.id)
    if signed.conditions and any(counting_opinion(log, hazard)[:2] == ("current", signed) for hazard in signed.hazards):
        yield (
            f"The opinion of {signed.assessor} on the baseline {signed.baseline} has conditions: "
            f"{excerpt(signed.conditions, 300).rstrip('.')}. See that they are met. To have one checked, "
            "enter it as a major finding or as an assumption."
        )


@rule(
    "major-finding-open",
    "An assessor's major finding is open. One with no known category counts as major.",
    RSPP,
    needs=Needs.ITEM,
    required_by="independent-assessment",
    waivable=False,
    claim_state="defeated",
)
def major_finding_open(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    """An item that was taken off the finding keeps it, so that it still counts for that item's system."""
    for finding in log.fact(FINDINGS).values():
        if not (finding.is_open and finding.is_major):
            continue
        opening = f"The assessor's major finding {finding.id} is open: {excerpt(finding.title, 120).rstrip('.')}."
        yield finding.id, " ".join([opening, *_remarks(finding)]) + " " + _remedy(finding)
        for item in finding.former_items:
            if item in log.graph.nodes:
                cause = f"The assessor's major finding {finding.id} was unlinked from {item}, but it is still open."
                yield item, f"{cause} Link it again, or have an assessor close it."


@rule(
    "minor-finding-overdue",
    "An assessor's minor finding or observation is still open after its due date.",
    RSPP,
    needs=Needs.ITEM,
    each=KIND,
    required_by="independent-assessment",
    blocks_service=False,
)
def minor_finding_overdue(log: LogSnapshot, node: Node) -> Iterator[str]:
    """It is advice, as only a major finding bars service."""
    finding = log.fact(FINDINGS).get(node.id)
    due = node.day("due")
    if finding and finding.is_open and not finding.is_major and due and due < log.now.date().isoformat():
        yield f"The assessor's finding {node.id} was due on {due}, and is still open. " + _remedy(finding)


def _remarks(finding: AssessorFinding) -> Iterator[str]:
    """Why it counts, where a reader might think that it should not."""
    category = str(finding.node.fields.get("category", ""))
    if category_of(category) is None:
        what = f"Its category '{excerpt(category, 30)}' is not" if category else "It has no category of"
        yield f"{what} major, minor or observation, so it counts as major."
    elif finding.was_lowered and category_of(category) != "major":
        yield "Only an assessor can lower its category."
    if finding.last_closing:
        yield f"It or its response has changed since {finding.last_closing.person} closed it."


def _remedy(finding: AssessorFinding) -> str:
    closing = "have an assessor close it with " + command("close", finding.id) + "."
    if finding.node.retired:
        return "Retiring it does not close it. Reinstate it, and " + closing
    if finding.response:
        return "It has a response, so " + closing
    return "Give it a response, and " + closing
