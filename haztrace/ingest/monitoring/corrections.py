"""Finding the rows without ids that correct an occurrence: in other words, or on another day."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Mapping

from haztrace.analysis.monitoring.stored_values import day_of
from haztrace.errors import option
from haztrace.graph_schema.phrases import listing
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import excerpt
from haztrace.ingest.batch import Batch
from haztrace.ingest.monitoring.editions import EarlierEdition
from haztrace.ingest.monitoring.occurrence_matching import Values, day_in, wording
from haztrace.ingest.monitoring.occurrence_rows import OccurrenceRow


class Corrections:
    def __init__(self, batch: Batch, edition: EarlierEdition, new: Mapping[str, OccurrenceRow]) -> None:
        self._batch = batch
        self._edition = edition
        self._new = new
        self._found: dict[str, Node] = {}
        self._by_day: dict[str, list[str]] = defaultdict(list)
        self._by_words: dict[object, list[tuple[int, str]]] = defaultdict(list)
        for item, row in sorted(new.items(), key=lambda pair: (_day(pair[1].values), pair[0])):
            self._by_day[day_in(row.values)].append(item)
            self._by_words[_words(row.values, row.subjects)].append((_day(row.values), item))

    def of(self, gone: Collection[Node], subjects: Mapping[str, set[str]]) -> dict[str, Node]:
        """For the new rows that correct one, the occurrence that their table no longer has."""
        left = [old for old in gone if not self._find_redated(old, subjects[old.id])]
        left = [old for old in left if not self._find_reworded(old, subjects[old.id])]
        doubtful = [old.id for old in left if self._by_words[_words(old.fields, subjects[old.id])]]
        if doubtful:
            self._batch.warn(
                next(iter(self._new.values())).table,
                f"it no longer has {listing(doubtful, 3)}, but has the same words on another day. Both count. "
                "If that corrects a date, retire the old occurrence.",
            )
        return self._found

    def _find_redated(self, old: Node, subjects: set[str]) -> bool:
        alike = self._by_words[_words(old.fields, subjects)]
        was = _day(old.fields)
        at = bisect_left(alike, (was, ""))
        for _, item in sorted(alike[max(at - 1, 0) : at + 1], key=lambda pair: abs(pair[0] - was)):
            if self._edition.is_corrected(old.fields, self._new[item].values):
                self._take(item, old)
                return True
        return False

    def _find_reworded(self, old: Node, subjects: set[str]) -> bool:
        rows = ((item, self._new[item]) for item in self._by_day[day_in(old.fields)])
        for item, row in rows:
            if subjects and row.subjects and subjects != set(row.subjects):
                continue
            if self._batch.options.overwrite or self._edition.is_corrected(old.fields, row.values):
                self._take(item, old)
            else:
                self._batch.problem(
                    row.source,
                    f"this may be a rewording of {old.id}, '{excerpt(old.title)}', which the file no longer has. "
                    "If it is, add " + option("overwrite") + ". If it is another occurrence, give the row an id.",
                )
            return True
        return False

    def _take(self, item: str, old: Node) -> None:
        row = self._new[item]
        self._found[item] = old
        self._by_day[day_in(row.values)].remove(item)
        self._by_words[_words(row.values, row.subjects)].remove((_day(row.values), item))
        message = f"taken as a correction of {old.id}, '{excerpt(old.title)}' ({day_in(old.fields)})."
        self._batch.warn(row.source, f"{message} If both happened, put the old row back and import again.")


def _words(values: Values, subjects: Collection[str]) -> object:
    """With a description the hazard is left out, since a person may have classified it."""
    return wording(values), values.get("count"), None if values.get("description") else frozenset(subjects)


def _day(values: Values) -> int:
    return day_of(values.get("date")) or 0
