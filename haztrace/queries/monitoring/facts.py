"""What the rules on monitoring need besides the live graph."""

from haztrace.analysis.fault_trees.assessment.trees import OBSERVED
from haztrace.analysis.fault_trees.observations import Observation
from haztrace.analysis.monitoring.cases import is_open, progress_of, subject_of
from haztrace.analysis.monitoring.rules import LAST_QUANTIFIED, SERVICE_RECORD, ServiceRecord
from haztrace.analysis.monitoring.settings import calendar_in
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.library import cypher
from haztrace.queries.monitoring.cases import all_cases
from haztrace.queries.monitoring.dropped import dropped_occurrences
from haztrace.queries.monitoring.first_terms import still_exceeded_on_first_terms
from haztrace.queries.monitoring.observations import observations_in
from haztrace.queries.monitoring.occurrences import days_last_quantified
from haztrace.queries.monitoring.record import WholeRecord
from haztrace.queries.snapshots import supplies


@supplies(SERVICE_RECORD)
def _service_record(transaction: Transaction, log: LogSnapshot) -> ServiceRecord:
    if not transaction.graph.query(cypher("monitoring/any_record")):
        return ServiceRecord([], {}, {}, {}, {}, {}, {}, [])
    today = log.now.date().isoformat()
    kept: ServiceRecord
    kept_for, kept = transaction.memory.get(__name__, (None, None))
    if kept_for != (transaction.head, today):  # even one hazard's sheet needs the whole record
        kept = _load_service_record(transaction, today)
        transaction.memory[__name__] = (transaction.head, today), kept
    return kept


def _load_service_record(transaction: Transaction, today: str) -> ServiceRecord:
    record = WholeRecord(transaction)
    calendar = calendar_in(transaction.settings())
    cases = all_cases(record)
    return ServiceRecord(
        open_cases=[(case, progress_of(case.fields, calendar, today)) for case in cases if is_open(case)],
        unmatched=record.sharing_a_case,
        occurrences={hazard.id: record.occurrences(hazard.id) for hazard in record.hazards},
        exposures={hazard.id: record.exposures.of(hazard.id) for hazard in record.hazards},
        thresholds={hazard.id: record.threshold(hazard) for hazard in record.hazards},
        unrecovered=_unrecovered(record, cases),
        dropped=dropped_occurrences(record),
        hazards=record.hazards,
    )


def _unrecovered(record: WholeRecord, cases: list[Node]) -> dict[str, list[tuple[int, float]]]:
    unrecovered: dict[str, list[tuple[int, float]]] = {}
    for case in cases:
        hazard = subject_of(case.fields)
        if "final_report" in case.fields and "threshold" in case.fields and hazard in record.subjects:
            figures = still_exceeded_on_first_terms(record, case)
            if figures:
                unrecovered.setdefault(hazard, []).append(figures)
    return unrecovered


@supplies(OBSERVED)
def _observed(transaction: Transaction, log: LogSnapshot) -> dict[str, list[Observation]]:
    return observations_in(transaction, log.graph)


@supplies(LAST_QUANTIFIED)
def _last_quantified(transaction: Transaction, log: LogSnapshot) -> dict[str, int]:
    trees = [event for event in log.subjects_of_kind("FaultEvent") if "requantify_days" in event.fields]
    return days_last_quantified(transaction, trees)
