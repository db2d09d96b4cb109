"""Each hazard's rate in service against its threshold."""

from dataclasses import replace
from functools import cache
from typing import get_args

from haztrace.analysis.hazards.rate_limits import limit_in_service
from haztrace.analysis.monitoring import poisson
from haztrace.analysis.monitoring.crossing import RateHistory
from haztrace.analysis.monitoring.demonstration import PresentHours, Version, names_versions, present_hours
from haztrace.analysis.monitoring.exposure import outside_exposure, uncounted_exposure
from haztrace.analysis.monitoring.incident_codes import others_in_case
from haztrace.analysis.monitoring.periods import iso
from haztrace.analysis.monitoring.tally import Tally
from haztrace.errors import Problem, command, field_name
from haztrace.graph_schema.figures import three_figures
from haztrace.graph_schema.phrases import listing
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.monitoring.case_views import case_views
from haztrace.queries.monitoring.cases import all_cases, rate_histories
from haztrace.queries.monitoring.occurrences import sources_of
from haztrace.queries.monitoring.record import WholeRecord
from haztrace.queries.monitoring.results import Case, HazardRate
from haztrace.queries.monitoring.versions import versions_by_hazard
from haztrace.queries.rows import Rows

_WORST_FIRST = get_args(poisson.RateVerdict)
_A_YEAR = 365


def monitor(transaction: Transaction, on: int | None) -> Rows[HazardRate]:
    """Every hazard and every other open case: those with a case first, then the worst verdicts."""
    record = WholeRecord(transaction, on)
    rates = _rates(record)
    unmatched = {node.id: node for node, _ in record.unmatched}
    numbers = {node.id: occurrence.number for node, occurrence in record.unmatched}
    cases = all_cases(record)
    rows = []
    shown = set()
    unwritten = {case.id for case in cases if on and not case.added_seq}
    for case in case_views(transaction, cases, on):
        if not case.is_open:
            continue
        if case.hazard in rates and case.hazard not in shown:
            row = rates[case.hazard]
            if row.verdict != "exceeded":
                row = _noting(row, _why_still_open(case))
            shown.add(case.hazard)
        elif case.hazard is None and case.occurrence in unmatched:
            title = unmatched[case.occurrence].title
            group = record.sharing_a_case[case.occurrence]
            count = case.count if len(group) == 1 else sum(numbers[node.id] for node in group)
            note = "It matches no hazard in the log." + others_in_case(group)
            row = HazardRate(None, title, "exceeded", count, notes=(note,))
        elif case.hazard in rates:
            continue  # the hazard's row has its more pressing case
        else:
            note = f"{case.hazard or case.occurrence} is no longer monitored, but its case is open."
            row = HazardRate(case.hazard, case.title, "exceeded", case.count, notes=(note,))
        if case.id in unwritten:
            row = _noting(row, "Its case is not in the log. Only the record as cut off on this day calls for one.")
        rows.append(_with_case(row, case))
    histories = rate_histories(record, cases)
    others = (_without_case(rate, histories.get(hazard)) for hazard, rate in rates.items() if hazard not in shown)
    return Rows(rows + sorted(others, key=_urgency))


def _urgency(rate: HazardRate) -> tuple[bool, bool, int]:
    return rate.verdict != "exceeded", not rate.is_above_lately, _WORST_FIRST.index(rate.verdict)


def _rates(record: WholeRecord) -> dict[str, HazardRate]:
    rates = {hazard.id: _rate(record, hazard) for hazard in record.hazards}
    demonstrated = [hazard for hazard, row in rates.items() if row.verdict == "demonstrated"]
    if demonstrated:
        exposures = {rates[hazard].systems: record.exposures.of(hazard) for hazard in demonstrated}
        versions = versions_by_hazard(record.transaction, record.day, any(map(names_versions, exposures.values())))

        @cache
        def hours_of(systems: tuple[str, ...], own: tuple[Version, ...]) -> PresentHours:
            return present_hours(exposures[systems], own)

        for hazard in demonstrated:
            present = hours_of(rates[hazard].systems, tuple(versions.get(hazard, ())))
            rates[hazard] = _on_present_hours(record, hazard, rates[hazard], present)
    return {hazard: _with_recent_rate(record, hazard, row) for hazard, row in rates.items()}


