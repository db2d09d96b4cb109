"""The technical part of a safety case, and its annexes: the argument's drawings and the programme's records."""

from collections import Counter
from dataclasses import replace

from haztrace.analysis.fault_trees.assessment.trees import TREES
from haztrace.analysis.hazards.terms import PRINCIPLES, term
from haztrace.analysis.rules import WORST_FIRST
from haztrace.graph_schema.phrases import counted, listing
from haztrace.queries.argument.results import ArgumentElement
from haztrace.queries.monitoring.monitor import monitor
from haztrace.reports import marks
from haztrace.reports.argument.case import Case, Part
from haztrace.reports.argument.diagrams import ArgumentDrawer
from haztrace.reports.argument.settled_branches import settled_branches, settled_table
from haztrace.reports.argument.wording import MEANINGS, STATE_TONES, state_in_words
from haztrace.reports.document import Block, Cell, Figure, Mark, Paragraph, Section, Table
from haztrace.reports.drawing.gsn_symbols import draw_key
from haztrace.reports.monitoring.trends import verdict_cell
from haztrace.reports.programme import assessment_section, assumptions_section, field_tests_section, training_section
from haztrace.reports.programme import maintenance_section as maintenance

MOST_DIAGRAMS = 120
_HAZARDS = ("Hazard", "Residual risk", "Acceptance principle", "Status", "Evidence", "Claim")
_ANNEX = "The safety argument"
_HOW_TO_READ = (
    "The argument is in Goal Structuring Notation. The worst branches come first. A branch is drawn once, and the "
    "label beneath an element says where. The evidence of a branch that is wholly supported is in a table after the "
    "diagrams. An ellipsis ends text that is too long for its shape."
)


def technical_safety(case: Case) -> Part:
    """Each hazard with its claim, the verification, the fault trees and the record in service."""
    hazards = [_hazard(case, hazard, claim) for hazard, claim in case.hazard_claims.items()]
    blocks: list[Block] = [
        Paragraph(f"The annex '{_ANNEX}' draws each claim, down to its evidence.", "quiet"),
        Table("Hazards", _HAZARDS, hazards),
        marks.CRITICAL_KEY,
        _verification(case),
        _trees(case),
        _service(case),
        _own_elements(case),
    ]
    part = Part(blocks)
    for kind, words in (("Hazard", "hazards"), ("Requirement", "safety requirements"), ("Test", "tests")):
        if not case.of_kind(kind):
            part.missing.append(words)
    nodes = case.log.graph.nodes
    unnamed = [hazard for hazard in case.hazard_claims if not term(nodes[hazard], "acceptance_principle", PRINCIPLES)]
    if unnamed:
        part.missing.append(f"the risk acceptance principle of {listing(unnamed)}")
    unsupported = [claim for claim in case.hazard_claims.values() if claim.state != "supported"]
    if unsupported:
        part.missing.append(f"support for the claims about {counted(len(unsupported), 'hazard')}")
    return part


def annexes(case: Case) -> list[Section]:
    """The programme's records are kept for the whole log, so they are not limited to the system."""
    sections = [Section(f"Annex: {_ANNEX}", _drawings(case), new_page=True)]
    for topic in (assessment_section, field_tests_section, maintenance, training_section, assumptions_section):
        for section in topic.sections(case.source):
            blocks = list(section.blocks)
            if case.log.system:
                blocks.insert(0, Paragraph("These are the records of the whole log, not only of this system.", "quiet"))
            sections.append(replace(section, title=f"Annex: {section.title}", blocks=blocks))
    return sections


def _hazard(case: Case, item: str, claim: ArgumentElement) -> list[Cell]:
    hazard = case.source.hazards[item]
    principle = term(case.log.graph.nodes[item], "acceptance_principle", PRINCIPLES)
    return [
        marks.titled(hazard),
        marks.ranked_risk(case.log.matrix, hazard, "residual"),
        principle or Mark("missing", "warn"),
        marks.status(hazard),
        marks.judged(hazard.verdict),
        Mark(claim.state, STATE_TONES[claim.state]),
    ]


