"""Which opinion counts for a hazard, and whether it still holds."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from haztrace.analysis.programme.assessment.organisations import is_same_organisation
from haztrace.analysis.snapshot import Fact, LogSnapshot

FAVOURABLE = "favourable"
ADVERSE = "adverse"
LOWEST_ASSESSED_SIL = 3
OpinionState = Literal["current", "lapsed", "adverse", "not independent", "none"]


@dataclass(frozen=True)
class SignedOpinion:
    """What an assessor signed."""

    id: str
    entry: int
    assessor: str
    organisation: str
    baseline: str
    baseline_entry: int
    date: str
    opinion: str
    conditions: str
    not_independent: str  # why not, as a clause
    hazards: frozenset[str]


class CountingOpinion(NamedTuple):
    """The opinion that decides for one hazard."""

    state: OpinionState
    signed: SignedOpinion | None = None
    reason: str = ""  # a sentence on why it has lapsed or is not independent


OPINIONS: Fact[list[SignedOpinion]] = Fact("programme.assessment", "every signed opinion, oldest first")
CHANGES_SINCE: Fact[Callable[[int], Mapping[str, str]]] = Fact(
    "programme.assessment", "for an entry, a sentence on a later change beneath each hazard that has one"
)


def counting_opinion(log: LogSnapshot, hazard: str) -> CountingOpinion:
    """An adverse opinion stands until it is replaced. Otherwise, that on the latest baseline decides."""
    covering = log.derived(_by_hazard).get(hazard, [])
    favourable = [one for one in covering if one.opinion == FAVOURABLE]
    for adverse in reversed([one for one in covering if one.opinion != FAVOURABLE]):
        if not any(_replaces(one, adverse) for one in favourable):
            return CountingOpinion("adverse", adverse)
    independent = [one for one in favourable if not one.not_independent]
    if independent:
        latest = _on_latest_baseline(independent)
        change = log.fact(CHANGES_SINCE)(latest.baseline_entry).get(hazard)
        return CountingOpinion("lapsed", latest, change) if change else CountingOpinion("current", latest)
    if favourable:
        latest = _on_latest_baseline(favourable)
        return CountingOpinion("not independent", latest, f"It is not independent, because {latest.not_independent}.")
    return CountingOpinion("none")


def _by_hazard(log: LogSnapshot) -> dict[str, list[SignedOpinion]]:
    covering = defaultdict(list)
    for opinion in log.fact(OPINIONS):
        for hazard in opinion.hazards:
            covering[hazard].append(opinion)
    return covering


def _on_latest_baseline(opinions: Sequence[SignedOpinion]) -> SignedOpinion:
    return max(opinions, key=lambda one: (one.baseline_entry, one.entry))


def _replaces(favourable: SignedOpinion, adverse: SignedOpinion) -> bool:
    """An organisation may change its own mind. Another must be independent, and assess a later baseline."""
    if favourable.entry < adverse.entry or favourable.date < adverse.date:
        return False
    if not is_same_organisation(favourable.organisation, adverse.organisation):
        return not favourable.not_independent and favourable.baseline_entry > adverse.baseline_entry
    if favourable.not_independent and not adverse.not_independent:
        return False
    return favourable.baseline_entry >= adverse.baseline_entry
