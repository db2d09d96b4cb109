"""The configuration register: which unit stood where, at which version, and when."""

from collections import defaultdict
from dataclasses import dataclass

from haztrace.analysis.changes.edits import text_of
from haztrace.analysis.changes.timeline import CONFIGURATION, Period, Revision, parse_day, timeline
from haztrace.analysis.ordering import by_id
from haztrace.errors import InputError, command, did_you_mean
from haztrace.graph_schema.areas.changes import version_named
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import bare_version, excerpt, key
from haztrace.platform.store import Transaction
from haztrace.queries.items import require_node
from haztrace.queries.library import live_and_retired
from haztrace.queries.rows import Result, Rows
from haztrace.queries.traversal import Traversal


@dataclass(frozen=True)
class InstalledUnit(Result):
    """One unit in one configuration at one place."""

    unit: str
    title: str
    component: str | None
    since: str | None  # None where nobody has said when the unit was first installed
    until: str | None  # the first day on which this no longer held
    predefined_changes: str | None
    version: str | None
    hardware_version: str | None
    model: str | None
    location: str | None
    serial_number: str | None
    fitted_in: str | None

    def holds_on(self, day: str) -> bool:
        """Whether the unit stood there in this configuration on that day, given as 2025-03-31."""
        return (self.since or "") <= day and (self.until is None or day < self.until)


def register(
    transaction: Transaction,
    on: str | None = None,
    history: bool = False,
    version: str | None = None,
    location: str | None = None,
    item: str | None = None,
) -> Rows[InstalledUnit]:
    """The units as they stand today, as they stood `on` one day, or through their whole `history`."""
    if on is not None and history:
        raise InputError("Ask either for one date or for the whole history.")
    day = transaction.now().date().isoformat() if on is None else parse_day(on)
    rows = _installations(transaction, _units(transaction, item))
    if location is not None:
        rows = _at(rows, location)
    if version is not None:
        rows = [row for row in rows if _has_version(row, version)]
    return Rows(row for row in rows if history or row.holds_on(day))


def _units(transaction: Transaction, typed: str | None) -> list[Node]:
    """Retired ones too: they stood somewhere once."""
    graph = transaction.graph
    node = None if typed is None else require_node(graph, typed)
    if node and node.kind == "ConfigItem":
        return [node]
    units = live_and_retired(graph, "ConfigItem")
    if node is None:
        return units
    if node.kind not in ("Component", "System"):
        raise InputError(f"{node.id} is a {node.kind}. Name a unit, a component or a system.")
    designs = Traversal(transaction, [node]).descend([node.id])
    links = graph.edges_from(unit.id for unit in units)
    chosen = {link.start for link in links if link.type == "INSTANCE_OF" and link.end in designs}
    return [unit for unit in units if unit.id in chosen]


def _installations(transaction: Transaction, units: list[Node]) -> list[InstalledUnit]:
    ids = {unit.id for unit in units}
    traversal = Traversal(transaction, units)
    for query in ("changes/records", "subjects_of_tests"):
        traversal.step(query, ids)
    graph = traversal.found
    revisions = _revisions(transaction, units)
    rows = []
    for unit in by_id(units):
        design = graph.nodes.get(min(graph.ends(unit.id, ("INSTANCE_OF",)), default=""))
        earlier = [graph.nodes[row].fields for row in sorted(graph.starts(unit.id, ("INSTALLATION_OF",)))]
        rows += [_installation(unit, design, period) for period in timeline(revisions[unit.id], earlier)]
    return rows


def _revisions(transaction: Transaction, units: list[Node]) -> dict[str, list[Revision]]:
    """What the journal says of each unit, oldest first."""
    if not units:
        return {}
    nodes = {unit.id: unit for unit in units}
    revisions = defaultdict(list)
    for header, operation in transaction.history(nodes):
        if not operation.is_on_link:
            unit = nodes[operation.item]
            values = {_column(unit, name): new for name, (_, new) in operation.fields.items()}
            revisions[unit.id].append(Revision(header.time[:10], operation.verb, values))
    return revisions


def _column(unit: Node, name: str) -> str:
    """A plain table or an old log may say 'Model' or 'Firmware'."""
    version = version_named(name)
    return version if version and version not in unit.fields else key(name)


def _installation(unit: Node, design: Node | None, period: Period) -> InstalledUnit:
    texts = {name: str(period.fields.get(name) or "") or None for name in CONFIGURATION}
    predefined = text_of(unit, "predefined_changes")
    if design and not predefined:
        predefined = text_of(design, "predefined_changes")
    component = design.id if design else None
    return InstalledUnit(
        unit.id, unit.title, component, period.since or None, period.until, predefined or None, **texts
    )


def _at(rows: list[InstalledUnit], location: str) -> list[InstalledUnit]:
    """By whole words, so 'Train 1' finds 'Train 1, cab A' and not 'Train 10'."""
    found = [row for row in rows if f"_{key(location)}_" in f"_{key(row.location or '')}_"]
    if not found:
        hint = did_you_mean(location, {row.location for row in rows if row.location})
        advice = hint or " " + command("register", "--history") + " lists the locations."
        raise InputError(f"No such unit has ever been at '{excerpt(location)}'." + advice)
    return found


def _has_version(row: InstalledUnit, version: str) -> bool:
    stated = [bare_version(text) for text in (row.version, row.hardware_version) if text]
    return bare_version(version) in stated
