"""What changed between two baselines."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import groupby

from haztrace.errors import InputError
from haztrace.graph_schema.areas.programme.training import PERSONAL_KINDS
from haztrace.graph_schema.phrases import field_label, kind_label, link_phrase
from haztrace.platform.store import Transaction
from haztrace.queries.hazards.baselines import Point, baselines, find_point
from haztrace.queries.hazards.differences import Difference, diff
from haztrace.reports import marks
from haztrace.reports.control.records import last_change
from haztrace.reports.document import Cell, Facts, Mark, Section, Table, exact
from haztrace.reports.source import Content, Source

_CHANGES = ("added", "changed", "retired", "reinstated", "linked", "unlinked")
_EMPTY = Mark("(empty)", "quiet")
_SAME = "No change."


def points(transaction: Transaction, subjects: Sequence[str]) -> tuple[Point, Point]:
    """The end is the present if none is named; the start, the last baseline before it or else the first entry."""
    if len(subjects) > 2:
        raise InputError(f"A diff is between two points, not {len(subjects)}. Put a name that has spaces in quotes.")
    head = last_change(transaction)
    named = baselines(transaction)
    here = next((baseline.name for baseline in named if baseline.entry == head), f"entry {head}")
    earlier = next((baseline.name for baseline in reversed(named) if baseline.entry < head), "1")
    start = find_point(transaction, subjects[0] if subjects else earlier)
    return start, find_point(transaction, subjects[1]) if subjects[1:] else Point(here, head, transaction.now())


def content(source: Source, subjects: Sequence[str]) -> Content:
    return between(source, *points(source.transaction, subjects))


def between(source: Source, start: Point, end: Point) -> Content:
    """`source` is the log at `end`."""
    differences = diff(source.transaction, start, end).differences
    span = [("From", _point(start)), ("To", _point(end))]
    summary = Section("Summary", [Facts(span), _tally(differences), marks.CRITICAL_KEY])
    details = (Section(table.title, [table]) for table in _tables(source, differences))
    return Content(f"From {start.name} to {end.name}", [summary, *details])


def change_tables(source: Source, start: Point, end: Point) -> list[Table]:
    """The tables alone, for another report to include."""
    return list(_tables(source, diff(source.transaction, start, end).differences))


def _point(point: Point) -> str:
    return ", ".join(dict.fromkeys([point.name, f"entry {point.entry}", f"{point.time:%Y-%m-%d}"]))


def _tables(source: Source, differences: Sequence[Difference]) -> Iterator[Table]:
    if not source.names:
        differences = _without_names(source, differences)
    new_items = {one.item for one in differences if one.change == "added"}

    def rows(
        cells: Callable[[Difference], Sequence[Cell]], *changes: str, skip: Collection[str] = ()
    ) -> list[list[Cell]]:
        chosen = (one for one in differences if one.change in changes and one.item not in skip)
        return [[_item(source, one), *cells(one)] for one in chosen]

    def link(one: Difference) -> list[Cell]:
        return [one.change, link_phrase(one.field or "", True), source.named(exact(one.new or one.old))]

    computed = rows(_computed, "computed", skip=new_items)
    yield Table("Risk, status and evidence", ["Hazard", "Field", "Before", "After"], computed, _SAME)
    yield Table("Fields changed", ["Item", "Kind", "Field", "Before", "After"], rows(_field, "changed"), _SAME)
    yield Table("Items added", ["Item", "Kind", "Entered with"], list(_added(source, differences, new_items)), "None.")
    retired = rows(lambda one: [kind_label(one.kind), one.change], "retired", "reinstated")
    yield Table("Items retired or reinstated", ["Item", "Kind", "Change"], retired, "None.")
    yield Table("Links", ["From", "Change", "Link", "To"], rows(link, "linked", "unlinked"), _SAME)
    yield Table("Steps taken", ["Item", "Step"], rows(lambda one: [exact(one.new)], "step"), "None.")


def _without_names(source: Source, differences: Sequence[Difference]) -> list[Difference]:
    """Trainees and their records are only counted, in the summary."""
    link_changes = [one for one in differences if one.change in ("linked", "unlinked")]
    ends = source.transaction.graph.nodes({exact(one.new or one.old) for one in link_changes})
    personal_ends = {node.id for node in ends.values() if node.kind in PERSONAL_KINDS}
    hidden = {one for one in link_changes if exact(one.new or one.old) in personal_ends}
    return [one for one in differences if one.kind not in PERSONAL_KINDS and one not in hidden]


def _tally(differences: Sequence[Difference]) -> Table:
    tally = Counter((kind, change) for kind, change, _ in {(one.kind, one.change, one.item) for one in differences})
    rows: list[list[Cell]] = [
        [kind_label(kind), *(tally[kind, change] for change in _CHANGES)]
        for kind in sorted({kind for kind, _ in tally})
    ]
    return Table("Items by kind", ["Kind", *map(marks.label, _CHANGES)], rows, "Nothing has changed.")


def _item(source: Source, difference: Difference) -> str:
    return marks.with_title(source.marked(difference.item), difference.title) or "The log"


def _computed(one: Difference) -> list[Cell]:
    name = "Evidence" if one.field == "verdict" else marks.label(one.field or "")
    return [name, *(marks.judged(exact(value)) or _EMPTY for value in (one.old, one.new))]


def _field(one: Difference) -> list[Cell]:
    return [
        kind_label(one.kind),
        field_label(one.field or "", one.kind),
        exact(one.old) or _EMPTY,
        exact(one.new) or _EMPTY,
    ]


def _added(source: Source, differences: Sequence[Difference], new_items: Collection[str]) -> Iterator[list[Cell]]:
    chosen = (one for one in differences if one.item in new_items and one.change in ("added", "computed"))
    for _, group in groupby(chosen, key=lambda one: one.item):
        own = list(group)
        values = {one.field: exact(one.new) for one in own if one.field and one.field != "title"}
        yield [_item(source, own[0]), kind_label(own[0].kind), marks.in_a_line(values)]
