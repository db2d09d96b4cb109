"""The case of an exceedance: when the record calls for one, and how far it has got."""

from collections.abc import Iterable, Mapping
from typing import Literal, NamedTuple

from haztrace.analysis.monitoring.crossing import Crossing, RateHistory
from haztrace.analysis.monitoring.deadlines import Calendar
from haztrace.analysis.monitoring.periods import iso
from haztrace.analysis.monitoring.stored_values import day_of
from haztrace.analysis.monitoring.timeline import OccurrenceCount
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import excerpt
from haztrace.graph_schema.values import Value

CaseFields = dict[str, Value]
CaseStatus = Literal["open", "reported", "closed", "withdrawn"]

_DATED_STEPS = ("reported", "vendor_told", "final_report")


class CaseProgress(NamedTuple):
    """How far a case has got on some day."""

    status: CaseStatus
    report_due: str
    is_overdue: bool
    to_do: tuple[str, ...]  # empty once it is closed or withdrawn


def subject_of(fields: Mapping[str, Value]) -> str:
    """A case is about its hazard, or about its occurrence while that matches no hazard."""
    return str(fields.get("hazard", fields["occurrence"]))


def is_open(case: Node, on: int | None = None) -> bool:
    """Whether it is open now, or was on an earlier day."""
    if "withdrawn" in case.fields:
        return False
    closed = day_of(case.fields.get("final_report"))
    return closed is None or (on is not None and closed > on)


def as_it_stood(case: Node, day: str) -> CaseFields:
    """Its fields without the steps that were taken after that day."""
    return {name: value for name, value in case.fields.items() if name not in _DATED_STEPS or str(value) <= day}


def progress_of(fields: Mapping[str, Value], calendar: Calendar, today: str) -> CaseProgress:
    """The status of a case with these fields, its deadline, and the steps that are left."""
    due = calendar.report_due(str(fields["discovered"]))
    if "withdrawn" in fields:
        return CaseProgress("withdrawn", due, False, ())
    if "final_report" in fields:
        return CaseProgress("closed", due, False, ())
    to_do = []
    if "hazard" not in fields:
        to_do.append("classify the occurrence")
    if "reported" not in fields:
        to_do.append("send the written report")
    if calendar.roll_over and "vendor_told" not in fields:
        to_do.append("tell the vendor")
    if "countermeasures" not in fields:
        to_do.append("take countermeasures")
    to_do.append("file the final report")
    if "reported" in fields:
        return CaseProgress("reported", due, False, tuple(to_do))
    return CaseProgress("open", due, today > due, tuple(to_do))


def exceedance_sentences(cases: Iterable[Node]) -> dict[str, str]:
    """For each hazard that has an open case among these, a sentence that says so."""
    sentences = {}
    for case in cases:
        if is_open(case) and "hazard" in case.fields:
            sentence = f"Its threshold was exceeded in service on {case.fields['occurred']} ({case.id})."
            sentences[str(case.fields["hazard"])] = sentence
    return sentences


def find_crossings(histories: Mapping[str, RateHistory], cases: Iterable[Node], on: int | None) -> dict[str, Crossing]:
    """By hazard, when its rate went above the threshold.

    A hazard with no open case has a crossing only while its whole record is above the threshold.
    One with an open case keeps the crossing of that case, even if more exposure has since brought the rate down.
    """
    open_cases = {subject_of(case.fields): case for case in cases if is_open(case, on)}
    crossings = {}
    for hazard, history in histories.items():
        if hazard in open_cases:
            crossing = history.crossing_from(_first_day(open_cases[hazard], history))
        else:
            crossing = history.present_crossing()
        if crossing:
            crossings[hazard] = crossing
    return crossings


def _first_day(case: Node, history: RateHistory) -> int:
    """That of the occurrence which started the case, as the record now has it."""
    for occurrence in history.occurrences:
        if occurrence.id == case.fields["occurrence"]:
            return occurrence.first
    return day_of(case.fields["occurred"]) or 0


def is_dated_by_its_period(occurrence: OccurrenceCount) -> bool:
    """Whether it is a count over several days that is taken to be discovered on the last of them."""
    return occurrence.first < occurrence.day == occurrence.discovered


def exceedance_fields(hazard: str, crossing: Crossing, threshold: float, entered: int | None) -> CaseFields:
    """The fields of a case for a rate above its threshold.

    `entered` is the day on which a count over a period was entered. If the period was still running, the exceedance
    was known on that day, and its deadline runs from then.
    """
    occurrence = crossing.occurrence
    if entered:
        day = max(occurrence.first, min(occurrence.day, entered))
        occurrence = occurrence._replace(day=day, discovered=day)
    fields = _fields(f"{hazard} exceeded its threshold", occurrence, crossing.number)
    return fields | {"hazard": hazard, "exposure": crossing.exposure, "threshold": threshold}


def unmatched_fields(node: Node, occurrence: OccurrenceCount) -> CaseFields:
    """The fields of a case for an occurrence that matches no hazard."""
    return _fields(f"Not in the log: {excerpt(node.title or node.id, 80)}", occurrence, occurrence.number)


def unforeseen_fields(hazard: str, occurrence: OccurrenceCount) -> CaseFields:
    """The fields of a case for a hazard that was entered only after it had occurred."""
    return _fields(f"{hazard} occurred before it was in the log", occurrence, occurrence.number) | {"hazard": hazard}


def _fields(title: str, occurrence: OccurrenceCount, count: int) -> CaseFields:
    return {
        "title": title,
        "occurrence": occurrence.id,
        "occurred": iso(occurrence.day),
        "discovered": iso(occurrence.discovered),
        "count": float(count),
    }
