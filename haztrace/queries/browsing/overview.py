"""All that the first screen needs of the whole log, from one load of it."""

from collections import Counter
from typing import NamedTuple

from haztrace.analysis.rules import Verdict
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.platform.store import Transaction
from haztrace.queries.browsing.kept_findings import whole_log_for_pages
from haztrace.queries.checks import check_of
from haztrace.queries.hazards.life_cycles import hazard_views
from haztrace.queries.hazards.readiness import Readiness, readiness_of
from haztrace.queries.results import Finding, Item
from haztrace.queries.rows import Rows
from haztrace.queries.snapshots import whole_log


class Overview(NamedTuple):
    hazards: Rows[Item]
    coverage: dict[str, Counter[Verdict | None]]  # by kind, how many items have each verdict
    readiness: Readiness


def overview(transaction: Transaction) -> Overview:
    """A log is never called ready on the strength of findings that were kept."""
    log = whole_log_for_pages(transaction)
    readiness = readiness_of(transaction, log)
    if readiness.ready:
        log = whole_log(transaction)
        readiness = readiness_of(transaction, log)
    coverage = {
        kind: Counter(log.about(node.id, _verdict) for node in log.of_kind(kind))
        for kind in ("Hazard", "Mitigation", "Requirement", "Test")
        if log.of_kind(kind)
    }
    return Overview(hazard_views(transaction, log), coverage, readiness)


def _verdict(log: LogSnapshot, item: str) -> Verdict | None:
    return log.assessment.verdict(item)


def findings(transaction: Transaction) -> Rows[Finding]:
    """What `check` finds."""
    return check_of(transaction, whole_log_for_pages(transaction))
