"""An impact analysis, for people."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from rich.text import Text

from haztrace.cli import screen
from haztrace.graph_schema.phrases import SAFETY_CRITICAL_MARK, counted, link_phrase, listing, marked
from haztrace.graph_schema.text import excerpt
from haztrace.queries.changes.impact_results import AffectedHazard, Impact, Retest
from haztrace.queries.results import Link

_TITLE_LENGTH = 110
_CLAIM_LENGTH = 160
_MOST_CLAIMS = 30


def print_impact(impact: Impact) -> None:
    screen.warn(impact.warnings)
    screen.say(screen.text(f"Impact of changing {listing(impact.changed) or 'nothing'}", "bold"))
    critical = sum(hazard.safety_critical for hazard in impact.ranked_hazards)
    screen.say(
        f"{counted(len(impact.hazards), 'hazard')}, {critical} of them safety critical ({SAFETY_CRITICAL_MARK}); "
        f"{counted(len(impact.retests), 'test')} to run again; "
        f"{counted(len(impact.suspect_links), 'link')} to review."
    )
    if impact.indirect_hazards:
        screen.say(f"Look also at {counted(len(impact.indirect_hazards), 'hazard')} that it touches indirectly.")
    _print_hazards("Hazards, worst first", impact.ranked_hazards)
    phrases = _phrases(impact.links)
    section("Why", (_explained(hazard.path, phrases) for hazard in impact.ranked_hazards))
    _print_hazards("Hazards touched indirectly", impact.indirect_hazards)
    section("Through", (" > ".join(hazard.path) for hazard in impact.indirect_hazards))
    _print_touched(impact)
    if impact.retests:
        screen.heading("Tests to run again")
        rows = ((test.id, test.title, ", ".join(test.verifies), _last_run(test)) for test in impact.retests)
        screen.table(["Test", "Title", "Verifies", "Latest run"], rows, wrap=["Title", "Verifies"])
    section("Links that turn suspect", map(link_text, impact.suspect_links))
    lapsing = impact.lapsing_approvals
    section(
        "Approvals that would lapse", (f"{row.hazard}, approved by {' and '.join(row.approvers)}" for row in lapsing)
    )
    claims = [f"{claim.id}  {excerpt(claim.text, _CLAIM_LENGTH)}" for claim in impact.claims]
    if claims[_MOST_CLAIMS:]:
        claims[_MOST_CLAIMS:] = [f"and {len(claims) - _MOST_CLAIMS:,} more, which --json lists"]
    section("Claims of the safety argument that would be unsettled", claims)
    section("Hazards whose assessor's opinion would lapse", impact.lapsing_opinions)
    section("People to tell", (f"{person.name}: {listing(person.items)}" for person in impact.people))
    others = impact.overlapping_changes
    section("Open changes that overlap", (f"{c.id} ({c.status}) {c.title}: shares {listing(c.shared)}" for c in others))


def section(title: str, lines: Iterable[str]) -> None:
    if indented := [f"  {screen.text(line)}" for line in lines]:
        screen.heading(title)
        screen.say(Text("\n".join(indented)))


def link_text(link: Link) -> str:
    return f"{link.from_id} {link.type} {link.to_id}"


def _print_hazards(title: str, hazards: Sequence[AffectedHazard]) -> None:
    if not hazards:
        return
    screen.heading(title)
    rows = (
        (
            marked(hazard.id, hazard.safety_critical),
            hazard.title,
            hazard.initial_risk or "not assessed",
            hazard.residual_risk or "not assessed",
            ", ".join(hazard.systems) + (" (other)" if hazard.other_subsystem else ""),
        )
        for hazard in hazards
    )
    screen.table(["Hazard", "Title", "Initial risk", "Residual risk", "System"], rows, wrap=["Title", "System"])


def _print_touched(impact: Impact) -> None:
    titles = {item.id: item.title for item in impact.items}
    subjects = {link.from_id: f" (supports {link.to_id})" for link in impact.links if link.type == "SUPPORTS"}
    for title, ids in (
        ("Accidents", impact.accidents),
        ("Mitigations", impact.mitigations),
        ("Requirements", impact.requirements),
        ("Requirements that no test covers", impact.uncovered_requirements),
        ("Documents", impact.documents),
        ("Assumptions", impact.assumptions),
        ("Application conditions (SRACs)", impact.sracs),
        ("Fault-tree events", impact.fault_events),
    ):
        section(title, (f"{item}  {excerpt(titles[item], _TITLE_LENGTH)}{subjects.get(item, '')}" for item in ids))
    section("Locations", (f"{place}: {', '.join(units)}" for place, units in impact.locations.items()))


def _phrases(links: Iterable[Link]) -> dict[tuple[str, str], str]:
    backwards = {(link.to_id, link.from_id): link_phrase(link.type, from_its_start=False) for link in links}
    return backwards | {(link.from_id, link.to_id): link_phrase(link.type, from_its_start=True) for link in links}


def _explained(path: Sequence[str], phrases: dict[tuple[str, str], str]) -> str:
    steps = (f"{phrases.get(pair, 'changes')} {pair[1]}" for pair in pairwise(path))
    return f"{path[-1]}: {path[0]} {' > '.join(steps) or 'is itself changed'}"


def _last_run(test: Retest) -> str:
    if test.last_run is None:
        return "never run"
    return f"{test.last_outcome} {test.last_run[:10]}" + (", goes stale" if test.goes_stale else "")
