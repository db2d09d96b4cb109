"""Exposure rows as items, each named by what it measures, so that nothing is ever counted twice."""

from collections import defaultdict
from functools import cache

from haztrace.analysis.monitoring.periods import Period, iso, overlaps
from haztrace.analysis.monitoring.settings import factors_in
from haztrace.analysis.monitoring.totals import likely_totals
from haztrace.errors import InputError, command
from haztrace.graph_schema.areas.monitoring import FACETS, HOURS, KINDS_OF_HOURS
from haztrace.graph_schema.phrases import listing
from haztrace.graph_schema.values import Value
from haztrace.ingest.batch import Batch, Draft, digest
from haztrace.ingest.monitoring.deferred_import import DeferredImport, ItemLookup
from haztrace.ingest.monitoring.exposure_rows import ExposureRow
from haztrace.ingest.provenance import table_of
from haztrace.platform.change_sets import Source
from haztrace.platform.store import Transaction
from haztrace.queries.monitoring.exposure import periods_of
from haztrace.workflow.monitoring.days import require_past


class ExposureImport(DeferredImport):
    def __init__(self, batch: Batch) -> None:
        super().__init__(batch)
        self.rows: list[ExposureRow] = []
        self._entered: dict[str, ExposureRow] = {}

    def __call__(self, transaction: Transaction) -> None:
        systems = ItemLookup(transaction, self._batch, ["System"])
        today = transaction.now().toordinal()
        whole = cache(lambda source: self._whole_railway(transaction, systems, source))
        for row in self.rows:
            with self._batch.noting(row.source):
                period = row.period
                if period.first > today and not period.amount:
                    self._batch.warn(row.source, "skipped: its period is yet to come, and it gives no exposure.")
                    continue
                require_past(period.first, today, "The period starts on")
                if period.last > today:
                    self._batch.warn(row.source, f"{period} ends in the future. Only its share up to today counts.")
                system = _system_of(period, systems) or whole(row.source._replace(row=0))
                self._enter(row._replace(period=_named(period._replace(subject=system))))
        self._compare_with_log(transaction)
        self._warn_of_distances(transaction)

    def _whole_railway(self, transaction: Transaction, systems: ItemLookup, table: Source) -> str:
        links = (*transaction.graph.edges_from(systems.titles), *self._batch.links)
        tops = systems.titles.keys() - {link.start for link in links if link.type == "PART_OF"}
        if len(tops) != 1:
            raise InputError("it does not say which system ran. Add a 'system' column.")
        self._batch.warn(table, f"it has no 'system' column, so its exposure counts for {min(tops)} as a whole.")
        return min(tops)

    def _enter(self, row: ExposureRow) -> None:
        period = row.period
        first = self._entered.setdefault(row.period.id, row)
        if first is row:
            self._batch.add(Draft(period.id, "Exposure", _values(row), row.source))
            self._batch.link(period.id, "EXPOSURE_OF", period.subject, row.source)
        elif first.source[:2] != row.source[:2] and first.period.amount == period.amount:
            self._batch.warn(row.source, f"counted once: it is the same exposure as {first.source}.")
        else:
            self._refuse_overlap(row, first.period, f"{first.source}")

    def _compare_with_log(self, transaction: Transaction) -> None:
        entered = self._entered
        stored = periods_of(transaction.graph, {row.period.subject for row in entered.values()})
        retired = {node.id for node in transaction.graph.nodes(entered).values() if node.retired}
        by_unit = defaultdict(list)
        for old in (period for periods in stored.values() for period in periods):
            if old.id not in entered:
                by_unit[old.unit].append(old)
            elif (new := entered[old.id]).period.amount != old.amount:
                message = f"the {old.unit} of {old.subject} for {old} were {old.amount:,.10g} until now."
                self._batch.warn(new.source, f"{message} The new figure replaces that.")
        self._warn_of_moved(transaction, [period for periods in stored.values() for period in periods])
        for row in sorted(entered.values(), key=lambda row: row.period.days):  # so that a total is the one blamed
            if row.period.id not in retired:
                by_unit[row.period.unit].append(row.period)
        for period, other in (pair for periods in by_unit.values() for pair in overlaps(periods)):
            if period.id in entered:
                place = str(entered[other.id].source) if other.id in entered else f"{other.id} in the log"
                self._refuse_overlap(entered[period.id], other, place)
        self._warn_of_totals([period for periods in by_unit.values() for period in periods])

    def _warn_of_totals(self, periods: list[Period]) -> None:
        """The total may be in these files, or in the log with its parts in these files."""
        for total in likely_totals(periods):
            ids = [period.id for period in total.periods]
            own = [self._entered[item] for item in ids if item in self._entered]
            rows = own or [row for row in self._entered.values() if row.period.subject == total.periods[0].subject]
            self._batch.warn(rows[0].source, f"{total} If it is a total, retire {listing(ids)}.")

    def _warn_of_moved(self, transaction: Transaction, stored: list[Period]) -> None:
        """A corrected period is a new one to the log, and the old one goes on counting."""
        known = {period.id for period in stored}
        revised = {row.source[:2] for item, row in self._entered.items() if item in known}
        rows = (row for item, row in self._entered.items() if item not in known and row.source[:2] in revised)
        new = {_figure(row.period): row.source for row in rows}
        alike = [old for old in stored if old.id not in self._entered and _figure(old) in new]
        nodes = transaction.graph.nodes(old.id for old in alike)
        for old in sorted(alike):
            if table_of(nodes[old.id]) == (source := new[_figure(old)])._replace(row=0):
                message = f"the file gave the same figure for {old} before, and both count."
                self._batch.warn(source, f"{message} If this corrects that period, retire {old.id}.")

    def _warn_of_distances(self, transaction: Transaction) -> None:
        units = {row.period.unit: row.source for row in self._entered.values()}
        stated = {unit for unit, _ in factors_in(transaction.settings())}
        for unit in sorted(units.keys() - stated) if units.keys().isdisjoint((HOURS, *KINDS_OF_HOURS)) else ():
            factor = command("factor", f'"{unit}"', "HOURS")
            self._batch.warn(
                units[unit]._replace(row=0), f"{unit} only count once " + factor + " says how they convert."
            )

    def _refuse_overlap(self, row: ExposureRow, other: Period, place: str) -> None:
        self._batch.problem(
            row.source,
            f"the period {row.period} of {other.subject} overlaps {other} ({place}), so its {other.unit} would count "
            "twice. Remove or retire one of them, or tell them apart in a 'fleet' or 'location' column.",
        )


def _system_of(period: Period, systems: ItemLookup) -> str | None:
    """Without a column of systems, a fleet or a location may be one."""
    if not period.subject:
        return next(filter(None, map(systems.find, filter(None, period.facets))), None)
    system = systems.find(period.subject)
    if system:
        return system
    raise systems.unknown("system", period.subject, "Correct it, or import that System too.")


def _figure(period: Period) -> Period:
    return period._replace(id="", first=0, last=0)


def _named(period: Period) -> Period:
    name = digest(period.subject, iso(period.last), period.unit, *period.facets)
    return period._replace(id=f"EXP.{period.subject[:100]}.{iso(period.first)}.{name}")


def _values(row: ExposureRow) -> dict[str, Value | None]:
    period = row.period
    title = f"{period.unit.capitalize()} of {', '.join(filter(None, (period.subject, *period.facets)))}, {period}"
    return {
        **row.others,
        **{name: facet for name, facet in zip(FACETS, period.facets, strict=True) if facet},
        "title": row.others.get("title") or title,
        "start": iso(period.first),
        "end": iso(period.last),
        "amount": period.amount,
        "unit": period.unit,
    }
