"""May this enter service?"""

from dataclasses import dataclass

from haztrace.analysis.hazards.lapses import life_cycles
from haztrace.analysis.hazards.risk import answer, notice_of_unresolved
from haztrace.analysis.hazards.scope import counts_for_system, hazards_in_scope
from haztrace.analysis.hazards.steps import AGREED, NOTIFIED, Step, steps_of
from haztrace.analysis.hazards.terms import filled
from haztrace.analysis.ordering import by_id, natural
from haztrace.analysis.programme.requirements import ALWAYS_APPLIED, REQUIREMENTS
from haztrace.analysis.rulebook import REPORTED_RULES, RULES, evaluate
from haztrace.analysis.rules import WORST_FIRST, Finding
from haztrace.analysis.snapshot import LogSnapshot
from haztrace.errors import InputError
from haztrace.graph_schema.links import LINK_TYPES
from haztrace.graph_schema.matrices import CONDITIONS
from haztrace.platform.store import Transaction
from haztrace.queries import results
from haztrace.queries.hazards.waivers import Waiver, apply_waivers
from haztrace.queries.items import require_kind
from haztrace.queries.rows import Result, Rows
from haztrace.queries.snapshots import whole_log

_SHOWN_FIRST = ("safety-critical-unresolved", "residual-risk-unacceptable", "approval-lapsed", "hazard-unresolved")


@dataclass(frozen=True)
class Blocker(results.Finding):
    """A finding as `readiness` gives it, with who should act on it."""

    owner: str | None
    source: str
    waivable: bool


@dataclass(frozen=True)
class Notice(Result):
    """A risk that the customer must be told of in writing."""

    hazard: str
    title: str
    safety_critical: bool
    status: str
    residual_risk: str | None
    reason: str
    given: Step | None


@dataclass(frozen=True)
class Readiness(Result):
    ready: bool
    system: str | None
    hazards: int
    closed: int
    blockers: Rows[Blocker]
    notices: Rows[Notice]
    advice: Rows[Blocker]  # recommended, but no bar to service
    waived: Rows[Waiver]
    not_required: tuple[str, ...]  # the requirements of the safety programme that were not applied


def readiness(transaction: Transaction, typed: str | None) -> Readiness:
    """For one system, or with None for the whole log."""
    return readiness_of(transaction, snapshot_for(transaction, typed))


def snapshot_for(transaction: Transaction, typed: str | None) -> LogSnapshot:
    """The whole log, asked about the system that a user named, if any."""
    if typed is None:
        return whole_log(transaction)
    system = require_kind(transaction, typed, "System")
    if system.retired:
        raise InputError(f"{system.id} is retired, so it cannot enter service.")
    return whole_log(transaction, system.id)


def readiness_of(transaction: Transaction, log: LogSnapshot) -> Readiness:
    """For the system that the snapshot asks about."""
    findings = [finding for finding in evaluate(log, REPORTED_RULES) if counts_for_system(log, finding)]
    findings, waived = apply_waivers(transaction, sorted(findings, key=_order))
    blockers = Rows(_view(log, finding) for finding in findings if finding.rule.blocks_service)
    advice = Rows(_view(log, finding) for finding in findings if not finding.rule.blocks_service)

    hazards = by_id(hazards_in_scope(log))
    statuses = [log.derived(life_cycles)[hazard.id].status(hazard) for hazard in hazards]
    notices = [log.about(hazard.id, _notice) for hazard in hazards]
    return Readiness(
        ready=not blockers,
        system=log.system,
        hazards=len(hazards),
        closed=statuses.count("closed"),
        blockers=blockers,
        notices=Rows(notice for notice in notices if notice),
        advice=advice,
        waived=Rows(waived),
        not_required=tuple(one.name for one in REQUIREMENTS if one.name not in log.adopted),
    )


def gaps_by_requirement(result: Readiness) -> dict[str, list[Blocker]]:
    """The blockers that each requirement of the safety programme gives."""
    gaps: dict[str, list[Blocker]] = {requirement.name: [] for requirement in REQUIREMENTS}
    for blocker in result.blockers:
        name = RULES[blocker.rule].required_by or ALWAYS_APPLIED.get(blocker.rule)
        if name:
            gaps[name].append(blocker)
    return gaps


def _order(finding: Finding) -> tuple[int, int, bool, str, tuple[str, str], str]:
    rule = finding.rule
    place = _SHOWN_FIRST.index(rule.name) if rule.name in _SHOWN_FIRST else len(_SHOWN_FIRST)
    return place, WORST_FIRST.index(rule.verdict), rule.waivable, rule.name, natural(finding.item), finding.message


def _view(log: LogSnapshot, finding: Finding) -> Blocker:
    rule, item, message = finding
    return Blocker(rule.name, item, message, log.about(item, _owner), rule.source, rule.waivable)


def _owner(log: LogSnapshot, item: str) -> str | None:
    """The item's assignee or owner, or else that of a linked item. For a hazard, that is where it arises."""
    graph = log.graph
    if item not in graph.nodes:
        return None
    link_types = ("ARISES_IN",) if graph.nodes[item].kind == "Hazard" else LINK_TYPES
    for candidate in (item, *sorted(graph.ends(item, link_types))):
        node = graph.nodes[candidate]
        owner = filled(node, "assignee") or filled(node, "owner")
        if owner:
            return owner
    return None


def _notice(log: LogSnapshot, item: str) -> Notice | None:
    hazard = log.graph.nodes[item]
    status = log.derived(life_cycles)[item].status(hazard)
    matrix = log.matrix
    risk = matrix.risks(hazard.fields)["residual"]
    taken = steps_of(log.graph, hazard.id)
    reasons = []
    if status == "closed":
        given = answer(hazard, taken, NOTIFIED, AGREED)
    else:
        # An agreement to the risk does not tell the customer that the hazard is still unresolved.
        given = notice_of_unresolved(hazard, taken)
        reasons.append("It is not resolved.")
    if risk and matrix.condition(risk) in ("never", "agreement", "notification"):
        reasons.append(f"Its residual risk {CONDITIONS[matrix.condition(risk)]}.")
    if not reasons:
        return None
    is_critical = matrix.is_safety_critical(hazard.fields)
    return Notice(hazard.id, hazard.title, is_critical, status, risk, " ".join(reasons), given)
