"""Recording the order of the rows that have no ids."""

from collections import defaultdict

from haztrace.analysis.ordering import is_generated
from haztrace.ingest.batch import Batch
from haztrace.platform.change_sets import ROW_ORDER, FieldChanges, Operation
from haztrace.platform.store import Transaction
from haztrace.queries.row_order import recorded_orders


def record_row_order(transaction: Transaction, batch: Batch, changes_the_log: bool) -> None:
    """A sheet that an earlier release imported gets its order only with a change, so that a repeat writes nothing."""
    drafts = [draft for draft in batch.items.values() if is_generated(draft.id)]
    by_table = defaultdict(list)
    for draft in sorted(drafts, key=lambda draft: draft.source.row):
        table = draft.source._replace(row=0)
        if table not in batch.partial:
            by_table[str(table)].append(draft.id)
    recorded = recorded_orders(transaction) if by_table else {}
    changes: FieldChanges = {}
    for name, ids in by_table.items():
        order = "\n".join(ids)
        if len(ids) > 1 and order != recorded.get(name) and (changes_the_log or name in recorded):
            changes |= {name: (None, order)}
    if changes:
        batch.records.append(Operation("configure", ROW_ORDER, fields=changes))
