"""The rules on the record in service."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from haztrace.analysis.hazards.lapses import OPEN_EXCEEDANCES
from haztrace.analysis.monitoring.cases import CaseProgress, subject_of
from haztrace.analysis.monitoring.deadlines import missed_due_date
from haztrace.analysis.monitoring.exposure import Exposure, outside_exposure, uncounted_exposure
from haztrace.analysis.monitoring.incident_codes import code_of, others_in_case
from haztrace.analysis.monitoring.stored_values import TIME_ZONE_ALLOWANCE, count_of, day_of, period_of
from haztrace.analysis.monitoring.timeline import OccurrenceCount
from haztrace.analysis.rules import Needs, rule
from haztrace.analysis.snapshot import Fact, LogSnapshot
from haztrace.errors import Problem, command, field_name
from haztrace.graph_schema.records import Node

_REPORTING = "49 CFR 236.917(b)"
_RECORD = "49 CFR 236.907(a)(6) and 236.917(b), the record of hazards in service"


class ServiceRecord(NamedTuple):
    """What has been seen in service, up to today."""

    open_cases: list[tuple[Node, CaseProgress]]  # among them those that the record calls for but the log lacks
    unmatched: dict[str, list[Node]]  # the occurrences that match no hazard, each with all that share its case
    occurrences: dict[str, list[OccurrenceCount]]  # for each live hazard
    exposures: dict[str, Exposure]  # for each live hazard
    thresholds: dict[str, float | None]  # for each live hazard
    # By hazard, the count and threshold of each closed case whose rate is still above the threshold of its time.
    unrecovered: dict[str, list[tuple[int, float]]]
    dropped: dict[str, Counter[str]]  # by hazard, the occurrences that it has lost and nobody has answered for
    hazards: list[Node]


SERVICE_RECORD: Fact[ServiceRecord] = Fact("monitoring", "the cases, occurrences and exposure of every hazard")
LAST_QUANTIFIED: Fact[dict[str, int]] = Fact("monitoring", "when each tree with a cadence was last quantified")


@rule(
    "exceedance-open",
    "A hazard exceeded its threshold in service, and the case has no final report.",
    _REPORTING,
    needs=Needs.ITEM,
    blocks_service=True,
    waivable=False,
    claim_state="defeated",
)
def exceedance_open(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    """While an occurrence matches no hazard, `occurrence_without_hazard` reports its case instead."""
    record = log.fact(SERVICE_RECORD)
    for case, progress in record.open_cases:
        item = subject_of(case.fields)
        if item not in record.unmatched:
            cause = f"{item} has had an exceedance since {case.fields['occurred']}."
            yield item, Problem(cause, f"Still to do in {case.id}: {', '.join(progress.to_do)}.")


@exceedance_open.also(needs=Needs.ITEM, each="Hazard", only_in="closing", blocks_closing=True)
def hazard_has_open_exceedance(log: LogSnapshot, hazard: Node) -> Iterator[str]:
    """A hazard cannot be closed before its case is."""
    sentences = log.fact(OPEN_EXCEEDANCES)
    if hazard.id in sentences:
        yield sentences[hazard.id]


@rule(
    "occurrence-without-hazard",
    "An occurrence matches no hazard in the log, which makes it an exceedance.",
    _REPORTING,
    needs=Needs.ITEM,
    blocks_service=True,
    waivable=False,
    claim_state="defeated",
)
def occurrence_without_hazard(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    """An occurrence of a cause or a fault event matches the hazards above it."""
    record = log.fact(SERVICE_RECORD)
    for case, _ in record.open_cases:
        item = subject_of(case.fields)
        if item in record.unmatched:
            remedy = f"Classify it, or open a new hazard for it ({case.id})."
            group = record.unmatched[item]
            if code_of(group[0]):
                remedy = "Match its code with " + command("occurrence match") + f" ({case.id})."
            yield item, Problem(f"Occurrence {item} matches no hazard." + others_in_case(group), remedy)


@rule(
    "report-overdue",
    "An exceedance was not reported in writing within 15 days of its discovery.",
    _REPORTING,
    needs=Needs.ITEM,
    blocks_service=True,
    waivable=False,
)
def report_overdue(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    """The log's calendar says whether a deadline moves off weekends and holidays."""
    for case, progress in log.fact(SERVICE_RECORD).open_cases:
        if progress.is_overdue:
            yield subject_of(case.fields), f"The written report of {case.id} was due on {progress.report_due}."


@rule(
    "occurrence-outside-exposure",
    "A hazard occurred on a day for which no exposure counts.",
    _RECORD,
    needs=Needs.ITEM,
)
def occurrence_outside_exposure(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    """Such an occurrence still counts, so the rate looks too high until its exposure is entered."""
    record = log.fact(SERVICE_RECORD)
    for hazard, occurrences in record.occurrences.items():
        sentence = outside_exposure(occurrences, record.exposures[hazard].timeline)
        if sentence:
            yield hazard, f"{hazard}: {sentence}"


@rule(
    "occurrence-unreadable",
    "An occurrence has no possible date, or a count that is no number.",
    _RECORD,
    needs=Needs.ITEM,
    each="Occurrence",
)
def occurrence_unreadable(log: LogSnapshot, occurrence: Node) -> Iterator[str]:
    """In an older log, these fields may hold any text."""
    fields = occurrence.fields
    date = day_of(fields.get("date"))
    if date is None:
        yield f"Occurrence {occurrence.id} has no readable date, and counts from the day it was entered."
        return
    first = day_of(fields.get("start")) or date  # a count may be for a period that has not ended yet
    discovered = day_of(fields.get("discovered")) or first
    if max(first, discovered) > log.now.toordinal() + TIME_ZONE_ALLOWANCE:
        yield f"Occurrence {occurrence.id} is dated in the future."
    elif count_of(fields.get("count")) is None:
        yield f"Occurrence {occurrence.id} has a count that is no whole number, and counts once."


@rule(
    "exposure-not-counted",
    "Exposure cannot be read, overlaps other exposure, or lacks a conversion factor.",
    _RECORD,
    needs=Needs.LINKS,
)
def exposure_not_counted(log: LogSnapshot) -> Iterator[tuple[str, str]]:
    """Overlaps and missing factors are looked for only in the exposure that counts for some hazard."""
    by_systems = {exposure.systems: exposure for exposure in log.fact(SERVICE_RECORD).exposures.values()}
    for exposure in by_systems.values():
        yield from uncounted_exposure(exposure)
    for node in log.subjects_of_kind("Exposure"):
        if period_of(node, "") is None or not log.graph.ends(node.id, ["EXPOSURE_OF"]):
            yield node.id, f"Exposure {node.id} is not counted. It needs a start, an end, an amount and a system."


@rule(
    "requantification-overdue",
    "A fault tree has not been quantified again within its own interval.",
    "Independent safety assessment of fault trees: re-quantification has a cadence",
    needs=Needs.ITEM,
    each="FaultEvent",
)
def requantification_overdue(log: LogSnapshot, event: Node) -> Iterator[str]:
    """The interval is the event's `requantify_days`."""
    if "requantify_days" not in event.fields:
        return
    due = missed_due_date(log.fact(LAST_QUANTIFIED)[event.id], event.fields["requantify_days"], log.now.toordinal())
    if due:
        remedy = "Review its rates, then set " + field_name("quantified_on") + "."
        yield Problem(f"{event.id} was to be quantified again by {due}.", remedy)
