"""The impact of a change, ready for the change board."""

from collections.abc import Iterator, Sequence

from haztrace.analysis.changes.statuses import OPEN
from haztrace.graph_schema.phrases import counted, link_phrase
from haztrace.queries.changes.impact import impact
from haztrace.queries.changes.impact_results import AffectedHazard, Impact
from haztrace.queries.changes.progress import ChangeDetails, change_details, list_changes
from haztrace.reports import marks
from haztrace.reports.changes.assessment import before_and_after, decision, significance_section
from haztrace.reports.document import Block, Cell, Facts, Mark, Paragraph, Section, Table
from haztrace.reports.plain_words import plain
from haztrace.reports.source import Content, Source

_HAZARDS = ("Hazard", "System", "Initial risk", "Residual risk", "Status", "Reached by")
_RETESTS = ("Test", "Verifies", "Latest result", "Goes stale")


def content(source: Source, subjects: Sequence[str]) -> Content:
    """A change, or items that would change; with none named, the list of changes and each that is open."""
    ids = source.require_all(subjects)
    if len(ids) == 1 and source.log.graph.nodes[ids[0]].kind == "Change":
        return Content(source.named(ids[0]), _change(source, ids[0]))
    if ids:
        found = impact(source.transaction, ids)
        summary = Section("Summary", [Facts([("Changing", "\n".join(map(source.named, ids)))]), *_findings(found)])
        return Content(f"Of a change to {counted(len(ids), 'item')}", [summary, *_reach(source, found)])
    changes = list_changes(source.transaction)
    still_open = [change.id for change in changes if change.status in OPEN]
    rows = [[source.named(one.id), one.change_type, one.status, one.implemented_on] for one in changes]
    table = Table("All changes", ["Change", "Type", "Status", "Implemented"], rows, "The log holds no change.")
    register = Section(table.title, [table])
    if len(still_open) == 1:
        one = content(source, still_open)
        return one._replace(sections=[*one.sections, *[register] * (len(changes) > 1)])
    each = [
        Section(source.named(item), _change(source, item), about=item, new_page=at > 0)
        for at, item in enumerate(still_open)
    ]
    return Content(counted(len(still_open), "open change"), [register, *each])


def _change(source: Source, item: str) -> list[Section]:
    change, found = change_details(source.transaction, item), impact(source.transaction, [item])
    edits = [
        [source.named(edit.item), marks.label(edit.field), edit.old, edit.new, marks.judged(edit.state)]
        for edit in change.edits
    ]
    table = Table("What changes", ["Item", "Field", "From", "To", "State"], edits, "It has no target.")
    return [
        Section("Summary", [_identity(change), *_findings(found)]),
        Section("What changes", [table]),
        *_reach(source, found),
        *before_and_after(source, change),
        significance_section(source, change),
        decision(change),
    ]


def _identity(change: ChangeDetails) -> Facts:
    pairs = [
        ("Change", change.id),
        ("Title", change.title),
        ("Type", change.change_type),
        ("Description", change.description),
        ("Status", change.status),
        ("Implemented on", change.implemented_on),
    ]
    return Facts([pair for pair in pairs if pair[1]])


def _findings(found: Impact) -> Iterator[Block]:
    critical = sum(hazard.safety_critical for hazard in found.ranked_hazards)
    figures = [
        ("Hazards reached", len(found.hazards)),
        ("Of those, Safety Critical Items", critical),
        ("Hazards affected indirectly", len(found.indirect_hazards)),
        ("Tests to run again", len(found.retests)),
        ("Requirements with no test", len(found.uncovered_requirements)),
        ("Hazards losing approvals", len(found.lapsing_approvals)),
        ("Overlapping open changes", len(found.overlapping_changes)),
    ]
    yield Facts(figures, "Findings")
    yield from (Paragraph(plain(warning), "warn") for warning in found.warnings)


def _reach(source: Source, found: Impact) -> list[Section]:
    hazards: list[Block] = [
        Table("Hazards reached", _HAZARDS, [_hazard(source, one) for one in found.ranked_hazards], "None."),
        Table("Hazards affected indirectly", _HAZARDS, [_hazard(source, one) for one in found.indirect_hazards]),
        marks.CRITICAL_KEY,
    ]
    retests: list[list[Cell]] = [
        [
            source.named(test.id),
            ", ".join(test.verifies),
            marks.result(test.last_outcome, test.last_run),
            "yes" if test.goes_stale else "no",
        ]
        for test in found.retests
    ]
    links = [[link.from_id, link_phrase(link.type, True), link.to_id] for link in found.suspect_links]
    approvals = [[source.named(one.hazard), ", ".join(one.approvers)] for one in found.lapsing_approvals]
    claims = [[claim.id, claim.text] for claim in found.claims]
    work = [
        Table("Tests to run again", _RETESTS, retests, "None."),
        Table(
            "Requirements that no test covers",
            ["Requirement"],
            [[source.named(item)] for item in found.uncovered_requirements],
            "None.",
        ),
        Table("Links to review", ["From", "Link", "To"], links, "None."),
        Table("Approvals that lapse", ["Hazard", "Approved by"], approvals, "None."),
        Table("Assessors' opinions that lapse", ["Hazard"], [[source.named(item)] for item in found.lapsing_opinions]),
        Table("Claims of the safety argument that are unsettled", ["Claim", "What it says"], claims, "None."),
    ]
    return [
        Section("Hazards reached", hazards),
        Section("Work to do again", work),
        Section("Also concerned", _concerned(source, found)),
    ]


def _hazard(source: Source, hazard: AffectedHazard) -> list[Cell]:
    systems = ", ".join(hazard.systems)
    return [
        source.named(hazard.id),
        Mark(f"{systems} (another subsystem)", "strong") if hazard.other_subsystem else systems,
        *(marks.risk(source.log.matrix, name) for name in (hazard.initial_risk, hazard.residual_risk)),
        marks.judged(hazard.status),
        " \u2192 ".join(hazard.path),
    ]


def _concerned(source: Source, found: Impact) -> list[Block]:
    groups = {
        "Accident": found.accidents,
        "Mitigation": found.mitigations,
        "Requirement": found.requirements,
        "Document": found.documents,
        "Assumption": found.assumptions,
        "SRAC": found.sracs,
        "Fault-tree event": found.fault_events,
    }
    touched = [[kind, item, source.title(item)] for kind, ids in groups.items() for item in ids]
    locations = [[place, ", ".join(units)] for place, units in found.locations.items()]
    people = [[person.name, ", ".join(person.items)] for person in found.people]
    overlaps = [[source.named(one.id), one.status, ", ".join(one.shared)] for one in found.overlapping_changes]
    return [
        Table("Items touched", ["Kind", "Item", "Title"], touched, "None."),
        Table("Locations", ["Location", "Units"], locations, "None."),
        Table("People to tell", ["Person", "Because of"], people, "The log names nobody."),
        Table("Overlapping changes", ["Change", "Status", "Shared items"], overlaps, "None."),
    ]
