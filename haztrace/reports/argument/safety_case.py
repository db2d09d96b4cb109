"""The safety case of one system or of the whole log, in six parts, with what is missing marked."""

from collections.abc import Sequence

from haztrace.analysis.programme.requirements import REQUIREMENTS
from haztrace.errors import InputError
from haztrace.graph_schema.phrases import counted
from haztrace.reports import marks
from haztrace.reports.argument import case_management, case_systems, case_technical
from haztrace.reports.argument.case import Case, Part, without_empty_columns
from haztrace.reports.argument.case_documents import NO_PART, PARTS, documents_by_part, documents_table
from haztrace.reports.argument.wording import STATE_TONES, standing, tally
from haztrace.reports.document import Block, Cell, Facts, Mark, Paragraph, Section, Table
from haztrace.reports.hazards.readiness import findings_tables, summary
from haztrace.reports.hazards.records import waiver_table
from haztrace.reports.plain_words import terms_table
from haztrace.reports.source import Content, Source

_NO_CERTIFICATE = (
    "This conclusion says only what the hazard log shows. It is not a certificate or an approval, and it does not "
    "state compliance with any standard or regulation."
)
_NOT_BLOCKING = (
    "What is marked as missing is for the author of the case to supply. It blocks service only where the conclusion "
    "lists it as a blocker."
)
_DOCUMENT_NEEDED = "a document filed under this part"


def content(source: Source, subjects: Sequence[str]) -> Content:
    """Its conclusion is the answer of `readiness`."""
    if len(subjects) > 1:
        raise InputError(f"A safety case is about one system, not {', '.join(subjects)}. Name one, or none.")
    case = Case(source, subjects[0] if subjects else None)
    documents = documents_by_part(case)
    parts = [
        case_systems.system_definition(case),
        case_management.quality_management(case),
        case_management.safety_management(case),
        case_technical.technical_safety(case),
        case_systems.related_cases(case),
        Part([]),
    ]
    for number, part in enumerate(parts, start=1):
        if part.needs_a_document and not documents[number]:
            part.missing.insert(0, _DOCUMENT_NEEDED)
    parts[-1].blocks += _conclusion(case, [number for number, part in enumerate(parts, start=1) if part.missing])

    sections = []
    for number, part in enumerate(parts, start=1):
        missing = [Paragraph(f"Missing: {'; '.join(part.missing)}.", "bad")] if part.missing else []
        filed = documents_table("Documents filed under this part", documents[number])
        sections.append(Section(f"Part {number}: {PARTS[number]}", [*missing, filed, *part.blocks], f"Part {number}"))
    contents: list[list[Cell]] = []
    for number, part in enumerate(parts, start=1):
        absent = Mark(marks.bullets(map(_capitalised, part.missing)), "bad") if part.missing else "nothing"
        contents.append([f"{number} {PARTS[number]}", marks.listed(node.id for node in documents[number]), absent])
    overview: list[Block] = [
        _answer(case),
        without_empty_columns(Table("The six parts", ["Part", "Documents", "Missing"], contents)),
        Paragraph(_NOT_BLOCKING, "quiet"),
        documents_table("Documents whose part is not understood", documents[NO_PART]),
        terms_table(),
    ]
    return Content(f"For {case.product}", [Section("Summary", overview), *sections, *case_technical.annexes(case)])


def _capitalised(words: str) -> str:
    return words[:1].upper() + words[1:]


def _answer(case: Case) -> Facts:
    top = case.argument.top
    readiness = case.readiness
    ready = Mark("nothing in the log blocks service", "good")
    if not readiness.ready:
        ready = Mark(f"not ready for service: {counted(len(readiness.blockers), 'blocker')}", "bad")
    left_out = [one.title for one in REQUIREMENTS if one.name in readiness.not_required]
    pairs: list[tuple[str, Cell]] = [
        ("Top claim", Mark(standing(top), STATE_TONES[top.state])),
        ("Readiness", ready),
        ("Claims about hazards", tally(case.hazard_claims.values()) or "none"),
        ("Requirements not applied", Mark(", ".join(left_out), "warn") if left_out else "none"),
    ]
    return Facts(pairs)


def _conclusion(case: Case, incomplete: Sequence[int]) -> list[Block]:
    top = case.argument.top
    readiness = case.readiness
    blocks: list[Block] = [Paragraph(standing(top), STATE_TONES[top.state])]
    if incomplete:
        numbers = f"{'parts' if incomplete[1:] else 'part'} {', '.join(map(str, incomplete))}"
        blocks.append(Paragraph(f"This document is not complete. Something is missing from {numbers}.", "bad"))
    blocks += summary(readiness, sum(not condition.accepted for condition in case.conditions))
    blocks.append(Paragraph(_NO_CERTIFICATE))
    blocks.append(waiver_table(case.source, readiness.waived, ""))
    if readiness.blockers:
        blocks.append(Section("Blockers", findings_tables(case.source, readiness.blockers, "Blockers", "")))
    return blocks
