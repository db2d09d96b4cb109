"""The cases of exceedances: those in the log, and those that the record calls for."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping

from haztrace.analysis.monitoring.crossing import Crossing, RateHistory
from haztrace.analysis.monitoring.periods import iso
from haztrace.analysis.monitoring.stored_values import count_of, day_of
from haztrace.analysis.monitoring.timeline import OccurrenceCount
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import excerpt
from haztrace.graph_schema.values import Value
from haztrace.platform.graph import batches
from haztrace.platform.store import Transaction
from haztrace.queries.library import cypher, find_nodes
from haztrace.queries.monitoring.occurrences import days_entered
from haztrace.queries.monitoring.record import Record, WholeRecord
from haztrace.queries.views import by_id

Facts = dict[str, Value]


def subject_of(facts: Mapping[str, Value]) -> str:
    return str(facts.get("hazard", facts["occurrence"]))


def is_open(case: Node, on: int | None = None) -> bool:
    closed = day_of(case.fields.get("final_report"))
    return "withdrawn" not in case.fields and (closed is None or (on is not None and closed > on))


def stored_cases(transaction: Transaction, subjects: Iterable[str] | None = None) -> list[Node]:
    """Of these hazards and occurrences, or of all."""
    graph = transaction.graph
    if subjects is None:
        return by_id(find_nodes(graph, "monitoring/cases"))
    found = {case.id: case for ids in batches(subjects) for case in find_nodes(graph, "monitoring/cases_of", ids=ids)}
    return by_id(found.values())


def rate_histories(record: Record, cases: Collection[Node]) -> dict[str, RateHistory]:
    """Of the hazards that have occurred and have a threshold."""
    answered = _answered(record.transaction, cases)
    return {
        hazard.id: RateHistory(occurrences, record.exposures.of(hazard.id).timeline, threshold, answered[hazard.id])
        for hazard in record.hazards
        if (occurrences := record.occurrences(hazard.id)) and (threshold := record.threshold(hazard)[0])
    }


def exceedances(record: Record, cases: Collection[Node]) -> dict[str, Facts]:
    """By hazard. One is found while the rate is above the threshold, and an open case keeps its own in sight."""
    open_cases = {subject_of(case.fields): case for case in cases if is_open(case, record.on)}
    found = {}
    for hazard, history in rate_histories(record, cases).items():
        case = open_cases.get(hazard)
        if crossing := history.crossing_from(_first_day(case, history)) if case else history.present_crossing():
            found[hazard] = crossing, history.threshold
    counts = {one.id for (one, _, _), _ in found.values() if one.first < one.day == one.discovered}
    entered = days_entered(record.transaction, counts)
    return {
        hazard: _facts(f"{hazard} exceeded its threshold", _known_by(crossing, entered.get(crossing.happening.id)))
        | {"hazard": hazard, "exposure": crossing.exposure, "threshold": threshold}
        for hazard, (crossing, threshold) in found.items()
    }


def unmatched_facts(occurrence: Node, happening: OccurrenceCount) -> Facts:
    return _facts(
        f"Not in the log: {excerpt(occurrence.title or occurrence.id, 80)}", Crossing(happening, happening.number, 0)
    )


def new_cases(transaction: Transaction, wanted: Mapping[str, Facts]) -> list[Node]:
    """Each is numbered within its subject, so it has the same id before and after it is written."""
    cases, waiting, number = [], dict(wanted), 0
    while waiting:
        number += 1
        ids = {subject: f"CASE.{subject}.{number}" for subject in waiting}
        taken = transaction.graph.nodes(ids.values())
        cases += [Node(item, "Exceedance", waiting.pop(subject)) for subject, item in ids.items() if item not in taken]
    return cases


def with_unwritten(record: Record, cases: list[Node], unmatched: Mapping[str, Facts]) -> list[Node]:
    """The cases, and any more that the record calls for: in an older log, or on a day in the past."""
    if record.on is not None:
        cases = [case for case in cases if (day_of(case.fields["occurred"]) or 0) <= record.on]
    covered = {subject_of(case.fields) for case in cases if is_open(case, record.on)}
    wanted = exceedances(record, cases) | dict(unmatched)
    return cases + new_cases(record.transaction, {item: wanted[item] for item in wanted if item not in covered})


def all_cases(record: WholeRecord) -> list[Node]:
    unmatched = {node.id: unmatched_facts(node, happening) for node, happening in record.unmatched}
    return with_unwritten(record, stored_cases(record.transaction), unmatched)


def _first_day(case: Node, history: RateHistory) -> int:
    """That of the occurrence which started the case, as the record now has it."""
    started_by = case.fields["occurrence"]
    own = (one.first for one in history.occurrences if one.id == started_by)
    return next(own, None) or day_of(case.fields["occurred"]) or 0


def _known_by(crossing: Crossing, entered: int | None) -> Crossing:
    """A count that was entered while its period was still running did not wait for the end to be discovered."""
    one = crossing.happening
    day = max(one.first, min(one.day, entered or one.day))
    return crossing._replace(happening=one._replace(day=day, discovered=day)) if entered else crossing


def _answered(transaction: Transaction, cases: Collection[Node]) -> dict[str, set[str]]:
    """By hazard. A count that has been raised since the final report is not answered by it."""
    closed = {case.id: case for case in cases if "final_report" in case.fields}
    answered: dict[str, set[str]] = defaultdict(set)
    for row in transaction.graph.query(cypher("monitoring/answered"), ids=list(closed)) if closed else ():
        case = closed[row["id"]]
        raised = _raised_since(transaction, row["occurrences"], case.changed_seq) if row["edited"] else set()
        answered[subject_of(case.fields)].update(set(row["occurrences"]) - raised)
    return answered


def _raised_since(transaction: Transaction, occurrences: Collection[str], entry: int) -> set[str]:
    then: dict[str, int | None] = {}
    now: dict[str, int | None] = {}
    for header, operation in transaction.history(occurrences):
        if header.seq > entry and "count" in operation.fields:
            old, now[operation.item] = map(count_of, operation.fields["count"])
            then.setdefault(operation.item, old)
    return {item for item in now if (now[item] or 0) > (then[item] or 0)}


def _facts(title: str, crossing: Crossing) -> Facts:
    happening = crossing.happening
    return {
        "title": title,
        "occurrence": happening.id,
        "occurred": iso(happening.day),
        "discovered": iso(happening.discovered),
        "count": float(crossing.number),
    }