def _on_present_hours(record: WholeRecord, hazard: str, row: HazardRate, present: PresentHours) -> HazardRate:
    """A threshold stays demonstrated only if the hours of the present version, counted once, show it too."""
    count = sum(one.number for one in record.occurrences(hazard) if one.day >= present.since)
    row = replace(row, notes=(*row.notes, *present.notes))
    needed = poisson.clean_exposure_needed(count, present.hours, row.threshold) if row.threshold else 0
    return replace(row, verdict="undemonstrated", exposure_needed=needed) if needed else row


def _with_recent_rate(record: WholeRecord, hazard: str, row: HazardRate) -> HazardRate:
    timeline = record.exposures.of(hazard).timeline
    if not timeline.total:
        return row
    count, hours = Tally(record.occurrences(hazard), timeline, record.day).between(timeline.last - _A_YEAR, record.day)
    row = replace(row, recent_rate=count / hours if hours else None)
    if not row.is_above_lately:
        return row
    note = f"In the last year of its exposure it is above the threshold, with {count:,} in {hours:,.0f} hours."
    return replace(row, notes=(*row.notes, note))


def _rate(record: WholeRecord, hazard: Node) -> HazardRate:
    exposure = record.exposures.of(hazard.id)
    hours = exposure.timeline.total
    count = record.count(hazard.id)
    limit = limit_in_service(hazard.fields, record.matrix)
    threshold = limit.rate if limit else None
    verdict = poisson.verdict(count, hours, threshold)
    needed = None
    if threshold and verdict == "undemonstrated":
        needed = poisson.clean_exposure_needed(count, hours, threshold)

    notes: list[str] = []
    if not threshold:
        notes.append("No threshold: set threshold, mtthe or " + field_name("residual_frequency") + ".")
    if hours:
        notes.append(outside_exposure(record.occurrences(hazard.id), exposure.timeline))
    else:
        notes.append("No exposure for a system that it arises in.")
    notes += [why for _, why in uncounted_exposure(exposure)]
    notes += map(str, exposure.totals)
    single_points = [item for item in sources_of(record.transaction, [hazard.id])[hazard.id][1:] if record.count(item)]
    if single_points:
        notes.append(f"Its count includes occurrences of {listing(single_points)}: one alone brings it about.")
    return HazardRate(
        hazard.id,
        hazard.title,
        verdict,
        count,
        hours,
        *poisson.estimate(count, hours),
        mtthe=hours / count if hours and count else None,
        threshold=threshold,
        threshold_from=limit.name if limit else None,
        exposure_needed=needed,
        unit=exposure.converted.unit if hours else None,
        systems=exposure.systems,
        below=record.below.get(hazard.id, {}),
        notes=tuple(filter(None, notes)),
    )


def _without_case(row: HazardRate, history: RateHistory | None) -> HazardRate:
    if row.verdict == "exceeded":
        return _noting(row, "A final report answers every occurrence so far, but the rate still bars service.")
    crossing = history.crossing_from(0) if history else None
    if crossing:
        then = f"on {iso(crossing.occurrence.day)}, with {crossing.number:,} in {crossing.exposure:,.0f} hours"
        return _noting(row, f"It stood above the threshold {then}. The whole record does not, so it has no open case.")
    return row


def _why_still_open(case: Case) -> str:
    if case.threshold is None:
        return f"It was not in the log when it occurred on {case.occurred}, which is an exceedance."
    then = f"on {case.occurred}, with {case.count:,} in {case.exposure:,.0f} hours"
    return Problem(
        f"It was above {three_figures(case.threshold)} {then}, and more exposure does not end a case.",
        "If those figures were wrong or incomplete, see " + command("case withdraw") + ".",
    )


def _noting(row: HazardRate, note: str) -> HazardRate:
    return replace(row, notes=(note, *row.notes))


def _with_case(row: HazardRate, case: Case) -> HazardRate:
    return replace(
        row,
        case=case.id,
        occurrence=case.occurrence,
        report_due=case.report_due,
        reported=case.reported,
        overdue=case.overdue,
    )
