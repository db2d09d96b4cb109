"""The configuration register: which unit stood where, at which version, and when."""

from collections import defaultdict
from dataclasses import dataclass

from haztrace.analysis.changes.timeline import CONFIGURATION, Period, Revision, parse_day, timeline
from haztrace.errors import InputError, did_you_mean
from haztrace.graph_schema.areas.changes import version_named
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import excerpt, key, one_line
from haztrace.platform.store import Transaction
from haztrace.queries.changes.edits import text_of
from haztrace.queries.changes.scout import Scout
from haztrace.queries.items import require_node
from haztrace.queries.library import Explorer, nodes_of_kind
from haztrace.queries.rows import Result, Rows
from haztrace.queries.views import by_id


@dataclass(frozen=True)
class Fitting(Result):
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
        return (self.since or "") <= day and (self.until is None or day < self.until)


def register(
    transaction: Transaction,
    on: str | None = None,
    history: bool = False,
    version: str | None = None,
    location: str | None = None,
    item: str | None = None,
) -> Rows[Fitting]:
    if on is not None and history:
        raise InputError("Ask either for one date or for the whole history.")
    day = transaction.now().date().isoformat() if on is None else parse_day(on)
    fittings = _fittings(transaction, _units(transaction, item))
    if location is not None:
        fittings = _at(fittings, location)
    if version is not None:
        wanted = _bare_version(version)
        fittings = [
            fitting
            for fitting in fittings
            if wanted in map(_bare_version, filter(None, (fitting.version, fitting.hardware_version)))
        ]
    return Rows(fitting for fitting in fittings if history or fitting.holds_on(day))


def _units(transaction: Transaction, typed: str | None) -> list[Node]:
    """Retired ones too: they stood somewhere once."""
    graph = transaction.graph
    node = None if typed is None else require_node(graph, typed)
    if node and node.kind == "ConfigItem":
        return [node]
    units = [unit for retired in (False, True) for unit in nodes_of_kind(graph, "ConfigItem", retired)]
    if node is None:
        return units
    if node.kind not in ("Component", "System"):
        raise InputError(f"{node.id} is a {node.kind}. Name a unit, a component or a system.")
    designs = Scout(transaction, [node]).descend([node.id])
    links = graph.edges_from(unit.id for unit in units)
    chosen = {link.start for link in links if link.type == "INSTANCE_OF" and link.end in designs}
    return [unit for unit in units if unit.id in chosen]


def _fittings(transaction: Transaction, units: list[Node]) -> list[Fitting]:
    ids = {unit.id for unit in units}
    explorer = Explorer(transaction, units)
    for query in ("changes/records", "subjects_of_tests"):
        explorer.step(query, ids)
    graph, revisions = explorer.found, defaultdict(list)
    for header, operation in transaction.history(ids) if ids else ():
        if not operation.is_on_link:
            values = {_column(graph.nodes[operation.item], name): new for name, (_, new) in operation.fields.items()}
            revisions[operation.item].append(Revision(header.time[:10], operation.verb, values))
    fittings = []
    for unit in by_id(units):
        design = graph.nodes.get(min(graph.ends(unit.id, ("INSTANCE_OF",)), default=""))
        earlier = [graph.nodes[row].fields for row in sorted(graph.starts(unit.id, ("INSTALLATION_OF",)))]
        fittings += [_fitting(unit, design, period) for period in timeline(revisions[unit.id], earlier)]
    return fittings


def _column(unit: Node, name: str) -> str:
    """A plain table or an old log may say 'Model' or 'Firmware'."""
    version = version_named(name)
    return version if version and version not in unit.fields else key(name)


def _fitting(unit: Node, design: Node | None, period: Period) -> Fitting:
    texts = {name: str(period.fields.get(name) or "") or None for name in CONFIGURATION}
    predefined = text_of(unit, "predefined_changes") or (design and text_of(design, "predefined_changes")) or None
    component = design.id if design else None
    return Fitting(unit.id, unit.title, component, period.since or None, period.until, predefined, **texts)


def _at(fittings: list[Fitting], location: str) -> list[Fitting]:
    """By whole words, so 'Train 1' finds 'Train 1, cab A' and not 'Train 10'."""
    found = [fitting for fitting in fittings if f"_{key(location)}_" in f"_{key(fitting.location or '')}_"]
    if not found:
        hint = did_you_mean(location, {fitting.location for fitting in fittings if fitting.location})
        advice = hint or " `haztrace register --history` lists the locations."
        raise InputError(f"No such unit has ever been at '{excerpt(location)}'.{advice}")
    return found


def _bare_version(text: str) -> str:
    text = one_line(text).casefold()
    return text[1:].lstrip() if text[:1] == "v" and text[1:].lstrip()[:1].isdigit() else text
