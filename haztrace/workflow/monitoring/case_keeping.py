"""Bringing the cases into line with a change to the record."""

from collections.abc import Collection, Iterator, Mapping, Sequence

from haztrace.analysis.monitoring.cases import CaseFields, is_open, subject_of, unmatched_fields
from haztrace.analysis.monitoring.occurrences import cells_of
from haztrace.analysis.monitoring.periods import iso
from haztrace.analysis.monitoring.stored_values import TIME_ZONE_ALLOWANCE
from haztrace.graph_schema.records import LinkKey, Node
from haztrace.graph_schema.values import Value
from haztrace.platform.change_sets import Operation
from haztrace.platform.store import Transaction
from haztrace.queries.exceedances import stored_cases
from haztrace.queries.monitoring.cases import exceedances, needing_a_case, new_cases
from haztrace.queries.monitoring.occurrences import hazards_matched, read_occurrences
from haztrace.queries.monitoring.record import Record, WholeRecord
from haztrace.workflow.field_rules import differences
from haztrace.workflow.monitoring.revised_amounts import at_stake
from haztrace.workflow.monitoring.scope import scope_of


def keep_cases(transaction: Transaction, applied: Sequence[Operation]) -> list[Operation]:
    """The operations that open, correct or withdraw cases after these ones."""
    hazards, occurrences = scope_of(transaction, applied)
    if hazards:
        hazards = at_stake(transaction, hazards, applied)
    if not hazards and not occurrences:
        return []
    return list(CaseKeeper(transaction, hazards, occurrences).operations())


def write_case(case: Node) -> list[Operation]:
    fields: dict[str, tuple[Value | None, Value | None]] = {name: (None, value) for name, value in case.fields.items()}
    link = LinkKey(case.id, "CASE_OF", subject_of(case.fields))
    return [Operation("add", case.id, case.kind, fields), Operation.on_link("link", link)]


def edit_case(case: Node, values: Mapping[str, Value | None]) -> list[Operation]:
    changes = differences(case, values)
    return [Operation("edit", case.id, fields=changes)] if changes else []


class CaseKeeper:
    """Compares the open cases of some hazards and occurrences with the cases that the record calls for."""

    def __init__(self, transaction: Transaction, hazards: Collection[Node], occurrences: Collection[Node]) -> None:
        self._transaction = transaction
        self._record = Record(transaction, hazards)
        self._occurrences = {node.id: node for node in occurrences}
        counted = {row[0] for rows in self._record.cells.values() for row in rows} if occurrences else ()
        uncounted = [node for node in occurrences if node.id not in counted and not node.retired]
        matched = hazards_matched(transaction, uncounted)
        unmatched = read_occurrences(transaction, [cells_of(node) for node in uncounted if not matched[node.id]], None)
        self._cases = stored_cases(transaction, [*self._record.subjects, *self._occurrences])
        self.called_for = exceedances(self._record, self._cases)
        self.called_for |= {one.id: unmatched_fields(self._occurrences[one.id], one) for one in unmatched}

    def operations(self) -> Iterator[Operation]:
        wanted = dict(self.called_for)
        for case in filter(is_open, self._cases):
            subject = subject_of(case.fields)
            if subject in self.called_for:
                wanted.pop(subject, None)
                yield from self._redated(case, self.called_for[subject])
            elif subject in self._occurrences:
                yield from self._classified(case, self._occurrences[subject], wanted)
        for case in new_cases(self._transaction, self._one_for_each_group(wanted)):
            yield from write_case(case)

    def _one_for_each_group(self, wanted: dict[str, CaseFields]) -> dict[str, CaseFields]:
        """Imported occurrences that match no hazard may share a case."""
        imported = {item for item in wanted if item in self._occurrences and self._occurrences[item].source_file}
        if not imported:
            return wanted
        spare = imported - needing_a_case(WholeRecord(self._transaction), stored_cases(self._transaction))
        return {subject: fields for subject, fields in wanted.items() if subject not in spare}

    def _redated(self, case: Node, fields: CaseFields) -> list[Operation]:
        """Until it is reported, a case follows corrections. More exposure never delays its deadline."""
        if "reported" in case.fields or str(fields["discovered"]) > iso(self._record.day + TIME_ZONE_ALLOWANCE):
            return []
        is_earlier = str(fields["discovered"]) < str(case.fields["discovered"])
        is_redated = any(fields[name] != case.fields[name] for name in ("occurred", "discovered"))
        is_corrected = is_redated and fields["occurrence"] == case.fields["occurrence"]
        if is_earlier or is_corrected or not self._still_counts(case):
            return edit_case(case, fields)
        return []

    def _still_counts(self, case: Node) -> bool:
        """Whether the occurrence that started it still counts. A case with no threshold does not depend on that."""
        occurrences = self._record.occurrences(subject_of(case.fields))
        return "threshold" not in case.fields or any(one.id == case.fields["occurrence"] for one in occurrences)

    def _classified(self, case: Node, occurrence: Node, wanted: dict[str, CaseFields]) -> Iterator[Operation]:
        """An occurrence no longer lacks a hazard. If that hazard is new to the log, the case goes on as its case."""
        hazards = [] if occurrence.retired else hazards_matched(self._transaction, [occurrence])[occurrence.id]
        oldest = min(hazards, key=lambda hazard: (hazard.added_seq, hazard.id), default=None)
        if oldest and (self._is_new(oldest, case) or _is_under_way(case)):
            wanted.pop(oldest.id, None)
            yield from edit_case(case, {"hazard": oldest.id})
            yield Operation.on_link("link", LinkKey(case.id, "CASE_OF", oldest.id))
        elif oldest:
            yield from edit_case(case, {"withdrawn": f"{occurrence.id} belongs to {oldest.id}, which was in the log."})

    def _is_new(self, hazard: Node, case: Node) -> bool:
        """Whether it was entered after the case opened or, in a log with a baseline, after it had occurred."""
        fields = self.called_for.get(hazard.id)
        return hazard.added_seq >= case.added_seq or (fields is not None and "threshold" not in fields)


def _is_under_way(case: Node) -> bool:
    """Once someone has acted on a case, only a person ends it."""
    return any(name in case.fields for name in ("reported", "vendor_told", "countermeasures"))
