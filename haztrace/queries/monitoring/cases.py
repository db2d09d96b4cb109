"""Loading the cases of exceedances: those in the log, and those that the record calls for."""

from collections import defaultdict
from collections.abc import Collection, Mapping

from haztrace.analysis.monitoring.cases import (
    CaseFields,
    exceedance_fields,
    find_crossings,
    is_dated_by_its_period,
    is_open,
    subject_of,
    unforeseen_fields,
    unmatched_fields,
)
from haztrace.analysis.monitoring.crossing import RateHistory
from haztrace.analysis.monitoring.stored_values import count_of, day_of
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.exceedances import stored_cases
from haztrace.queries.hazards.baselines import baselines
from haztrace.queries.library import cypher
from haztrace.queries.monitoring.earlier_limits import earlier_limits
from haztrace.queries.monitoring.occurrences import days_entered
from haztrace.queries.monitoring.record import Record, WholeRecord


def all_cases(record: WholeRecord) -> list[Node]:
    """The stored cases, and any more that the record calls for: in an older log, or on a day in the past."""
    cases = stored_cases(record.transaction)
    if record.on is not None:
        cases = [case for case in cases if (day_of(case.fields["occurred"]) or 0) <= record.on]
    wanted = exceedances(record, cases)
    needing_one = needing_a_case(record, cases)
    for node, occurrence in record.unmatched:
        if node.id in needing_one:
            wanted[node.id] = unmatched_fields(node, occurrence)
    for case in cases:
        if is_open(case, record.on):
            wanted.pop(subject_of(case.fields), None)
    return cases + new_cases(record.transaction, wanted)


def needing_a_case(record: WholeRecord, cases: Collection[Node]) -> set[str]:
    """Of each group of unmatched occurrences that has no open case, the oldest."""
    groups = record.sharing_a_case
    subjects = [subject_of(case.fields) for case in cases if is_open(case, record.on)]
    covered = {groups[subject][0].id for subject in subjects if subject in groups}
    return {group[0].id for group in groups.values()} - covered


def rate_histories(record: Record, cases: Collection[Node]) -> dict[str, RateHistory]:
    """Of the hazards that have occurred and have a threshold."""
    answered = _answered(record.transaction, cases)
    histories = {}
    for hazard in record.hazards:
        occurrences = record.occurrences(hazard.id)
        threshold = record.threshold(hazard)
        if occurrences and threshold:
            timeline = record.exposures.of(hazard.id).timeline
            histories[hazard.id] = RateHistory(occurrences, timeline, threshold, answered[hazard.id])
    return histories


def exceedances(record: Record, cases: Collection[Node]) -> dict[str, CaseFields]:
    """By hazard, the fields that its open case should have."""
    histories = rate_histories(record, cases)
    crossings = find_crossings(histories, cases, record.on)
    counts = {one.occurrence.id for one in crossings.values() if is_dated_by_its_period(one.occurrence)}
    entered = days_entered(record.transaction, counts)
    wanted = {
        hazard: exceedance_fields(hazard, crossing, histories[hazard].threshold, entered.get(crossing.occurrence.id))
        for hazard, crossing in crossings.items()
    }
    unexceeded = [hazard for hazard in record.hazards if hazard.id not in wanted and record.occurrences(hazard.id)]
    return _above_earlier_limits(record, unexceeded, cases) | wanted | _unforeseen(record, cases)


def _above_earlier_limits(record: Record, hazards: list[Node], cases: Collection[Node]) -> dict[str, CaseFields]:
    """Loosening a limit before an occurrence or its exposure is entered does not avoid the case."""
    with_open_case = {subject_of(case.fields) for case in cases if is_open(case, record.on)}
    hazards = [one for one in hazards if one.id not in with_open_case and record.exposures.of(one.id).timeline.total]
    wanted = {}
    for hazard, limits in earlier_limits(record, hazards).items():
        own_cases = [case for case in cases if subject_of(case.fields) == hazard and "threshold" in case.fields]
        last_case = max((case.changed_seq for case in own_cases), default=0)
        nodes = record.transaction.graph.nodes(one.id for one in record.occurrences(hazard))
        for limit in sorted(limits):
            occurrences = [one for one in record.occurrences(hazard) if one.first <= limit.last]
            # What was in the log when its last case ended has been dealt with.
            passed_over = {one.id for one in occurrences if nodes[one.id].added_seq < last_case}
            passed_over |= {one.id for one in occurrences if one.day < limit.first}
            history = RateHistory(occurrences, record.exposures.of(hazard).timeline, limit.rate, passed_over)
            crossing = history.present_crossing()
            if crossing:
                wanted[hazard] = exceedance_fields(hazard, crossing, limit.rate, None)
                break
    return wanted


def _unforeseen(record: Record, cases: Collection[Node]) -> dict[str, CaseFields]:
    """The hazards that were entered after a baseline, on or after a day on which they had occurred.

    Each has one case for that. A hazard with an open case about its rate needs no second one.
    """
    occurred = [hazard for hazard in record.hazards if record.occurrences(hazard.id)]
    named = baselines(record.transaction) if occurred else ()
    if not named:
        return {}
    late = {hazard.id for hazard in occurred if hazard.added_seq > named[0].entry}
    for case in cases:
        is_about_rate = "threshold" in case.fields
        is_under_way = is_about_rate and is_open(case, record.on)
        is_dealt_with = not is_about_rate and not is_open(case, record.on)
        if is_under_way or is_dealt_with:
            late.discard(subject_of(case.fields))
    answered = _answered(record.transaction, cases) if late else {}
    wanted = {}
    for hazard, entered in days_entered(record.transaction, late).items():
        earlier = [one for one in record.occurrences(hazard) if one.day <= entered and one.id not in answered[hazard]]
        if earlier:
            wanted[hazard] = unforeseen_fields(hazard, min(earlier, key=lambda one: one.discovered))
    return wanted


def new_cases(transaction: Transaction, wanted: Mapping[str, CaseFields]) -> list[Node]:
    """Each takes the first free number of its subject, so it has the same id before and after it is written."""
    cases = []
    waiting = dict(wanted)
    number = 0
    while waiting:
        number += 1
        ids = {subject: f"CASE.{subject}.{number}" for subject in waiting}
        taken = transaction.graph.nodes(ids.values())
        for subject, case in ids.items():
            if case not in taken:
                cases.append(Node(case, "Exceedance", waiting.pop(subject)))
    return cases


def _answered(transaction: Transaction, cases: Collection[Node]) -> dict[str, set[str]]:
    """By hazard, the occurrences that a final report answers. A count that has been raised since is left out."""
    answered: dict[str, set[str]] = defaultdict(set)
    closed = {case.id: case for case in cases if "final_report" in case.fields}
    if not closed:
        return answered
    for row in transaction.graph.query(cypher("monitoring/answered"), ids=list(closed)):
        case = closed[row["id"]]
        occurrences = set(row["occurrences"])
        if row["edited"]:
            occurrences -= _raised_since(transaction, occurrences, case.changed_seq)
        answered[subject_of(case.fields)] |= occurrences
    return answered


def _raised_since(transaction: Transaction, occurrences: Collection[str], entry: int) -> set[str]:
    """The occurrences whose count is now higher than it was at that entry."""
    then: dict[str, int] = {}
    now: dict[str, int] = {}
    for header, operation in transaction.history(occurrences):
        if header.seq > entry and "count" in operation.fields:
            old, new = operation.fields["count"]
            then.setdefault(operation.item, count_of(old) or 0)
            now[operation.item] = count_of(new) or 0
    return {item for item in now if now[item] > then[item]}
