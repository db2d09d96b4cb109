"""Taking a case from discovery to its final report."""

from collections.abc import Mapping

from haztrace.analysis.monitoring.cases import subject_of
from haztrace.analysis.monitoring.periods import iso
from haztrace.analysis.monitoring.stored_values import parse_day_number
from haztrace.errors import InputError
from haztrace.graph_schema.records import LinkKey
from haztrace.graph_schema.text import is_filler, one_line, parse_text
from haztrace.graph_schema.values import Value
from haztrace.platform.change_sets import Operation
from haztrace.platform.store import Transaction
from haztrace.queries.monitoring.case_views import case_views, require_case
from haztrace.queries.monitoring.first_terms import first_terms, is_explained_by_exposure
from haztrace.queries.monitoring.record import Record
from haztrace.workflow import permissions
from haztrace.workflow.edits import Plan
from haztrace.workflow.monitoring.case_keeping import CaseKeeper, edit_case, write_case
from haztrace.workflow.monitoring.days import require_past
from haztrace.workflow.monitoring.occurrences import origin_in


class CaseStep:
    def __init__(self, transaction: Transaction, who: str, typed: str) -> None:
        permissions.require_role(transaction, who, permissions.EDITORS, "work on a case")
        self._transaction = transaction
        self._who = who
        self._node = require_case(transaction, typed)
        (self._case,) = case_views(transaction, [self._node])
        if not self._case.is_open:
            raise InputError(f"{self._case.id} is {self._case.status}, and stays as it is.")
        item = subject_of(self._node.fields)
        self._subject = transaction.graph.nodes([item])[item]

    def add_countermeasure(self, text: str, time_to_correct: str) -> Plan:
        measures = dict.fromkeys((*self._case.countermeasures, one_line(_required(text, "what is being done"))))
        timing = parse_text(time_to_correct) or self._case.time_to_correct
        return Plan(self._edit({"countermeasures": "\n".join(measures), "time_to_correct": timing}))

    def report(self, on: int | None, reference: str, to_vendor: bool) -> Plan:
        """Given again, a date corrects the one recorded."""
        name = "vendor_told" if to_vendor else "reported"
        day = str(self._node.fields[name]) if on is None and name in self._node.fields else self._day(on)
        references = dict.fromkeys(
            filter(None, (*(self._case.report_reference or "").split("; "), one_line(reference)))
        )
        late = [f"The report was due on {self._case.report_due}."] if day > self._case.report_due else []
        return Plan(self._edit({name: day, "report_reference": parse_text("; ".join(references)) or None}), late)

    def close(self, resolution: str, on: int | None) -> Plan:
        """The final report answers the occurrences up to its date. A later one can start another case."""
        case, day = self._case, self._day(on)
        steps = [step for step in case.to_do[:-1] if not (self._subject.retired and step.startswith("classify"))]
        if steps:
            raise InputError(f"{case.id} cannot be closed yet. First {', and '.join(steps)}.")
        if day < str(case.reported):
            raise InputError(f"The final report cannot be dated {day}, before the first one on {case.reported}.")
        values = {"final_report": day, "resolution": _required(resolution, "how it was resolved")}
        occurrences = Record(self._transaction, [self._subject], parse_day_number(day)).occurrences(self._subject.id)
        answers = (Operation.on_link("link", LinkKey(case.id, "ANSWERS", one.id)) for one in occurrences)
        return Plan([*self._edit(values), *answers])

    def withdraw(self, why: str) -> Plan:
        """Any editor may withdraw a case that wrong exposure explains. Any other takes an approver."""
        if self._is_still_shown():
            raise InputError(
                f"The record still shows this exceedance, so {self._case.id} cannot be withdrawn. "
                "Later exposure does not undo it. Correct the record if it is wrong, or file a final report."
            )
        self._require_approver()
        return Plan(self._edit({"withdrawn": _required(why, "why it was no exceedance")}))

    def _require_approver(self) -> None:
        """In a log that names nobody, anyone may correct the record. Only an approver can accept a looser threshold."""
        is_loosened = False
        if self._case.threshold and not self._subject.retired:
            record = Record(self._transaction, [self._subject])
            if is_explained_by_exposure(record, self._node):
                return
            threshold = record.threshold(self._subject)
            is_loosened = threshold is None or threshold > first_terms(record, self._node).threshold
        doing = f"withdraw {self._case.id}, which corrected exposure alone does not explain"
        if is_loosened:
            doing = f"withdraw {self._case.id}, because the threshold of that time was exceeded"
        permissions.require_role(self._transaction, self._who, permissions.APPROVERS, doing, or_alone=not is_loosened)

    def _is_still_shown(self) -> bool:
        subject = self._subject
        if subject.retired:
            return False
        if subject.kind == "Occurrence":
            return bool(CaseKeeper(self._transaction, [], [subject]).called_for)
        if subject.fields.get("origin") == origin_in(self._case.occurrence):
            occurrences = Record(self._transaction, [subject]).occurrences(subject.id)
            return any(one.id == self._case.occurrence for one in occurrences)
        if self._case.threshold is None:
            return False  # an approver may know that the log had the hazard under another id
        return bool(CaseKeeper(self._transaction, [subject], []).called_for)

    def _edit(self, values: Mapping[str, Value | None]) -> list[Operation]:
        """A case that the record of an older log calls for is written with its first step."""
        return ([] if self._node.added_seq else write_case(self._node)) + edit_case(self._node, values)

    def _day(self, on: int | None) -> str:
        today = self._transaction.now().toordinal()
        day = on or today
        require_past(day, today, "The report is dated")
        if iso(day) < min(self._case.discovered, iso(today)):
            raise InputError(f"The report cannot be dated {iso(day)}, before the discovery on {self._case.discovered}.")
        return iso(day)


def _required(text: str, what: str) -> str:
    if is_filler(text):
        raise InputError(f"Say {what}.")
    return parse_text(text)
