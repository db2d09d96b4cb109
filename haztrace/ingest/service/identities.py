"""Telling an occurrence that is imported again from another one like it."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence

from haztrace.graph_schema.areas.service import FACETS
from haztrace.graph_schema.kinds import field_named
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import excerpt
from haztrace.graph_schema.values import Value
from haztrace.ingest.batch import Batch, digest
from haztrace.ingest.service.occurrence_rows import OccurrenceRow
from haztrace.platform.changes import Source
from haztrace.platform.store import Transaction
from haztrace.queries.library import find_nodes
from haztrace.queries.views import by_id

GENERATED = "OCC."


class Identities:
    def __init__(self, transaction: Transaction, batch: Batch) -> None:
        self._graph, self._batch = transaction.graph, batch
        self._entered: dict[str, OccurrenceRow] = {}
        self._subjects: dict[str, set[str]] = defaultdict(set)  # in the log

    def assign(self, rows: Sequence[OccurrenceRow]) -> dict[str, OccurrenceRow]:
        """A row without an id is named by what it says, and by how many rows above it say the same."""
        seen = Counter[tuple[str, str, str]]()
        for row in rows:
            item = row.own_id
            if not item:
                item = self._name(row)
                seen[alike := (*row.source[:2], item)] += 1
                if seen[alike] > 1:
                    item += f".{seen[alike]}"
                    self._batch.warn(row.source, "it reads like an earlier row, and is counted as another occurrence.")
            self._enter(item, row)
        stored = self._graph.nodes(self._entered)
        self._check_known(stored)
        self._find_revisions([item for item, row in self._entered.items() if item not in stored])
        return self._entered

    def _name(self, row: OccurrenceRow) -> str:
        return (
            f"{GENERATED}{_day(row.values)}.{digest(self._batch.options.prefix, *_details(row.values), *row.subjects)}"
        )

    def _enter(self, item: str, row: OccurrenceRow) -> None:
        first = self._entered.setdefault(item, row)
        if first is row:
            return
        agree = first.subjects == row.subjects and not _disagreements(first.values, row.values)
        if agree and first.source[:2] != row.source[:2]:
            self._batch.warn(row.source, f"counted once: it is the same occurrence as {first.source}.")
        elif row.own_id:
            self._batch.problem(row.source, f"duplicate id {item}, first used in {first.source}. Give each its own id.")
        else:
            self._batch.problem(row.source, f"it reads like {first.source} but differs. Make them agree, or add ids.")

    def _check_known(self, stored: Mapping[str, Node]) -> None:
        known = {item: node for item, node in stored.items() if node.kind == "Occurrence"}
        self._load_subjects(
            item for item, node in known.items() if _disagreements(node.fields, self._entered[item].values)
        )
        from_elsewhere = Counter[tuple[Source, str]]()
        for item, node in known.items():
            row = self._entered[item]
            if self._may_be_another(node, row) and not self._batch.options.overwrite:
                self._batch.problem(
                    row.source,
                    f"{item} is already in the log as '{excerpt(node.title)}', and differs. If this is another "
                    "occurrence, add a --prefix for its ids. If it corrects that one, add --overwrite.",
                )
            elif not row.own_id and not _is_from(node, row.source):
                from_elsewhere[row.source._replace(row=0), node.source_file] += 1
        for (table, file), count in from_elsewhere.items():
            message = f"{count:,} row(s) without an id say the same as rows of {file}, and are counted once."
            self._batch.warn(table, f"{message} If they are other occurrences, add a --prefix.")

    def _may_be_another(self, node: Node, row: OccurrenceRow) -> bool:
        """Two depots, or two months, may both number their occurrences 1, 2, 3. A correction changes less."""
        differing, elsewhere = _disagreements(node.fields, row.values), not _is_from(node, row.source)
        if not row.own_id:
            return elsewhere and bool(differing)
        subjects = self._subjects[node.id]
        moved = bool(row.subjects and subjects) and subjects.isdisjoint(row.subjects)
        signs = len(differing & {"date", "description", "location", "equipment"}) + moved
        return signs >= 2 or (elsewhere and "date" in differing)

    def _find_revisions(self, new: list[str]) -> None:
        """A new row may be one that is in the log under another id, since classified or reworded."""
        days = sorted({_day(self._entered[item].values) for item in new})
        found = find_nodes(self._graph, "service/occurrences_on", days=days) if days else []
        others = {node.id: node for node in by_id(found) if node.id not in self._entered}
        self._load_subjects(others)
        by_details, by_table = defaultdict(list), defaultdict(list)
        for node in others.values():
            by_details[_details(node.fields)].append(node)
            if node.id.startswith(GENERATED):
                by_table[_day(node.fields), node.source_file, node.source_sheet].append(node)
        for item in new if others else ():
            row = self._entered[item]
            alike = (node for node in by_details[_details(row.values)] if node.id not in self._entered)
            if old := next((node for node in alike if self._is_the_same(node, row)), None):
                self._take_for(item, old)
        for item in new if others else ():
            if (unsettled := self._entered.get(item)) and not unsettled.own_id:
                self._ask_if_reworded(item, by_table[_day(unsettled.values), *unsettled.source[:2]])

    def _is_the_same(self, node: Node, row: OccurrenceRow) -> bool:
        subjects = self._subjects[node.id]
        is_reclassified = not subjects or not row.subjects or _is_from(node, row.source)
        return subjects == set(row.subjects) or (is_reclassified and bool(row.values.get("description")))

    def _take_for(self, item: str, old: Node) -> None:
        row = self._entered[item]
        is_told_apart = (row.own_id and not old.id.startswith(GENERATED)) or self._batch.options.prefix
        if is_told_apart and not (_is_from(old, row.source) and old.id.startswith(GENERATED)):
            self._batch.warn(row.source, f"{item} reads like {old.id}. Both count; retire one if they are the same.")
            return
        self._entered[old.id] = self._entered.pop(item)
        if row.own_id or not _is_from(old, row.source):
            self._batch.warn(row.source, f"counted once: it is the same occurrence as {old.id} in the log.")

    def _ask_if_reworded(self, item: str, of_that_day: list[Node]) -> None:
        row = self._entered[item]
        vanished = (node for node in of_that_day if node.id not in self._entered)
        old = next((node for node in vanished if self._subjects[node.id] in (set(), set(row.subjects))), None)
        if old and self._batch.options.overwrite:
            self._entered[old.id] = self._entered.pop(item)
        elif old:
            self._batch.problem(
                row.source,
                f"this may be a rewording of {old.id}, '{excerpt(old.title)}', which the file no longer has. "
                "If it is, add --overwrite. If it is another occurrence, give the row an id.",
            )

    def _load_subjects(self, ids: Iterable[str]) -> None:
        for link in self._graph.edges_from(ids):
            if link.type == "OCCURRENCE_OF":
                self._subjects[link.start].add(link.end)


def _disagreements(old: Mapping[str, Value | None], new: Mapping[str, Value | None]) -> set[str]:
    """The fields of substance that both fill in, and differently."""
    shared = (name for name, value in new.items() if value is not None and old.get(name) is not None)
    differing = (name for name in shared if old[name] != new[name] and _plain(old[name]) != _plain(new[name]))
    return {name for name in differing if field_named("Occurrence", name).meaningful}


def _day(values: Mapping[str, Value | None]) -> str:
    return str(values["date"])[:10]


def _details(values: Mapping[str, Value | None]) -> tuple[str, ...]:
    """Ids are made from these, so they must never change."""
    return tuple(_plain(values.get(name)) for name in ("date", "start", "description", *FACETS))


def _plain(value: Value | None) -> str:
    return " ".join(str(value or "").casefold().split())


def _is_from(node: Node, source: Source) -> bool:
    return (node.source_file, node.source_sheet) == source[:2]
