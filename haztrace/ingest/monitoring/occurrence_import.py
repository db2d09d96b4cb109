"""Occurrence rows as items with their links."""

import re
from collections import defaultdict
from functools import cache

from haztrace.analysis.monitoring.incident_codes import CODE_FIELD, MOST_SINGLE_CASES
from haztrace.analysis.monitoring.stored_values import day_of
from haztrace.errors import InputError, command, in_terminal
from haztrace.graph_schema.text import one_line, parse_name
from haztrace.ingest.batch import Batch, Draft
from haztrace.ingest.monitoring.coded_rows import apply_matches
from haztrace.ingest.monitoring.counts import check_counts
from haztrace.ingest.monitoring.deferred_import import DeferredImport, ItemLookup
from haztrace.ingest.monitoring.identities import Identities
from haztrace.ingest.monitoring.occurrence_rows import OccurrenceRow
from haztrace.ingest.tables.mentions import are_references, mention
from haztrace.platform.store import Transaction
from haztrace.workflow.monitoring.days import require_possible_dates
from haztrace.workflow.monitoring.occurrences import title_for

_SEPARATOR = re.compile(r"[,;\n]")
_REMEDY = "Correct it, or leave the cell empty if the hazard is not in the log."


class OccurrenceImport(DeferredImport):
    def __init__(self, batch: Batch) -> None:
        super().__init__(batch)
        self.rows: list[OccurrenceRow] = []

    def __call__(self, transaction: Transaction) -> None:
        batch = self._batch
        entered = Identities(transaction, batch).assign(self._resolved(transaction))
        entered = apply_matches(transaction, batch, entered)
        equipment = cache(ItemLookup(transaction, batch, ["ConfigItem"]).find)
        for item, row in entered.items():
            title = row.values.get("title") or title_for(row.values, row.subjects)
            batch.add(Draft(item, "Occurrence", row.values | {"title": title}, row.source))
            for subject in row.subjects:
                batch.link(item, "OCCURRENCE_OF", subject, row.source)
            if row.values.get("equipment") and (unit := equipment(str(row.values["equipment"]))):
                batch.link(item, "INVOLVES", unit, row.source)
        self._replace_links(transaction, entered)
        check_counts(transaction, batch, entered)

    def _resolved(self, transaction: Transaction) -> list[OccurrenceRow]:
        names = ItemLookup(transaction, self._batch, ["Hazard", "Cause", "FaultEvent"])
        today = transaction.now().toordinal()

        @cache
        def subjects_in(cell: str) -> list[str]:
            whole = names.find(one_line(cell)) or names.find(mention(cell).id)
            parts = [whole] if whole else list(filter(None, map(one_line, _SEPARATOR.split(cell))))
            return [_require_subject(transaction, names, part) for part in parts]

        @cache
        def is_a_code(cell: str) -> bool:
            """Whether it is an operator's own wording: it has no id, and no part of it names anything in the log."""
            parts = list(filter(None, map(one_line, [cell, *_SEPARATOR.split(cell)])))
            has_ids = any(mention(part).id or are_references(part) or part.isdecimal() for part in parts)
            return not has_ids and not any(map(names.called, parts)) and not transaction.graph.nodes(parts)

        rows = []
        for row in self.rows:
            with self._batch.noting(row.source):
                if (start := day_of(row.values.get("start"))) and not row.values["count"]:
                    if start > today:
                        self._batch.warn(row.source, "skipped: its period is yet to come, and it counts nothing.")
                        continue
                    if row.values["count"] is None:
                        raise InputError("the count is empty. Write 0 if there was no occurrence.")
                require_possible_dates(row.values, today)
                if len(row.subjects) == 1 and is_a_code(row.subjects[0]):
                    rows.append(self._with_code(row, names))
                    continue
                subjects = sorted({subject for cell in row.subjects for subject in subjects_in(cell)})
                rows.append(row._replace(subjects=tuple(subjects)))
        return rows

    def _with_code(self, row: OccurrenceRow, names: ItemLookup) -> OccurrenceRow:
        """The words could be a slip of the pen, so they are taken as a code only when the user asks for it."""
        words = one_line(row.subjects[0])
        options = self._batch.options
        if options.kind != "Occurrence":
            offer = in_terminal("add --kind Occurrence.", "choose 'incident log' and make this column the 'code'.")
            raise names.unknown("hazard", words, _REMEDY + " To match such words to hazards later, as codes, " + offer)
        return row._replace(subjects=(), values=row.values | {CODE_FIELD: parse_name(options.prefix + words, "code")})

    def _replace_links(self, transaction: Transaction, entered: dict[str, OccurrenceRow]) -> None:
        """Relink an occurrence whose row now names another hazard, unless a person has classified it."""
        batch = self._batch
        edges = transaction.graph.edges_from(entered)
        for link, edge in edges.items():
            row = entered[link.start]
            is_given = (
                row.subjects
                if link.type == "OCCURRENCE_OF"
                else link.type == "INVOLVES" and row.values.get("equipment")
            )
            if not is_given or link in batch.links:
                continue
            if edge.source_file or batch.options.overwrite:
                batch.unlinks[link] = row.source
            elif link.type == "OCCURRENCE_OF":
                batch.warn(row.source, f"{link.start} was classified as {link.end} in the log, and stays so.")
        classified = {link.start for link in edges if link.type == "OCCURRENCE_OF"}
        self._warn_of_unmatched({item: row for item, row in entered.items() if item not in classified})

    def _warn_of_unmatched(self, rows: dict[str, OccurrenceRow]) -> None:
        """Rows with a code have had their warning."""
        by_table = defaultdict(list)
        for item, row in rows.items():
            if not row.subjects and not row.values.get(CODE_FIELD) and row.values.get("count") != 0:
                by_table[row.table].append(item)
        advice = "which is an exceedance. See " + command("occurrence list") + "."
        for table, items in by_table.items():
            if len(items) > MOST_SINGLE_CASES:
                self._batch.warn(table, f"{len(items):,} rows share one case. Each matches no hazard, " + advice)
                continue
            for item in items:
                self._batch.warn(rows[item].source, f"{item} matches no hazard, " + advice)


def _require_subject(transaction: Transaction, names: ItemLookup, text: str) -> str:
    subject = names.find(text)
    if subject:
        return subject
    if transaction.graph.nodes([text]):
        return text  # retired, or of another kind: planning the link says which
    raise names.unknown("hazard", text, _REMEDY)
