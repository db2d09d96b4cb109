"""Giving the rows of an incident log the hazards that their codes are matched to."""

from collections import defaultdict
from collections.abc import Mapping

from haztrace.analysis.monitoring.incident_codes import CODE_FIELD, NOT_RELEVANT, plain_code
from haztrace.errors import command
from haztrace.graph_schema.phrases import counted, listing
from haztrace.ingest.batch import Batch
from haztrace.ingest.monitoring.occurrence_rows import OccurrenceRow
from haztrace.platform.change_sets import Source
from haztrace.platform.store import Transaction
from haztrace.queries.monitoring.incident_codes import live_matches, tally_codes

_CODES_SHOWN = 30


def apply_matches(
    transaction: Transaction, batch: Batch, entered: Mapping[str, OccurrenceRow]
) -> dict[str, OccurrenceRow]:
    """The rows to import. They have their ids already, so matching a code never changes an id."""
    codes = {item: str(row.values[CODE_FIELD]) for item, row in entered.items() if row.values.get(CODE_FIELD)}
    if not codes:
        return dict(entered)
    matches = live_matches(transaction)
    classified = {link.start for link in transaction.graph.edges_from(codes) if link.type == "OCCURRENCE_OF"}
    kept = {}
    dismissed: dict[Source, list[int]] = defaultdict(list)
    unmatched: dict[Source, list[str]] = defaultdict(list)
    for item, row in entered.items():
        match = matches.get(plain_code(codes.get(item, "")))
        if item not in codes or item in classified or row.subjects:
            kept[item] = row
        elif match == NOT_RELEVANT:
            dismissed[row.table].append(row.source.row)
        elif match:
            kept[item] = row._replace(subjects=(match,))
        else:
            kept[item] = row
            unmatched[row.table].append(codes[item])
    for table, rows in dismissed.items():
        batch.note_left_out(table, "not safety-relevant", "its code is not safety-relevant.", rows)
    for table, own_codes in unmatched.items():
        _warn_of_unmatched(batch, table, own_codes)
    batch.codes = tally_codes(list(codes.values()), matches)
    return kept


def _warn_of_unmatched(batch: Batch, table: Source, codes: list[str]) -> None:
    tally = [f"{row.code} ({row.count:,})" for row in tally_codes(codes, {})]
    batch.warn(
        table,
        f"no hazard is matched to {counted(len(tally), 'code')}, in {counted(len(codes), 'row')}: "
        f"{listing(tally, _CODES_SHOWN)}. Each such code has one case, which blocks service. Match it to a hazard, "
        "to a new hazard or to 'not safety-relevant' with " + command("occurrence match") + ".",
    )
