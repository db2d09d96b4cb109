"""Occurrences by location, fleet, equipment and version."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

from haztrace.analysis.monitoring import signals
from haztrace.analysis.monitoring.periods import Facets, iso
from haztrace.analysis.monitoring.stored_values import facets_of
from haztrace.analysis.monitoring.tally import Tally
from haztrace.analysis.monitoring.timeline import OccurrenceCount
from haztrace.graph_schema.areas.monitoring import FACETS
from haztrace.platform.store import Transaction
from haztrace.queries.changes.register import register
from haztrace.queries.monitoring.results import OccurrenceShare
from haztrace.queries.rows import Rows
from haztrace.queries.views import natural


def breakdown(transaction: Transaction, tally: Tally) -> Rows[OccurrenceShare]:
    facets = facets_at_the_time(transaction, tally.occurrences)
    return Rows(share for at in range(len(FACETS)) for share in _shares(at, facets, tally))


def facets_at_the_time(transaction: Transaction, occurrences: Sequence[OccurrenceCount]) -> dict[str, Facets]:
    """What an occurrence leaves blank comes from the register: where its unit was that day, and at which version."""
    nodes = transaction.graph.nodes(one.id for one in occurrences)
    links = sorted(transaction.graph.edges_from(nodes))
    units = {link.start: link.end for link in links if link.type == "INVOLVES"}
    installations = defaultdict(list)
    for installed in register(transaction, history=True) if units else ():
        installations[installed.unit].append(installed)
    facets = {}
    for one in occurrences:
        unit = units.get(one.id, "")
        then = next((installed for installed in installations[unit] if installed.holds_on(iso(one.day))), None)
        known = {"equipment": unit, "location": then and then.location, "version": then and then.version}
        own = zip(FACETS, facets_of(nodes[one.id]), strict=True)
        facets[one.id] = tuple(value or str(known.get(name) or "") for name, value in own)
    return facets


def _shares(at: int, facets: Mapping[str, Facets], tally: Tally) -> Iterator[OccurrenceShare]:
    """A value is only tested, and given a rate, where all the exposure is split the same way."""
    spellings: dict[str, str] = {}
    counts, exposures = Counter[str](), defaultdict[str, float](float)
    for one in tally.occurrences:
        value = facets[one.id][at]
        counts[spellings.setdefault(value.casefold(), value)] += one.number
    if not any(counts):
        return
    for period in tally.timeline.periods if all(period.facets[at] for period in tally.timeline.periods) else ():
        value = period.facets[at]
        exposures[spellings.setdefault(value.casefold(), value)] += period.amount
    tested = sum(counts[value] for value in exposures)
    for value in sorted({*counts, *exposures}, key=lambda value: (not value, -counts[value], natural(value))):
        count, exposure, p = counts[value], exposures.get(value), None
        if exposure and len(exposures) > 1:
            p = min(1.0, len(exposures) * signals.p_share_at_least(count, tested, exposure / tally.timeline.total))
        rate = count / exposure if exposure else None
        yield OccurrenceShare(FACETS[at], value, count, exposure, rate, p, p is not None and p <= signals.FALSE_ALARMS)
