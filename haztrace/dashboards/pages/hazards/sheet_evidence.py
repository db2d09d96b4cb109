"""The requirements, tests, results and units that an approver signs for."""

from collections.abc import Sequence
from typing import NamedTuple

from markupsafe import Markup

from haztrace.dashboards.parts.markup import badge, faint, id_links, lines, link, named, outcome, spaced, verdict, whole
from haztrace.dashboards.parts.tables import table
from haztrace.queries.results import Item, Trace, branches_below

_TESTED = ("Requirement", "Mitigation")


class SignedFor(NamedTuple):
    """A test of a requirement or mitigation, with the runs that count and the units of each."""

    subject: Item
    test: Item | None
    runs: list[tuple[Item, list[Item]]]


def signed_for(trace: Trace) -> list[SignedFor]:
    """A row for each test below a hazard, and for each requirement or mitigation that ends without one."""
    items = {item.id: item for item in trace.items}
    branches = branches_below(trace)

    def below(item: Item, *kinds: str) -> list[Item]:
        children = (items[child] for _, child in branches.get(item.id, ()))
        return [child for child in children if child.kind in kinds]

    rows = []
    for subject in items.values():
        if subject.kind not in _TESTED or subject.verdict is None:  # one with no verdict is above the hazard
            continue
        tests = below(subject, "Test")
        for test in tests:
            runs = [(run, below(run, "ConfigItem")) for run in below(test, "TestRun")]
            rows.append(SignedFor(subject, test, runs))
        if not tests and not below(subject, "Requirement"):
            rows.append(SignedFor(subject, None, []))
    return rows


def tests_in(rows: Sequence[SignedFor]) -> list[Item]:
    """Each test once."""
    return list({row.test.id: row.test for row in rows if row.test}.values())


def draw(rows: Sequence[SignedFor]) -> None:
    """The rows as a table, a page at a time."""
    table(["Requirement or mitigation", "Test", "Latest results"], rows, _cells, empty="There is none yet.", size=15)


def _cells(row: SignedFor) -> Sequence[object]:
    subject = spaced(named(row.subject), verdict(row.subject.verdict))
    if row.test is None:
        return subject, badge("No test", "warn"), ""
    results = lines(*(_result(run, units) for run, units in row.runs))
    return subject, spaced(named(row.test), verdict(row.test.verdict)), results or badge("No result", "warn")


def _result(run: Item, units: Sequence[Item]) -> Markup:
    day = link(whole(str(run.fields.get("date", ""))[:10]), "item", id=run.id)
    tested = spaced("on", id_links(unit.id for unit in units)) if units else faint("no unit recorded")
    return spaced(outcome(run.fields.get("outcome")), day, tested)
