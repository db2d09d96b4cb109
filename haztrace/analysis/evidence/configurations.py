"""Which version a run was on, and which versions count. Verdicts and the verification of a change both ask here."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from haztrace.analysis.changes.timeline import Fields, Period, Revision, day_in, is_removed, timeline
from haztrace.analysis.evidence.past import has_lost_links, item_named, known_item, lost_from
from haztrace.analysis.ordering import natural
from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.item_history import UnitRevision, unit_revisions
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import bare_version, one_line

# Where a run was made, if it names no unit. A custom field keeps the capital of its heading.
PLACE_FIELDS = ("configuration", "location", "site", "Configuration", "Location", "Site")
_INSTANCE_OF = ("INSTANCE_OF",)


class Build(NamedTuple):
    """The software and hardware versions of a unit or a design. One that is not stated is empty."""

    version: str = ""
    hardware_version: str = ""

    @classmethod
    def of(cls, fields: Fields) -> "Build":
        """From the fields of an item, or of a period in the register."""
        return cls(*(one_line(str(fields.get(name) or "")) for name in cls._fields))

    def agrees_with(self, other: "Build") -> bool:
        """Whether each version that both state is the same."""
        for mine, theirs in zip(self, other, strict=True):
            if mine and theirs and bare_version(mine) != bare_version(theirs):
                return False
        return True

    def has(self, versions: Mapping[str, str]) -> bool:
        """Whether it states just these versions, which are given by field."""
        return all(bare_version(getattr(self, name)) == bare_version(text) for name, text in versions.items())

    def is_ahead_of(self, other: "Build") -> bool:
        """Whether both number their software versions, and this one's number is higher."""
        mine = bare_version(self.version)
        theirs = bare_version(other.version)
        return mine[:1].isdigit() and theirs[:1].isdigit() and natural(mine) > natural(theirs)

    def or_else(self, other: "Build") -> "Build":
        """With the other's versions where it states none."""
        return Build(self.version or other.version, self.hardware_version or other.hardware_version)

    def __str__(self) -> str:
        if not self.hardware_version:
            return self.version
        return f"{self.version} with hardware {self.hardware_version}" if self.version else self.hardware_version


class UnitOfRun(NamedTuple):
    """A unit as it stood when a run was made. A configuration that a report only names has no build or design."""

    id: str
    build: Build = Build()
    model: str = ""
    designs: tuple[str, ...] = ()


def unit_names(run: Node) -> list[str]:
    """The ids of the run's units, or else the configuration or the place that its report or table states."""
    if run.unit_ids:
        return run.unit_ids.splitlines()
    for name in PLACE_FIELDS:
        if name in run.fields:
            return str(run.fields[name]).splitlines()
    return []


