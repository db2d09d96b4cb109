"""Cases as users see them, with their deadlines."""

from collections.abc import Iterable, Iterator

from haztrace.analysis.monitoring.deadlines import Calendar
from haztrace.analysis.monitoring.periods import iso
from haztrace.analysis.monitoring.settings import calendar_in
from haztrace.errors import InputError, command, did_you_mean
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import excerpt, one_line
from haztrace.platform.store import Transaction
from haztrace.queries.monitoring.cases import all_cases, is_open, stored_cases, subject_of
from haztrace.queries.monitoring.record import WholeRecord
from haztrace.queries.monitoring.results import Case, CaseStatus
from haztrace.queries.rows import Rows
from haztrace.queries.views import natural

_STEPS = ("reported", "vendor_told", "final_report")


def list_cases(transaction: Transaction, on: int | None) -> Rows[Case]:
    return case_views(transaction, all_cases(WholeRecord(transaction, on)), on)


def show_case(transaction: Transaction, typed: str) -> Case:
    return case_views(transaction, [require_case(transaction, typed)])[0]


def require_case(transaction: Transaction, typed: str) -> Node:
    """By its own id, or by that of its hazard or occurrence: the open case, else the latest."""
    item = one_line(typed)
    node = transaction.graph.nodes([item]).get(item)
    if node and node.kind == "Exceedance":
        return node
    if case := next(filter(is_open, stored_cases(transaction, [item])), None):
        return case
    cases = all_cases(WholeRecord(transaction))
    if named := [case for case in cases if item in (case.id, subject_of(case.fields), case.fields["occurrence"])]:
        return max(named, key=lambda case: (is_open(case), case.added_seq))
    hint = did_you_mean(item, [case.id for case in cases]) or (" " + command("case list") + " shows the cases.")
    raise InputError(f"There is no case '{excerpt(item)}'." + hint)


def case_views(transaction: Transaction, cases: Iterable[Node], on: int | None = None) -> Rows[Case]:
    """The open ones first, by deadline."""
    calendar, today = calendar_in(transaction.settings()), iso(on or transaction.now().toordinal())
    views = (_view(case, calendar, today, looking_back=on is not None) for case in cases)
    return Rows(sorted(views, key=lambda case: (not case.is_open, not case.overdue, case.report_due, natural(case.id))))


def _view(case: Node, calendar: Calendar, today: str, looking_back: bool) -> Case:
    texts = {name: value for name, value in case.fields.items() if isinstance(value, str)}
    numbers = {name: value for name, value in case.fields.items() if isinstance(value, float)}
    if looking_back:
        texts = {name: text for name, text in texts.items() if name not in _STEPS or text <= today}
    status, due = _status(texts), calendar.report_due(texts["discovered"])
    return Case(
        case.id,
        case.title,
        status,
        texts.get("hazard"),
        texts["occurrence"],
        texts["occurred"],
        texts["discovered"],
        due,
        overdue=status == "open" and today > due,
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
        resolution=texts.get("resolution") if status == "closed" else None,
        withdrawn=texts.get("withdrawn"),
        to_do=tuple(_to_do(texts, calendar)) if status in ("open", "reported") else (),
    )


def _status(texts: dict[str, str]) -> CaseStatus:
    if "withdrawn" in texts:
        return "withdrawn"
    return "closed" if "final_report" in texts else "reported" if "reported" in texts else "open"


def _to_do(texts: dict[str, str], calendar: Calendar) -> Iterator[str]:
    """The last step is always the final report."""
    if "hazard" not in texts:
        yield "classify the occurrence"
    if "reported" not in texts:
        yield "send the written report"
    if calendar.roll_over and "vendor_told" not in texts:
        yield "tell the vendor"
    if "countermeasures" not in texts:
        yield "take countermeasures"
    yield "file the final report"
