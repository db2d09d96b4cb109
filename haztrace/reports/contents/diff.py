"""What changed between two baselines."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from haztrace.errors import InputError
from haztrace.graph_schema.phrases import link_phrase
from haztrace.platform.store import Transaction
from haztrace.queries.hazards.baselines import Point, baselines, find_point
from haztrace.queries.hazards.differences import Difference, diff
from haztrace.reports.contents import marks
from haztrace.reports.contents.source import Content, Source
from haztrace.reports.document import Cell, Facts, Section, Table, exact

_CHANGES = ("added", "changed", "retired", "reinstated", "linked", "unlinked")


def points(transaction: Transaction, subjects: Sequence[str]) -> tuple[Point, Point]:
    """The end is the present if none is named; the start, the last baseline before it or else the first entry."""
    if len(subjects) > 2:
        raise InputError(f"A diff is between two points, not {len(subjects)}. Put a name that has spaces in quotes.")
    head, named = transaction.head.seq, baselines(transaction)
    here = next((baseline.name for baseline in named if baseline.entry == head), f"entry {head}")
    earlier = next((baseline.name for baseline in reversed(named) if baseline.entry < head), "1")
    start = find_point(transaction, subjects[0] if subjects else earlier)
    return start, find_point(transaction, subjects[1]) if subjects[1:] else Point(here, head, transaction.now())


def content(source: Source, subjects: Sequence[str]) -> Content:
    return between(source, *points(source.transaction, subjects))


def between(source: Source, start: Point, end: Point) -> Content:
    """`source` is the log at `end`."""
    differences = diff(source.transaction, start, end).differences
    by_change = defaultdict(list)
    for difference in differences:
        by_change[difference.change].append(difference)
    computed = [[_item(source, one), *_field(one, judged=True)] for one in by_change["computed"] if one.old]
    fields = [[_item(source, one), one.kind, *_field(one)] for one in by_change["changed"]]
    retired = [[_item(source, one), one.kind, one.change] for one in by_change["retired"] + by_change["reinstated"]]
    links = [
        [one.change, _item(source, one), link_phrase(one.field or "", True), source.named(exact(one.new or one.old))]
        for one in by_change["unlinked"] + by_change["linked"]
        if one.kind != "Step"
    ]
    tables = [
        Table(
            "Risk, status and evidence", ["Hazard", "Field", "Before", "After"], computed, "No hazard's has changed."
        ),
        Table("Fields changed", ["Item", "Kind", "Field", "Before", "After"], fields, "None."),
        Table("Items added", ["Item", "Kind", "Entered with"], list(_added(source, differences)), "None."),
        Table("Items retired or reinstated", ["Item", "Kind", "Change"], retired, "None."),
        Table("Links", ["Change", "From", "Link", "To"], links, "None has changed."),
    ]
    span = Facts(
        [
            (label, f"{point.name} (entry {point.entry}, {point.time:%Y-%m-%d})")
            for label, point in (("From", start), ("To", end))
        ]
    )
    summary = Section("Summary", [span, _tally(differences), marks.CRITICAL_KEY])
    return Content(f"From {start.name} to {end.name}", [summary, *(Section(table.title, [table]) for table in tables)])


def _tally(differences: Sequence[Difference]) -> Table:
    tally = Counter((kind, change) for kind, change, _ in {(one.kind, one.change, one.item) for one in differences})
    rows: list[list[Cell]] = [
        [kind, *(tally[kind, change] for change in _CHANGES)] for kind in sorted({kind for kind, _ in tally})
    ]
    return Table("Items by kind", ["Kind", *map(marks.label, _CHANGES)], rows, "Nothing has changed.")


def _item(source: Source, difference: Difference) -> str:
    return marks.with_title(source.marked(difference.item), difference.title) or "The log"


def _field(difference: Difference, judged: bool = False) -> list[Cell]:
    values = (exact(difference.old), exact(difference.new))
    name = "Evidence" if judged and difference.field == "verdict" else marks.label(difference.field or "")
    return [name, *(map(marks.judged, values) if judged else values)]


def _added(source: Source, differences: Sequence[Difference]) -> Iterator[list[Cell]]:
    first: dict[str, Difference] = {}
    values: dict[str, dict[str, str]] = defaultdict(dict)
    for one in differences:
        if one.change == "added":
            first.setdefault(one.item, one)
        if one.change in ("added", "computed") and one.field not in (None, "title"):
            values[one.item][one.field or ""] = exact(one.new)
    for item, one in first.items():
        yield [_item(source, one), one.kind, marks.in_a_line(values[item])]