class Configurations:
    """The register, as evidence needs it. The graph must hold the runs' units, their history and their designs."""

    def __init__(self, graph: Subgraph, today: str) -> None:
        self._graph = graph
        self._today = today
        self._units_of_runs: dict[str, tuple[UnitOfRun, ...]] = {}
        self._unchanged_units: dict[str, UnitOfRun] = {}
        self._revisions: dict[str, list[UnitRevision]] = {}
        self._timelines: dict[tuple[str, int], list[Period]] = {}
        self._design_builds: dict[str, Build] = {}
        self._in_service: dict[str, dict[Build, list[Node]]] = {}

    def units_of(self, run: Node) -> tuple[UnitOfRun, ...]:
        """Sorted by id, and whether or not they have been retired since."""
        if not run.unit_ids and run.fields.keys().isdisjoint(PLACE_FIELDS):
            return ()
        if run.id not in self._units_of_runs:
            self._units_of_runs[run.id] = tuple(self._unit_of_run(name, run) for name in unit_names(run))
        return self._units_of_runs[run.id]

    def units_by_design(self, run: Node) -> dict[str, list[UnitOfRun]]:
        """The run's units under each of their designs."""
        units: dict[str, list[UnitOfRun]] = {}
        for unit in self.units_of(run):
            for design in unit.designs:
                units.setdefault(design, []).append(unit)
        return units

    def design_build(self, design: str) -> Build:
        """The versions that the design is at now."""
        if design not in self._design_builds:
            self._design_builds[design] = Build.of(known_item(self._graph, design).fields)
        return self._design_builds[design]

    def outdated_unit(self, run: Node) -> tuple[UnitOfRun, str] | None:
        """A unit and its design, where the run used only units of that design at other versions."""
        if not self.units_of(run):
            return None
        for design, units in sorted(self.units_by_design(run).items()):
            if not any(unit.build.agrees_with(self.design_build(design)) for unit in units):
                return units[0], design
        return None

    def unit_of_unknown_version(self, run: Node) -> tuple[UnitOfRun, str] | None:
        """A unit and its design, where the run used only units that state no version and are older than the design."""
        for design, units in sorted(self.units_by_design(run).items()):
            changed = known_item(self._graph, design).changed_seq
            are_older = all(known_item(self._graph, unit.id).added_seq < changed for unit in units)
            are_unstated = all(unit.build == Build() for unit in units)
            if are_older and are_unstated and self.design_build(design) != Build():
                return units[0], design
        return None

    def is_as_designed(self, unit: UnitOfRun) -> bool:
        """Whether the unit was at the version that its design is at now."""
        return all(unit.build.agrees_with(self.design_build(design)) for design in unit.designs)

    def is_out_of_use(self, unit: UnitOfRun) -> bool:
        """Whether its version is known to be neither the design's nor in service."""
        for design in unit.designs:
            in_use = [self.design_build(design), *self.in_service(design)]
            if any(unit.build.agrees_with(build) for build in in_use):
                return False
        return bool(unit.designs)

    def in_service(self, design: str) -> dict[Build, list[Node]]:
        """The design's units that are installed today, by their versions."""
        if design not in self._in_service:
            graph = self._graph
            by_build = defaultdict(list)
            for name in sorted({*graph.starts(design, _INSTANCE_OF), *graph.past.starts(design, _INSTANCE_OF)}):
                unit = known_item(graph, name)
                if self.is_in_service(unit):
                    by_build[self.present_build(unit)].append(unit)
            self._in_service[design] = dict(by_build)
        return self._in_service[design]

    def planned_removals(self, design: str) -> list[str]:
        """The days to come on which a unit of the design leaves service."""
        days = []
        for units in self.in_service(design).values():
            days += [day_in(unit.fields, "removed") or "" for unit in units if is_removed(unit.fields)]
        return days

    def past_removals(self, design: str) -> list[str]:
        """The days on which a unit of the design left service."""
        graph = self._graph
        days = []
        for name in graph.starts(design, _INSTANCE_OF):
            unit = graph.nodes[name]
            if not self.is_in_service(unit):
                days.append(day_in(unit.fields, "removed") or "")
        return [day for day in days if day]

    def is_in_service(self, unit: Node) -> bool:
        """Neither retired nor removed."""
        is_gone = is_removed(unit.fields) and (day_in(unit.fields, "removed") or "") <= self._today
        return not unit.retired and not is_gone

    def present_build(self, unit: Node) -> Build:
        """The versions that the unit has now, or had last."""
        fields: dict[str, str | float | None] = {}
        for revision in self._revisions_of(unit):
            fields |= revision.values
        return Build.of(fields)

    def first_installed(self, unit: Node) -> str:
        """The day on which the unit was first installed, at any version; or nothing if nobody has said."""
        known = len(self._revisions_of(unit))
        return self._timeline(unit, known)[0].since if known else ""

    def _unit_of_run(self, name: str, run: Node) -> UnitOfRun:
        unit = item_named(self._graph, name)
        if unit is None or unit.kind != "ConfigItem":
            return UnitOfRun(name)
        if name not in self._unchanged_units:
            fields = self._fields_on_the_day(unit, run)
            then = UnitOfRun(name, Build.of(fields), str(fields.get("model") or ""), self._designs(unit, run))
            if self._has_history(unit):
                return then
            self._unchanged_units[name] = then
        return self._unchanged_units[name]

    def _has_history(self, unit: Node) -> bool:
        """Whether two runs on the unit could have met it at other versions, or with another design."""
        graph = self._graph
        has_earlier_rows = bool(graph.starts(unit.id, ("INSTALLATION_OF",)))
        return has_earlier_rows or has_lost_links(graph, unit) or len(self._revisions_of(unit)) > 1

    def _fields_on_the_day(self, unit: Node, run: Node) -> Fields:
        """A run from before the first installation, such as a factory test, is taken to be on that one."""
        revisions = self._revisions_of(unit)
        if not revisions:
            return {}
        day = run.day()
        known = len(revisions)
        for position, revision in enumerate(revisions[1:], 1):
            is_later_that_day = revision.day == day and revision.seq >= run.added_seq
            if is_later_that_day and str(revision.values.get("installed") or day) >= day:
                known = position
                break
        periods = self._timeline(unit, known)
        begun = [period for period in periods if period.since <= day]
        return begun[-1].fields if begun else periods[0].fields

    def _timeline(self, unit: Node, known: int) -> list[Period]:
        """By the first `known` revisions."""
        if (unit.id, known) not in self._timelines:
            graph = self._graph
            rows = {*graph.starts(unit.id, ("INSTALLATION_OF",)), *graph.past.starts(unit.id, ("INSTALLATION_OF",))}
            earlier = [known_item(graph, row) for row in sorted(rows)]
            revisions = [Revision(one.day, one.verb, one.values) for one in self._revisions_of(unit)[:known]]
            self._timelines[unit.id, known] = timeline(revisions, [row.fields for row in earlier if not row.retired])
        return self._timelines[unit.id, known]

    def _revisions_of(self, unit: Node) -> list[UnitRevision]:
        if unit.id not in self._revisions:
            self._revisions[unit.id] = unit_revisions(unit)
        return self._revisions[unit.id]

    def _designs(self, unit: Node, run: Node) -> tuple[str, ...]:
        """A design that the unit has lost since the run is still the one that the run was about."""
        graph = self._graph
        lost = lost_from(graph, unit.id, _INSTANCE_OF)
        since_the_run = {link.end for link in lost if link.lost_seq > run.added_seq}
        designs = since_the_run or set(graph.ends(unit.id, _INSTANCE_OF)) or {link.end for link in lost}
        return tuple(sorted(designs))
