"""How far apart the proof tests of a fault-tree event really are, unit by unit."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from haztrace.analysis.evidence.past import known_item, lost_into
from haztrace.analysis.evidence.verdict_rules import run_judge
from haztrace.analysis.ordering import by_id
from haztrace.analysis.programme.maintenance.work import WORK_ON, ends_in_a_pass
from haztrace.analysis.programme.sites import Sites
from haztrace.analysis.snapshot import Fact, LogSnapshot
from haztrace.analysis.subgraph import reach
from haztrace.graph_schema.areas.programme.maintenance import PROOF_TEST, TEST
from haztrace.graph_schema.dates import moment, span
from haztrace.graph_schema.records import LinkKey, Node

UNMODELLED: Fact[set[LinkKey]] = Fact("programme.maintenance", "the links to events from what they once modelled")
_HOUR = 3600
_LONGEST_HOURS = 8_000_000  # keeps a due date within the calendar


class Gap(NamedTuple):
    """The time for which a unit went without a proof test."""

    since: str  # the date of a proof test, or of the unit's installation
    until: str  # that of the next one; empty if there has been none
    hours: float
    is_late: bool


class UnitProofTests(NamedTuple):
    """The proof tests of one event on one unit."""

    unit: Node
    last: str  # the date of the last one that passed, or nothing
    gaps: list[Gap]  # those that ended within one assumed interval, then the present one; none if nothing is known
    due: str  # the last day for the next one, if that is known

    def achieved(self, assumed: float) -> float | None:
        """The longest gap, in hours. The present one counts only once it is late."""
        if not self.gaps:
            return None
        ended = [gap.hours for gap in self.gaps if gap.until or gap.is_late]
        return max(ended, default=assumed)


class EventProofTests(NamedTuple):
    """The proof tests of one event, against the interval that its tree assumes."""

    event: str
    assumed: float  # hours
    units: list[UnitProofTests]

    @property
    def achieved(self) -> float | None:
        """The longest gap on any unit for which one is known, in hours."""
        hours = [unit.achieved(self.assumed) for unit in self.units]
        return max((one for one in hours if one is not None), default=None)

    @property
    def is_in_order(self) -> bool:
        """Whether every unit is known to have been tested on time."""
        return self.is_known and not any(gap.is_late for unit in self.units for gap in unit.gaps)

    @property
    def is_known(self) -> bool:
        """Whether it has units, and each has a proof test or a day of installation."""
        return bool(self.units) and all(unit.gaps for unit in self.units)


class ProofTests:
    """For `log.derived`. It needs the whole log."""

    def __init__(self, log: LogSnapshot) -> None:
        self._log = log
        self._graph = log.graph
        self._now = log.now
        self._configurations = log.derived(run_judge).configurations
        self._sites = Sites(log.graph, self._configurations)
        self._dates: dict[str, dict[str, list[str]]] = defaultdict(dict)  # of the passes, by event and unit
        self._events: dict[str, set[str]] = defaultdict(set)  # by unit, those that it has had a proof test of
        for record in log.of_kind("MaintenanceRecord"):
            self._take(record)

    def of(self, event: str, assumed: float) -> EventProofTests:
        """`assumed` is the event's interval, in hours."""
        return EventProofTests(event, assumed, [self._of_unit(event, unit, assumed) for unit in self._units(event)])

    def _take(self, record: Node) -> None:
        is_test = record.fields["activity"] in (PROOF_TEST, TEST) or "test_after" in record.fields
        date = str(record.fields["date"])
        counts = is_test and ends_in_a_pass(record) and self._span(date)[0] <= self._now.timestamp()
        for event in self._graph.ends(record.id, ("PROOF_TEST_OF",)):
            for unit in self._graph.ends(record.id, WORK_ON):
                self._events[unit].add(event)
                dates = self._dates[event].setdefault(unit, [])
                if counts:
                    dates.append(date)

    def _units(self, event: str) -> list[Node]:
        """Those in service of the components that the event models, and any other that has had a proof test of it."""
        units = {unit.id: unit for unit in self._modelled_units(event)}
        units |= {name: self._graph.nodes[name] for name in self._dates[event]}
        installed = [unit for unit in units.values() if self._sites.is_installed(unit)]
        tested_at = defaultdict(list)
        for unit in installed:
            if event in self._events[unit.id]:
                tested_at[self._sites.key_of(unit)].append(unit)
        return by_id(unit for unit in installed if not self._is_other_channel(unit, tested_at))

    def _is_other_channel(self, unit: Node, tested_at: dict[str, list[Node]]) -> bool:
        """Two like units at a site may each stand for one input of a gate, and be proof tested for that alone."""
        own = self._events[unit.id]
        return bool(own) and any(own.isdisjoint(self._events[one.id]) for one in tested_at[self._sites.key_of(unit)])

    def _modelled_units(self, event: str) -> Iterator[Node]:
        """With no unit of its components, those of their parts or else of their wholes stand for them."""
        graph = self._graph
        modelled = graph.starts(event, ("MODELLED_BY",)) or self._formerly_modelled(event)
        designs = [item for item in modelled if graph.nodes[item].kind == "Component"]
        if not designs:
            for cause in modelled:
                designs += graph.starts(cause, ("FAILS_AS",))
        for design in designs:
            parts = reach([design], lambda item: graph.starts(item, ("PART_OF",)))
            for candidates in ([design], sorted(parts), self._sites.wholes_of([design])):
                units = [unit for one in candidates for unit in self._sites.units_of(one)]
                if any(map(self._sites.is_installed, units)):
                    yield from units
                    break

    def _formerly_modelled(self, event: str) -> list[str]:
        """Unlinking an event from its component does not excuse the units that were never proof tested."""
        starts = {link.start for link in self._log.fact(UNMODELLED) if link.end == event}
        return sorted(starts & self._graph.nodes.keys())

    def _first_known_test(self, unit: Node) -> str:
        """The unit was in service by then, even if the record has been retired or unlinked since."""
        graph = self._graph
        names = {*graph.starts(unit.id, WORK_ON), *(lost.start for lost in lost_into(graph, unit.id, WORK_ON))}
        records = [known_item(graph, name) for name in names]
        dates = [str(record.fields["date"]) for record in records if record.fields["activity"] == PROOF_TEST]
        return min(dates, key=self._span, default="")

    def _of_unit(self, event: str, unit: Node, assumed: float) -> UnitProofTests:
        tests = sorted(set(self._dates[event].get(unit.id, ())), key=self._span)
        installed = self._configurations.first_installed(unit) or self._first_known_test(unit)
        dates = list(tests)
        if installed and (not tests or self._span(installed) < self._span(tests[0])):
            dates.insert(0, installed)
        if not dates:
            return UnitProofTests(unit, "", [], "")

        now = self._now.timestamp()
        allowed = min(assumed, _LONGEST_HOURS) * _HOUR
        gaps = []
        for since, until in pairwise(dates):
            start, end = self._span(since)
            tested = self._span(until)[0]
            if now <= self._span(until)[1] + allowed:
                gaps.append(Gap(since, until, (tested - start) / _HOUR, tested > end + allowed))
        start, end = self._span(dates[-1])
        whole_days = math.floor((now - start) / _HOUR / 24)  # so that a finding reads the same all day
        hours = whole_days * 24 if whole_days * 24 > assumed else math.ceil((now - start) / _HOUR)
        gaps.append(Gap(dates[-1], "", hours, now > end + allowed))
        return UnitProofTests(unit, tests[-1] if tests else "", gaps, self.day_after(dates[-1], assumed))

    def day_after(self, date: str, hours: float) -> str:
        """The day on which this many hours have gone by since a date."""
        instant = self._span(date)[0] + min(hours, _LONGEST_HOURS) * _HOUR
        return moment(instant, self._now.tzinfo).date().isoformat()

    def _span(self, date: str) -> tuple[float, float]:
        return span(date, self._now.tzinfo)
