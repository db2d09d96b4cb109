"""Drafts of the two reports that an exceedance calls for. What the log does not hold is left to be completed."""

from collections.abc import Iterator, Sequence

from haztrace.analysis.monitoring.occurrences import cells_of
from haztrace.analysis.monitoring.periods import iso
from haztrace.analysis.monitoring.stored_values import facets_of
from haztrace.analysis.monitoring.timeline import OccurrenceCount
from haztrace.analysis.subgraph import reach
from haztrace.graph_schema.areas.monitoring import FACETS
from haztrace.graph_schema.phrases import counted
from haztrace.graph_schema.records import Node
from haztrace.queries.monitoring.breakdown import facets_at_the_time
from haztrace.queries.monitoring.occurrences import cells_by_subject, read_occurrences
from haztrace.queries.monitoring.results import Case, HazardRate
from haztrace.queries.views import by_id
from haztrace.reports import marks
from haztrace.reports.document import Block, Cell, Facts, Mark, Paragraph, Section, Table, exact, shown
from haztrace.reports.source import Source

Pair = tuple[str, Cell]
_MOST_OCCURRENCES = 200
_DRAFT = Paragraph("Draft. Check it, complete it and sign it before it is sent.", "warn")


def case_status(case: Case) -> Cell:
    if case.overdue:
        return Mark("OVERDUE", "bad")
    return Mark(case.status, "warn") if case.is_open else case.status


def drafts(source: Source, case: Case, rates: Sequence[HazardRate]) -> list[Section]:
    rate = next((rate for rate in rates if case.hazard and rate.hazard == case.hazard), None)
    heading: list[Pair] = [("To", marks.BLANK), ("From", marks.BLANK), ("Under", case.rule), ("Case", case.id)]
    heading += [("Status", case_status(case)), ("Hazard", source.named(case.hazard) or "not in the hazard log")]
    notice = [Paragraph(f"The case was withdrawn: {case.withdrawn}", "warn")] if case.withdrawn else [_DRAFT]
    first = [
        Facts([*heading, *_dates(case), ("Report sent", case.reported or "not yet")], worksheet="15-day reports"),
        Paragraph(_statement(case)),
        Facts(list(_failure(source, case)), "The failure", "15-day reports"),
        Facts(_response(case), "Response", "15-day reports"),
        *_occurrences(source, case),
    ]
    sent = ", ".join(filter(None, [case.reported, case.report_reference]))
    final = [
        Facts(
            [*heading, ("Discovered", case.discovered), ("First report", sent or "not yet sent")],
            worksheet="Final reports",
        ),
        Paragraph(_statement(case)),
        Facts([*_response(case), *_outcome(case, rate)], "Resolution", "Final reports"),
    ]
    return [
        Section(f"{title}: {case.id}", [*notice, *blocks, marks.signatures("For the railroad")], case.id, True)
        for title, blocks in (("Draft 15-day report", first), ("Draft final report", final))
    ]


def _dates(case: Case) -> list[Pair]:
    dates: list[Pair] = [("Occurred", case.occurred), ("Discovered", case.discovered), ("Report due", case.report_due)]
    needs_vendor = case.vendor_told or "tell the vendor" in case.to_do
    return [*dates, ("Vendor told", case.vendor_told or "not yet")] if needs_vendor else dates


def _statement(case: Case) -> str:
    if case.threshold is None or case.exposure is None:
        return (
            f"Occurrence {case.occurrence}, on {case.occurred}, matched no hazard in the hazard log. "
            "One such occurrence exceeds the threshold."
        )
    return (
        f"With occurrence {case.occurrence}, on {case.occurred}, the frequency of hazard {case.hazard} exceeded its "
        f"threshold of {shown(case.threshold)} per hour: {counted(case.count, 'occurrence')} in the "
        f"{shown(case.exposure)} hours of the periods begun by then, or {shown(case.count / case.exposure)} per hour."
    )


def _failure(source: Source, case: Case) -> Iterator[Pair]:
    transaction, graph = source.transaction, source.log.graph
    occurrence = transaction.graph.nodes([case.occurrence])[case.occurrence]
    known = facets_at_the_time(transaction, read_occurrences(transaction, [cells_of(occurrence)], None))
    then = dict(zip(FACETS, known.get(occurrence.id, facets_of(occurrence)), strict=True))
    units = by_id(graph.nodes[unit] for unit in graph.ends(case.occurrence, ("INVOLVES",)))
    designs = by_id(graph.nodes[design] for unit in units for design in graph.ends(unit.id, ("INSTANCE_OF",)))
    facts = {
        "System": marks.listed(source.title(system) or system for system in _systems(source, case)),
        "Model": _values([*units, *designs], "model"),
        "Part": "\n".join(source.named(unit.id) for unit in units) or then["equipment"],
        "Version at the time": then["version"],
        "Location": then["location"],
        "Nature of the failure": _account(occurrence),
    }
    return ((label, text or marks.BLANK) for label, text in facts.items())


def _systems(source: Source, case: Case) -> list[str]:
    """Those in which the hazard arises, directly or through a function."""
    graph = source.log.graph

    def onwards(item: str) -> list[str]:
        return [] if graph.nodes[item].kind == "System" else graph.ends(item, ("PART_OF",))

    places = reach(graph.ends(case.hazard or "", ("ARISES_IN",)), onwards)
    return [place for place in places if graph.nodes[place].kind == "System"]


def _values(nodes: Sequence[Node], field: str) -> str:
    return marks.listed(exact(node.fields.get(field)) for node in nodes)


def _account(occurrence: Node) -> str:
    return exact(occurrence.fields.get("description")) or occurrence.title


def _response(case: Case) -> list[Pair]:
    return [
        ("Countermeasures", marks.bullets(case.countermeasures) or marks.BLANK),
        ("Time to correct", case.time_to_correct or marks.BLANK),
    ]


def _outcome(case: Case, rate: HazardRate | None) -> Iterator[Pair]:
    yield "How it was resolved", case.resolution or marks.BLANK
    if rate and rate.exposure:
        observed = f"{rate.count:,} in {shown(rate.exposure)} {rate.unit}, or {shown(rate.rate)} per hour"
        yield "Rate to date", marks.judged(rate.verdict, f"{observed}: {rate.verdict}")
    yield "Final report filed", case.final_report or "not yet"


def _occurrences(source: Source, case: Case) -> Iterator[Block]:
    """The same ones that the rate counts."""
    transaction, nodes = source.transaction, source.log.graph.nodes
    cells = cells_by_subject(transaction, filter(None, [case.hazard])).get(case.hazard or "", [])
    found = read_occurrences(transaction, cells, None)
    rows: list[list[Cell]] = [
        [one.id, _when(one), one.number, _values([nodes[one.id]], "location"), _account(nodes[one.id])]
        for one in found[-_MOST_OCCURRENCES:]
    ]
    yield Table("Occurrences to date", ["Occurrence", "Date", "Count", "Location", "Account"], rows)
    if len(found) > len(rows):
        yield Paragraph(f"These are the latest {len(rows)} of {len(found):,} records.", "quiet")


def _when(one: OccurrenceCount) -> str:
    return iso(one.day) if one.first == one.day else f"{iso(one.first)} to {iso(one.day)}"
