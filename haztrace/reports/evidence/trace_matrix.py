"""The trace matrix: from each hazard down to its tests, and from each test up to its hazards."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from haztrace.analysis.rules import WORST_FIRST
from haztrace.analysis.subgraph import reach
from haztrace.graph_schema.phrases import counted
from haztrace.queries.views import natural
from haztrace.reports import marks
from haztrace.reports.document import Block, Cell, Mark, Paragraph, Section, Table
from haztrace.reports.evidence.trace_rows import TraceRow, all_trace_rows, trace_rows, worst_verdict
from haztrace.reports.plain_words import plain_points
from haztrace.reports.source import Content, Source

_DOWN = ("Hazard", "Mitigation", "Requirement", "Component", "Test", "Latest result", "Evidence", "Finding")
_UP = ("Test", "Latest result", "Requirement", "Component", "Mitigation", "Hazard", "Evidence", "Finding")
_KINDS = ("Hazard", "Mitigation", "Requirement", "Test")
_READING = "Each row follows one chain of evidence. A hazard's verdict is that of its worst row."
_MOST_GAPS = 8
_NO_TEST = Mark("no test", "warn")


def content(source: Source, typed: Sequence[str]) -> Content:
    subjects = source.require_all(typed, "Hazard")
    rows = (
        trace_rows(source.transaction, _with_sub_hazards(source, subjects))
        if subjects
        else all_trace_rows(source.transaction, source.log)
    )
    hazards = list(dict.fromkeys(row.hazard for row in rows if row.hazard))
    down = Table("Hazards to tests", _DOWN, [_down(source, row) for row in rows if row.hazard], "There are no hazards.")
    up = Table("Tests to hazards", _UP, list(_up(source, rows)), "There are no tests or requirements.")
    scope = ", ".join(map(source.marked, subjects)) if subjects else counted(len(hazards), "hazard")
    return Content(
        f"The evidence for {scope}",
        [
            Section("Summary", [*([] if subjects else [_coverage(source)]), *_hazards(source, hazards, rows)]),
            Section(down.title, [Paragraph(_READING, "quiet"), down], wide=True),
            Section(up.title, [up], wide=True),
        ],
    )


def _with_sub_hazards(source: Source, hazards: Sequence[str]) -> list[str]:
    """Their evidence is in rows of their own."""
    below = reach(hazards, lambda item: source.log.graph.starts(item, ("CAUSES",))) - set(hazards)
    return [*hazards, *(hazard for hazard in source.hazards if hazard in below)]


def _coverage(source: Source) -> Table:
    rows: list[list[Cell]] = []
    for kind in _KINDS:
        verdicts = Counter(source.log.assessment.verdict(node.id) for node in source.log.of_kind(kind))
        counts = [verdicts[verdict] for verdict in WORST_FIRST]
        rows.append([f"{kind}s", *counts, sum(counts)])
    return Table("Evidence by kind of item", ["Items", *map(marks.label, WORST_FIRST), "All"], rows)


def _hazards(source: Source, ids: Sequence[str], rows: Sequence[TraceRow]) -> list[Block]:
    open_rows = Counter(row.hazard for row in rows if row.verdict not in (None, "verified"))
    cells = [
        [marks.strong(marks.hazard_id(hazard)), hazard.title, marks.judged(hazard.verdict), open_rows[hazard.id]]
        for hazard in map(source.hazards.__getitem__, ids)
    ]
    return [Table("Evidence by hazard", ["Hazard", "Title", "Evidence", "Rows with a gap"], cells), marks.CRITICAL_KEY]


def _down(source: Source, row: TraceRow) -> list[Cell]:
    assert row.hazard
    hazard = marks.strong(source.marked(row.hazard))
    has_chain = bool(row.mitigation or row.requirement)
    test, result = _test(source, row) if has_chain else (None, None)
    ending = [marks.judged(row.verdict), _gaps([row])]
    return [hazard, _mitigation(source, row), _requirement(source, row), _components(row), test, result, *ending]


def _up(source: Source, rows: Sequence[TraceRow]) -> Iterator[list[Cell]]:
    groups: dict[tuple[str, str], list[TraceRow]] = defaultdict(list)
    for row in rows:
        if row.test or row.requirement or row.mitigation:
            groups[row.test or "", row.requirement or row.mitigation or ""].append(row)
    for key in sorted(groups, key=lambda key: (not key[0], natural(key[0]), natural(key[1]))):
        group = groups[key]
        hazards = marks.listed(source.marked(row.hazard) for row in group if row.hazard)
        yield [
            *_test(source, group[0]),
            source.named(group[0].requirement),
            _components(group[0]),
            marks.listed(row.mitigation for row in group),
            hazards or Mark("no hazard", "warn"),
            marks.judged(worst_verdict(row.verdict for row in group)),
            _gaps(group),
        ]


def _mitigation(source: Source, row: TraceRow) -> Cell:
    if row.mitigation or row.requirement:
        return "\n".join(filter(None, [source.named(row.mitigation), row.cause and f"(against cause {row.cause})"]))
    if row.cause in source.hazards:
        return f"Through sub-hazard {source.marked(row.cause)}"
    if row.cause:
        return Mark(f"No mitigation for cause {source.named(row.cause)}", "warn" if row.gaps else "quiet")
    reason = source.hazards[row.hazard or ""].fields.get("no_mitigation_reason")
    return f"None needed: {reason}" if reason else Mark("no mitigation", "warn")


def _requirement(source: Source, row: TraceRow) -> Cell:
    if row.mitigation and not row.requirement and not row.test:
        return Mark("no requirement", "warn")
    return source.named(row.requirement) + (f"\n(refines {row.refines})" if row.refines else "")


def _components(row: TraceRow) -> Cell:
    if row.requirement and not row.components and not row.refined_by:
        return Mark("not allocated", "warn")
    return ", ".join(row.components)


def _test(source: Source, row: TraceRow) -> tuple[Cell, Cell]:
    if not row.test:
        return Mark(f"through {', '.join(row.refined_by)}", "quiet") if row.refined_by else _NO_TEST, None
    return source.named(row.test), marks.result(row.outcome, row.date)


def _gaps(rows: Sequence[TraceRow]) -> str:
    gaps = list(dict.fromkeys(gap for row in rows for gap in row.gaps))
    more = [f"And {len(gaps) - _MOST_GAPS:,} more."] if gaps[_MOST_GAPS:] else []
    return plain_points([*gaps[:_MOST_GAPS], *more])
