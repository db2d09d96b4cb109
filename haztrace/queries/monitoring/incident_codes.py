"""The incident codes that the log knows, and what each is matched to."""

from collections import Counter
from collections.abc import Collection

from haztrace.analysis.monitoring.incident_codes import NOT_RELEVANT, code_of, matches_in, plain_code
from haztrace.analysis.ordering import natural
from haztrace.platform.store import Transaction
from haztrace.queries.library import nodes_of_kind
from haztrace.queries.monitoring.results import IncidentCode
from haztrace.queries.rows import Rows


def live_matches(transaction: Transaction) -> dict[str, str]:
    """By plain code, what it is matched to. A match to a retired item no longer holds."""
    matches = matches_in(transaction.settings())
    live = {node.id for node in transaction.graph.nodes(set(matches.values())).values() if not node.retired}
    return {code: match for code, match in matches.items() if match in live or match == NOT_RELEVANT}


def tally_codes(codes: Collection[str], matches: dict[str, str]) -> list[IncidentCode]:
    """A row for each of these codes, with how often it is given. The unmatched come first, the commonest on top."""
    spellings = {plain_code(code): code for code in codes}
    counts = Counter(map(plain_code, codes))
    rows = [IncidentCode(spellings[code], count, matches.get(code)) for code, count in counts.items()]
    return sorted(rows, key=lambda row: (row.match is not None, -row.count, natural(row.code)))


def incident_codes(transaction: Transaction) -> Rows[IncidentCode]:
    """The codes of the live occurrences, and then those that are only remembered."""
    matches = live_matches(transaction)
    codes = sorted(filter(None, map(code_of, nodes_of_kind(transaction.graph, "Occurrence"))))
    unused = sorted(matches.keys() - set(map(plain_code, codes)), key=natural)
    return Rows([*tally_codes(codes, matches), *(IncidentCode(code, 0, matches[code]) for code in unused)])
