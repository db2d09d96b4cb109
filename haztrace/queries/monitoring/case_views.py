"""Cases as users see them, with their deadlines."""

from collections.abc import Iterable

from haztrace.analysis.monitoring.cases import as_it_stood, is_open, progress_of, subject_of
from haztrace.analysis.monitoring.deadlines import Calendar
from haztrace.analysis.monitoring.periods import iso
from haztrace.analysis.monitoring.settings import calendar_in
from haztrace.errors import InputError, Problem, command, did_you_mean
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import excerpt, one_line
from haztrace.platform.store import Transaction
from haztrace.queries.exceedances import stored_cases
from haztrace.queries.monitoring.cases import all_cases
from haztrace.queries.monitoring.occurrences import has_occurrences
from haztrace.queries.monitoring.record import WholeRecord
from haztrace.queries.monitoring.results import Case
from haztrace.queries.rows import Rows
from haztrace.queries.views import natural


def list_cases(transaction: Transaction, on: int | None) -> Rows[Case]:
    if not has_occurrences(transaction) and not stored_cases(transaction):
        return Rows([])
    return case_views(transaction, all_cases(WholeRecord(transaction, on)), on)


def show_case(transaction: Transaction, typed: str) -> Case:
    return case_views(transaction, [require_case(transaction, typed)])[0]


def require_case(transaction: Transaction, typed: str) -> Node:
    """By its own id, or by that of its hazard or occurrence: the open case, else the latest."""
    item = one_line(typed)
    node = transaction.graph.nodes([item]).get(item)
    if node and node.kind == "Exceedance":
        return node
    for case in stored_cases(transaction, [item]):
        if is_open(case):
            return case
    cases = all_cases(WholeRecord(transaction))
    named = [case for case in cases if item in (case.id, subject_of(case.fields), case.fields["occurrence"])]
    if named:
        return max(named, key=lambda case: (is_open(case), case.added_seq))
    hint = did_you_mean(item, [case.id for case in cases]).lstrip() or command("case list") + " shows the cases."
    raise InputError(Problem(f"There is no case '{excerpt(item)}'.", hint))


def case_views(transaction: Transaction, cases: Iterable[Node], on: int | None = None) -> Rows[Case]:
    """The open ones first, by deadline."""
    calendar = calendar_in(transaction.settings())
    today = iso(on or transaction.now().toordinal())
    views = (_view(case, calendar, today, looking_back=on is not None) for case in cases)
    return Rows(sorted(views, key=lambda case: (not case.is_open, not case.overdue, case.report_due, natural(case.id))))


def _view(case: Node, calendar: Calendar, today: str, looking_back: bool) -> Case:
    fields = as_it_stood(case, today) if looking_back else case.fields
    progress = progress_of(fields, calendar, today)
    texts = {name: value for name, value in fields.items() if isinstance(value, str)}
    numbers = {name: value for name, value in fields.items() if isinstance(value, float)}
    return Case(
        case.id,
        case.title,
        progress.status,
        texts.get("hazard"),
        texts["occurrence"],
        texts["occurred"],
        texts["discovered"],
        progress.report_due,
        overdue=progress.is_overdue,
        rule=f"49 CFR 236.{1023 if calendar.roll_over else 917}",
        count=int(numbers["count"]),
        exposure=numbers.get("exposure"),
        threshold=numbers.get("threshold"),
        countermeasures=tuple(texts.get("countermeasures", "").splitlines()),
        time_to_correct=texts.get("time_to_correct"),
        reported=texts.get("reported"),
        report_reference=texts.get("report_reference"),
        vendor_told=texts.get("vendor_told"),
        final_report=texts.get("final_report"),
        resolution=texts.get("resolution") if progress.status == "closed" else None,
        withdrawn=texts.get("withdrawn"),
        to_do=progress.to_do,
    )
