"""The installations of some equipment, and whether a run was made at one as it now stands."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

from haztrace.analysis.changes.timeline import day_in
from haztrace.analysis.evidence.configurations import PLACE_FIELDS, Build, Configurations, unit_names
from haztrace.analysis.evidence.pass_dependencies import came_after
from haztrace.analysis.evidence.past import item_named
from haztrace.analysis.ordering import natural
from haztrace.analysis.programme.sites import Sites
from haztrace.analysis.subgraph import Subgraph
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import key


class InstalledVersion(NamedTuple):
    """A version of a design that is in service at a site."""

    design: str
    build: Build
    units: tuple[Node, ...]  # those that have it there, or had it when they were removed

    def __str__(self) -> str:
        return f"{self.design} {self.build}".strip()


@dataclass(frozen=True, eq=False)
class Installation:
    """A site, with the versions of some equipment that are in service there."""

    site: str
    versions: tuple[InstalledVersion, ...]


class Installations:
    """Reads them from the register."""

    def __init__(self, graph: Subgraph, configurations: Configurations) -> None:
        self._graph = graph
        self._configurations = configurations
        self._sites = Sites(graph, configurations)
        self._by_design: dict[str, dict[str, list[InstalledVersion]]] = {}
        self._by_equipment: dict[frozenset[str], list[Installation]] = {}
        self._names: dict[str, str] = {}  # by key, the one spelling of a site that is shown
        for unit in sorted((node for node in graph.nodes.values() if node.kind == "ConfigItem"), key=lambda n: n.id):
            self._names.setdefault(self._sites.key_of(unit), self._sites.name_of(unit))

    def of(self, designs: Collection[str]) -> list[Installation]:
        """Sorted by site. Where a site has no unit of these designs, a whole that contains one stands for it."""
        equipment = frozenset(designs)
        if equipment not in self._by_equipment:
            by_site = self._versions_by_site(self._sites.wholes_of(equipment)) | self._versions_by_site(equipment)
            found = [Installation(self._names[site], tuple(versions)) for site, versions in by_site.items()]
            self._by_equipment[equipment] = sorted(found, key=lambda one: natural(one.site))
        return self._by_equipment[equipment]

    def sites_of(self, run: Node) -> set[str]:
        """The keys of the sites that a run speaks for. If it states one site, and its unit is at another, none."""
        sites = set()
        for name in unit_names(run):
            unit = item_named(self._graph, name)
            sites.add(self._sites.key_of(unit) if unit and unit.kind == "ConfigItem" else key(name))
        if run.unit_ids:
            stated = {key(str(run.fields[name])) for name in PLACE_FIELDS if name in run.fields}
            known = stated & self._names.keys()
            return sites & known if known else sites
        return sites

    def is_as_tested(self, installation: Installation, run: Node) -> bool:
        """Whether each version that the site has now was there for the run, and the run's units had no other."""
        for design, units in self._configurations.units_by_design(run).items():
            builds = [version.build for version in installation.versions if version.design == design]
            if builds and not any(unit.build.agrees_with(build) for unit in units for build in builds):
                return False
        return all(any(_was_there(unit, run) for unit in version.units) for version in installation.versions)

    def lags_behind_design(self, installation: Installation) -> bool:
        """Whether the site has a version that is not its design's."""
        designed = self._configurations.design_build
        return any(not version.build.agrees_with(designed(version.design)) for version in installation.versions)

    def _versions_by_site(self, designs: Collection[str]) -> dict[str, list[InstalledVersion]]:
        by_site: dict[str, list[InstalledVersion]] = defaultdict(list)
        for design in sorted(designs):
            if design not in self._by_design:
                self._by_design[design] = self._versions_of(design)
            for site, versions in self._by_design[design].items():
                by_site[site] += versions
        return dict(by_site)

    def _versions_of(self, design: str) -> dict[str, list[InstalledVersion]]:
        grouped = defaultdict(list)
        for unit in self._sites.units_of(design):
            grouped[self._sites.key_of(unit), self._configurations.present_build(unit)].append(unit)
        by_site = defaultdict(list)
        for (site, build), units in sorted(grouped.items()):
            if any(map(self._sites.is_installed, units)):
                by_site[site].append(InstalledVersion(design, build, tuple(units)))
        return by_site


def _was_there(unit: Node, run: Node) -> bool:
    """Whether the unit is known to have been at its site, as it now is, when the run was made."""
    if unit.changed_seq and not came_after(run, unit.changed_seq, unit.changed_at):
        return False
    installed = day_in(unit.fields, "installed")
    if installed:
        return installed <= run.day()
    return unit.added_seq <= run.added_seq or unit.id in unit_names(run)