def _verification(case: Case) -> Table:
    rows: list[list[Cell]] = []
    for kind in ("Mitigation", "Requirement", "Test"):
        counts = Counter(case.log.assessment.verdict(node.id) for node in case.of_kind(kind))
        figures = [counts[verdict] for verdict in WORST_FIRST]
        if any(figures):
            rows.append([f"{kind}s", *figures, sum(figures)])
    return Table("Verification", ["Evidence of", *map(marks.label, WORST_FIRST), "All"], rows)


def _trees(case: Case) -> Table:
    rows: list[list[Cell]] = []
    for tree in case.log.fact(TREES):
        study = tree.study
        if any(hazard in case.hazard_claims for hazard in study.hazards):
            comparison = tree.figures.comparisons.get(study.top)
            figures: list[Cell] = [tree.figures.rate, None, Mark("unknown", "warn")]
            if comparison:
                figures = [comparison.rate, comparison.target, marks.judged(comparison.status)]
            rows.append([case.source.named(study.top), marks.listed(map(case.source.marked, study.hazards)), *figures])
    columns = ["Top event", "Hazard", "Rate per hour", "Target", "Against target"]
    return Table("Fault trees", columns, rows, "No hazard has a fault tree.")


def _service(case: Case) -> Table:
    rows: list[list[Cell]] = []
    for rate in monitor(case.source.transaction, None):
        if (rate.count or rate.exposure) and (rate.hazard is None or rate.hazard in case.hazard_claims):
            subject = case.source.named(rate.hazard) or f"Not in the log: {case.source.named(rate.occurrence)}"
            rows.append([subject, rate.count, rate.exposure or None, rate.threshold, verdict_cell(rate)])
    columns = ["Hazard", "Occurrences", "Exposure, hours", "Threshold per hour", "Verdict"]
    return Table("The record in service", columns, rows, "There is no record of service yet.")


def _own_elements(case: Case) -> Table:
    """In full, since a drawing may cut their text."""
    rows: list[list[Cell]] = []
    for element in case.argument.beneath(case.argument.top.id):
        if not element.generated and element.item:
            evidence = case.names(case.log.graph.ends(element.item, ("CITES",)))
            state = state_in_words(element)
            mark = Mark(state, STATE_TONES[element.state]) if state else None
            rows.append([marks.strong(element.id), element.type, element.text, evidence, mark])
    return Table("Elements that people added to the argument", ["Id", "Type", "Text", "Evidence", "State"], rows)


def _drawings(case: Case) -> list[Block]:
    settled = settled_branches(case.argument)
    diagrams, undrawn = ArgumentDrawer(case.argument).pages(case.argument.top.id, MOST_DIAGRAMS, settled)
    meanings: list[list[Cell]] = [[Mark(state, STATE_TONES[state]), words] for state, words in MEANINGS.items()]
    meanings.append([Mark("defeater", "bad"), "Evidence or a challenge that stands against a claim."])
    blocks: list[Block] = [
        Paragraph(_HOW_TO_READ),
        Table("States of the argument", ["State", "Meaning"], meanings),
        Figure(draw_key(), "The symbols in the diagrams"),
    ]
    if undrawn:
        branches = f"{undrawn:,} {'branch is' if undrawn == 1 else 'branches are'}"
        advice = "The tables still cover every hazard. A safety case of one system has room for more of its branches."
        blocks.append(Paragraph(f"After {MOST_DIAGRAMS} diagrams, {branches} not drawn. {advice}", "warn"))
    drafts = case.argument.roots()[1:]
    if drafts:
        ids = listing([draft.id for draft in drafts])
        blocks.append(Paragraph(f"Drafts that hang under nothing are no part of this argument: {ids}.", "quiet"))
    for diagram in diagrams:
        top, start = diagram.top
        blocks.append(Figure(diagram.drawing, f"Diagram {diagram.number}: {top}{', continued' if start else ''}"))
    return [*blocks, *settled_table(settled, diagrams)]
