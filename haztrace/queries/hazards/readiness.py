"""May this enter service?"""

from collections.abc import Iterator
from dataclasses import dataclass

from haztrace.analysis.evidence.verdicts import RESTS_ON
from haztrace.analysis.hazards.life_cycle import Standing
from haztrace.analysis.hazards.risk import answer, notice_of_unresolved
from haztrace.analysis.hazards.steps import AGREED, NOTIFIED, Step, steps_of
from haztrace.analysis.hazards.terms import filled
from haztrace.analysis.rules import RULES_BY_AREA, Gap
from haztrace.analysis.rules import hazards as rules
from haztrace.analysis.rules.evidence import TEST_FAILED
from haztrace.analysis.subgraph import reach
from haztrace.errors import InputError
from haztrace.graph_schema.links import LINK_TYPES
from haztrace.graph_schema.matrices import CONDITIONS
from haztrace.graph_schema.records import Node
from haztrace.platform.store import Transaction
from haztrace.queries.checks import all_gaps
from haztrace.queries.hazards.checks import survey_standings
from haztrace.queries.hazards.entry_checks import entry_gaps
from haztrace.queries.hazards.scope import Scope
from haztrace.queries.hazards.waivers import Waiver, sift
from haztrace.queries.items import require_kind
from haztrace.queries.rows import Result, Rows
from haztrace.queries.survey import Survey
from haztrace.queries.views import by_id, natural

_RULE_ORDER = (rules.CRITICAL_UNRESOLVED, rules.RESIDUAL_UNACCEPTABLE, rules.APPROVAL_LAPSED, rules.HAZARD_UNRESOLVED)
_OWN_RULES = frozenset(RULES_BY_AREA["Hazard log"])


@dataclass(frozen=True)
class Blocker(Result):
    rule: str
    item: str
    message: str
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


def readiness(transaction: Transaction, typed: str | None) -> Readiness:
    system = None if typed is None else require_kind(transaction, typed, "System")
    if system and system.retired:
        raise InputError(f"{system.id} is retired, so it cannot enter service.")
    return readiness_of(Survey(transaction), system.id if system else None)


def readiness_of(survey: Survey, name: str | None) -> Readiness:
    transaction, standings = survey.transaction, survey_standings(survey)
    scope = Scope(survey, name) if name else None
    hazards = by_id(hazard for hazard in survey.of_kind("Hazard") if scope is None or hazard.id in scope)
    gaps = [gap for gap in all_gaps(survey) if gap.rule.blocks_service or gap.rule in _OWN_RULES]
    gaps += (*entry_gaps(survey, standings, name), *_failures_under_no_hazard(survey))
    if not hazards:
        gaps.append(Gap(rules.NO_HAZARDS, name or "", f"No hazard is on record for {name or 'this log'}."))
    gaps, waived = sift(transaction, sorted((gap for gap in gaps if scope is None or gap.item in scope), key=_order))
    blockers = Rows(_blocker(survey, gap) for gap in gaps if gap.rule.blocks_service)
    return Readiness(
        not blockers,
        name,
        len(hazards),
        sum(standings[hazard.id].status(hazard) == "closed" for hazard in hazards),
        blockers,
        Rows(notice for hazard in hazards for notice in _notice(survey, hazard, standings[hazard.id])),
        Rows(_blocker(survey, gap) for gap in gaps if not gap.rule.blocks_service),
        Rows(waived),
    )


def _failures_under_no_hazard(survey: Survey) -> list[Gap]:
    """They lower no hazard's verdict, so nothing else would bring them before whoever signs."""
    graph = survey.graph
    failures = [gap for gap in survey.assessment.gaps if gap.rule == TEST_FAILED]
    above = reach((gap.item for gap in failures), lambda item: graph.ends(item, RESTS_ON))
    hazards = (item for item in above if graph.nodes[item].kind == "Hazard")
    traced = reach(hazards, lambda item: above.intersection(graph.starts(item, RESTS_ON)))
    return [gap for gap in failures if gap.item not in traced]


def _order(gap: Gap) -> tuple[int, bool, str, tuple[str, str], str]:
    first = _RULE_ORDER.index(gap.rule) if gap.rule in _RULE_ORDER else len(_RULE_ORDER)
    return first, gap.rule.waivable, gap.rule.name, natural(gap.item), gap.message


def _blocker(survey: Survey, gap: Gap) -> Blocker:
    return Blocker(gap.rule.name, gap.item, gap.message, _owner(survey, gap.item), gap.rule.source, gap.rule.waivable)


def _owner(survey: Survey, item: str) -> str | None:
    """The item's assignee or owner, or else that of something it is linked to."""
    graph = survey.graph
    nodes = [graph.nodes[one] for one in (item, *sorted(graph.ends(item, LINK_TYPES))) if one in graph.nodes]
    if nodes and nodes[0].kind == "Hazard":
        nodes[1:] = [graph.nodes[place] for place in sorted(graph.ends(item, ("ARISES_IN",)))]
    return next(filter(None, (filled(node, name) for node in nodes for name in ("assignee", "owner"))), None)


def _notice(survey: Survey, hazard: Node, standing: Standing) -> Iterator[Notice]:
    matrix, status = survey.matrix, standing.status(hazard)
    risk = matrix.risks(hazard.fields)["residual"]
    reasons = [] if status == "closed" else ["It is not resolved."]
    # Whoever has agreed to a risk in writing has been told of it, but not that the hazard is still unresolved.
    taken = steps_of(survey.graph, hazard.id)
    given = notice_of_unresolved(hazard, taken) if reasons else answer(hazard, taken, NOTIFIED, AGREED)
    if risk and matrix.condition(risk) in ("never", "agreement", "notification"):
        reasons.append(f"Its residual risk {CONDITIONS[matrix.condition(risk)]}.")
    if reasons:
        critical = matrix.is_safety_critical(hazard.fields)
        yield Notice(hazard.id, hazard.title, critical, status, risk, " ".join(reasons), given)
