"""What keeps a change from being assessed, approved or implemented."""

from collections.abc import Iterable

from haztrace.analysis.changes.change import Change
from haztrace.analysis.changes.edits import record_of, text_of
from haztrace.analysis.ordering import in_order
from haztrace.errors import command
from haztrace.graph_schema.phrases import listing
from haztrace.graph_schema.records import Node
from haztrace.graph_schema.text import excerpt


def obstacles(change: Change) -> list[str]:
    """Why its edits cannot be made as they were proposed."""
    if change.is_empty:
        return ["It has no target. Name one with " + command("change amend", change.id, "ID") + "."]
    problems = []
    edits = change.own_edits()

    gone = {edit.item for edit in edits} - {node.id for node in change.live_targets}
    for item in in_order(gone):
        problems.append(f"Its target {item} is retired or is not in the log. Drop it.")

    set_by_edits = {(edit.item, edit.field) for edit in edits}
    set_by_files = {(row.item, row.field) for row in change.attachment.rows()}
    for item, field in sorted(set_by_edits & set_by_files):
        problems.append(f"A file sets the {field} of {item} too. Drop one of the two.")

    conflict = change.import_conflict()
    if conflict:
        files = listing(change.attachment.files)
        problems.append(f"The log has moved since {files} was attached: {conflict}. Attach it again, or drop it.")

    for edit in edits:
        if edit.item not in gone and change.is_overtaken(edit):
            present = text_of(change.targets[edit.item], edit.field)
            problems.append(
                f"The {edit.field} of {edit.item} was '{excerpt(edit.old)}' when '{excerpt(edit.new)}' was proposed, "
                f"and is '{excerpt(present)}' now. Propose that edit again, or drop it."
            )
    return problems


def assessment_obstacles(assessment: Node, hazards_reached: Iterable[str]) -> list[str]:
    """An assessment holds only for the hazards that the change reached when it was made."""
    unassessed = in_order(set(hazards_reached) - set(record_of(assessment)["hazards"]))
    if not unassessed:
        return []
    return [f"It now reaches {listing(unassessed)}, which its assessment did not cover. Assess it again."]
