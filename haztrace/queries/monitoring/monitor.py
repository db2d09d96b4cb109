"""Each hazard's rate in service against its threshold."""

from dataclasses import replace
from typing import get_args

from haztrace.analysis.hazards.rate_limits import limit_in_service
from haztrace.analysis.monitoring import poisson
from haztrace.analysis.monitoring.crossing import RateHistory
from haztrace.analysis.monitoring.exposure import outside_exposure, uncounted_exposure
from haztrace.analysis.monitoring.periods import iso
from haztrace.errors import Problem, command, field_name
from haztrace.graph_schema.figures import three_figures
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.monitoring.case_views import case_views
from haztrace.queries.monitoring.cases import all_cases, rate_histories
from haztrace.queries.monitoring.record import WholeRecord
from haztrace.queries.monitoring.results import Case, HazardRate
from haztrace.queries.rows import Rows

_WORST_FIRST = get_args(poisson.RateVerdict)


def monitor(transaction: Transaction, on: int | None) -> Rows[HazardRate]:
    """Every hazard and every other open case: those with a case first, then the worst verdicts."""
    record = WholeRecord(transaction, on)
    rates = {hazard.id: _rate(record, hazard) for hazard in record.hazards}
    unmatched = {node.id: node for node, _ in record.unmatched}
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
            row = HazardRate(None, title, "exceeded", case.count, notes=("It matches no hazard in the log.",))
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
    return Rows(rows + sorted(others, key=lambda rate: _WORST_FIRST.index(rate.verdict)))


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
        return _noting(row, "A final report answers every occurrence so far.")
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
