"""The findings of a log that has a record in service, or fault trees."""

from collections.abc import Iterator

from haztrace.analysis.monitoring.stored_values import TIME_ZONE_ALLOWANCE, count_of, day_of, period_of
from haztrace.analysis.rules import Gap
from haztrace.analysis.rules import monitoring as rules
from haztrace.errors import field_name
from haztrace.queries.monitoring.case_views import case_views
from haztrace.queries.monitoring.cases import all_cases
from haztrace.queries.monitoring.exposure import outside_exposure
from haztrace.queries.monitoring.monitor import exposure_doubts
from haztrace.queries.monitoring.overdue import late_trees
from haztrace.queries.monitoring.record import WholeRecord
from haztrace.queries.survey import Survey


def service_gaps(survey: Survey) -> set[Gap]:
    record = WholeRecord(survey.transaction)
    return {*_of_cases(record), *_of_exposure(record), *_unreadable(survey), *_of_trees(survey)}


def _of_cases(record: WholeRecord) -> Iterator[Gap]:
    unmatched = {node.id for node, _ in record.unmatched}
    for case in case_views(record.transaction, all_cases(record)):
        item = case.hazard or case.occurrence
        if item in unmatched and case.is_open:
            message = f"Occurrence {item} matches no hazard. Classify it, or open a new hazard for it ({case.id})."
            yield Gap(rules.OCCURRENCE_WITHOUT_HAZARD, item, message)
        elif case.is_open:
            message = f"{item} has had an exceedance since {case.occurred}. Still to do in {case.id}: "
            yield Gap(rules.EXCEEDANCE_OPEN, item, f"{message}{', '.join(case.to_do)}.")
        if case.overdue:
            yield Gap(rules.REPORT_OVERDUE, item, f"The written report of {case.id} was due on {case.report_due}.")


def _of_exposure(record: WholeRecord) -> Iterator[Gap]:
    doubted = set()
    for hazard in record.hazards:
        exposure = record.exposures.of(hazard.id)
        if sentence := outside_exposure(record.occurrences(hazard.id), exposure.timeline):
            yield Gap(rules.OCCURRENCE_OUTSIDE_EXPOSURE, hazard.id, f"{hazard.id}: {sentence}")
        if exposure.systems not in doubted:
            doubted.add(exposure.systems)
            yield from (Gap(rules.EXPOSURE_NOT_COUNTED, *doubt) for doubt in exposure_doubts(exposure))


def _of_trees(survey: Survey) -> Iterator[Gap]:
    for late in late_trees(survey.transaction, survey.of_kind("FaultEvent")):
        message = (
            f"{late.item} was to be quantified again by {late.due}. Review its rates, then set "
            + field_name("quantified_on")
            + "."
        )
        yield Gap(rules.REQUANTIFICATION_OVERDUE, late.item, message)


def _unreadable(survey: Survey) -> Iterator[Gap]:
    latest = survey.now.toordinal() + TIME_ZONE_ALLOWANCE
    for node in survey.of_kind("Occurrence"):
        day = day_of(node.fields.get("start")) or day_of(node.fields.get("date"))
        if day_of(node.fields.get("date")) is None:
            problem = "has no readable date, and counts from the day it was entered"
        elif max(day or 0, day_of(node.fields.get("discovered")) or 0) > latest:
            problem = "is dated in the future"
        elif count_of(node.fields.get("count")) is None:
            problem = "has a count that is no whole number, and counts once"
        else:
            continue
        yield Gap(rules.OCCURRENCE_UNREADABLE, node.id, f"Occurrence {node.id} {problem}.")
    for node in survey.of_kind("Exposure"):
        if period_of(node, "") is None or not survey.graph.ends(node.id, ("EXPOSURE_OF",)):
            message = f"Exposure {node.id} is not counted. It needs a start, an end, an amount and a system."
            yield Gap(rules.EXPOSURE_NOT_COUNTED, node.id, message)
