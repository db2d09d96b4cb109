"""The rows of the trace matrix: one for each way from a hazard down to a test, or to where the way ends."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from haztrace.analysis.evidence.verdict_rules import suspect_link, why_suspect
from haztrace.analysis.evidence.verdicts import Assessment
from haztrace.analysis.rules import WORST_FIRST, Finding, Verdict
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.analysis.subgraph import Subgraph, reach
from haztrace.errors import InputError, Problem, command
from haztrace.graph_schema.links import links_with
from haztrace.graph_schema.records import LinkKey
from haztrace.platform.store import Transaction
from haztrace.queries.evidence.loading import assess
from haztrace.queries.items import require_node
from haztrace.queries.row_order import in_row_order
from haztrace.queries.rows import Result, Rows
from haztrace.queries.snapshots import whole_log
from haztrace.queries.traversal import Traversal
from haztrace.queries.views import natural

# The links between the columns of the matrix, in the order of its rows.
COLUMN_LINKS = ("VERIFIES", "MITIGATES", "IMPLEMENTS", "REFINES", "CAUSES")
_EVIDENCE_LINKS = links_with("evidence")
_LINKS_WITH_NO_COLUMN = _EVIDENCE_LINKS - set(COLUMN_LINKS)  # to equipment and documents


@dataclass(frozen=True)
class TraceRow(Result):
    hazard: str | None = None  # None for a mitigation, requirement or test that serves no hazard
    cause: str | None = None  # or a sub-hazard, which has rows of its own
    mitigation: str | None = None
    requirement: str | None = None
    refines: str | None = None
    refined_by: tuple[str, ...] = ()
    components: tuple[str, ...] = ()
    test: str | None = None
    outcome: str | None = None
    date: str | None = None
    verdict: Verdict | None = None  # of this row alone; the hazard's may be worse
    gaps: tuple[str, ...] = ()


def trace_rows(transaction: Transaction, typed: Sequence[str]) -> Rows[TraceRow]:
    """The rows of these hazards, or with none named, of the whole log."""
    if not typed:
        return all_trace_rows(transaction, whole_log(transaction))
    hazards = [require_node(transaction.graph, item) for item in typed]
    others = [node.id for node in hazards if node.kind != "Hazard" or node.retired]
    if others:
        remedy = "Name one from " + command("list hazards") + "."
        raise InputError(*(Problem(f"{item} is not a live hazard.", remedy) for item in others))
    traversal = Traversal(transaction, hazards)
    tracer = _Tracer(traversal.found, assess(traversal, [hazard.id for hazard in hazards])[0])
    return Rows(row for hazard in hazards for row in tracer.rows(hazard.id))


def all_trace_rows(transaction: Transaction, log: LogSnapshot) -> Rows[TraceRow]:
    """The rows of every hazard, in the order of the list, and then of what serves no hazard."""
    tracer = _Tracer(log.graph, log.assessment)
    rows = [row for hazard in in_row_order(transaction, log.of_kind("Hazard")) for row in tracer.rows(hazard.id)]
    for kind in ("Mitigation", "Requirement", "Test"):
        for node in in_row_order(transaction, log.of_kind(kind)):
            if node.id not in tracer.reached and not node.is_heading:
                rows += tracer.rows(node.id)
    return Rows(rows)


class _Tracer:
    def __init__(self, graph: Subgraph, assessment: Assessment) -> None:
        self._graph = graph
        self._assessment = assessment
        self._other_gaps: dict[str, list[Finding]] = {}
        self.reached: set[str] = set()

    def rows(self, start: str) -> Iterator[TraceRow]:
        """A requirement is unfolded once under each mitigation, so diamonds and loops do not multiply the rows."""
        unfolded: set[tuple[str | None, ...]] = set()
        waiting: list[tuple[TraceRow, list[Finding], LinkKey | None]] = [(TraceRow(), [], None)]
        while waiting:
            row, gaps, link = waiting.pop()
            item = link.start if link else start
            row, gaps = self._extended(row, item), self._with_gaps_of(item, link, gaps)
            self.reached.add(item)
            is_sub_hazard = link is not None and self._graph.nodes[item].kind == "Hazard"
            below = [] if is_sub_hazard else self._links_below(item)
            if (row.cause, row.mitigation, item) in unfolded:
                below = [link for link in below if link.type == "VERIFIES"]
            unfolded.add((row.cause, row.mitigation, item))
            is_refined_only = item == row.requirement and not any(link.type == "VERIFIES" for link in below)
            if is_refined_only or not below:
                yield self._judged(row, item, gaps)
            waiting += ((row, gaps, link) for link in reversed(below))

    def _links_below(self, item: str) -> list[LinkKey]:
        return [
            LinkKey(start, link_type, item) for link_type in COLUMN_LINKS for start in self._starts(item, link_type)
        ]

    def _starts(self, item: str, link_type: str) -> tuple[str, ...]:
        return tuple(sorted(self._graph.starts(item, (link_type,)), key=natural))

    def _extended(self, row: TraceRow, item: str) -> TraceRow:
        kind = self._graph.nodes[item].kind
        if kind == "Requirement":
            derived, components = self._starts(item, "REFINES"), self._starts(item, "SATISFIES")
            return replace(row, requirement=item, refines=row.requirement, refined_by=derived, components=components)
        if kind == "Test":
            outcome, date = self._latest_result(item)
            return replace(row, test=item, outcome=outcome, date=date)
        if kind == "Mitigation":
            return replace(row, mitigation=item)
        return replace(row, cause=item) if row.hazard else replace(row, hazard=item)

    def _latest_result(self, test: str) -> tuple[str | None, str | None]:
        run = self._assessment.deciding_run(test)
        return (str(run.fields["outcome"]), str(run.fields["date"])) if run else (None, None)

    def _with_gaps_of(self, item: str, link: LinkKey | None, above: list[Finding]) -> list[Finding]:
        """A suspect link counts only in the rows that pass through it."""
        gaps = [gap for gap in self._assessment.findings_on(item) if gap.rule is not suspect_link]
        if link:
            gaps += self._if_suspect(link)
        if self._assessment.verdict(item) != "verified":
            gaps += self._gaps_with_no_column(item)
        return [*above, *gaps] if gaps else above

    def _gaps_with_no_column(self, item: str) -> list[Finding]:
        if item not in self._other_gaps:
            links = [
                LinkKey(start, name, item)
                for name in _LINKS_WITH_NO_COLUMN
                for start in self._graph.starts(item, (name,))
            ]
            below = reach((link.start for link in links), lambda other: self._graph.starts(other, _EVIDENCE_LINKS))
            found = []
            for link in links:
                found += self._if_suspect(link)
            for other in below:
                found += self._assessment.findings_on(other)
            self._other_gaps[item] = found
        return self._other_gaps[item]

    def _if_suspect(self, link: LinkKey) -> list[Finding]:
        message = why_suspect(self._graph, link)
        return [Finding(suspect_link, link.end, message)] if message else []

    def _judged(self, row: TraceRow, last: str, gaps: list[Finding]) -> TraceRow:
        messages = tuple(dict.fromkeys(gap.message for gap in sorted(gaps, key=Finding.sort_key)))
        verdicts: list[Verdict | None] = [gap.rule.verdict for gap in gaps]
        if self._graph.nodes[last].kind != "Cause":  # which needs no mitigation where the hazard has its own
            verdicts.append(self._assessment.verdict(last))
        if not messages and (verdict := worst_verdict(verdicts)) not in (None, "verified"):
            messages = (f"The evidence for {last} is {verdict}: see its own rows.",)
        return replace(row, verdict=worst_verdict(verdicts), gaps=messages)


def worst_verdict(verdicts: Iterable[Verdict | None]) -> Verdict | None:
    return min(filter(None, verdicts), key=WORST_FIRST.index, default=None)
