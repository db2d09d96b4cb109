"""What an import found in the files, and what it would do."""

from collections.abc import Mapping, Sequence

from haztrace.dashboards.parts.comparing import old_and_new
from haztrace.dashboards.parts.markup import (
    badge,
    bullets,
    id_link,
    id_links,
    join,
    lines,
    notice,
    section,
    show,
    spaced,
    strong,
)
from haztrace.dashboards.parts.messages import warn
from haztrace.dashboards.parts.tables import paged, table
from haztrace.dashboards.parts.words import count, sentence
from haztrace.graph_schema.phrases import field_label, kind_label, link_phrase
from haztrace.ingest.report import ImportDifference, ImportReport
from haztrace.reports.document import exact

_ACTIONS = {
    "add": "Add",
    "edit": "Change",
    "link": "Link",
    "unlink": "Unlink",
    "retire": "Retire",
    "reinstate": "Reinstate",
}
_LINES_A_PAGE = 12


def recognised(report: ImportReport) -> None:
    section("What was recognised")
    reading = [f"Found in {line}" for line in report.found]
    reading += [f"Not found in {line}" for line in report.not_found]
    reading += [f"Left out in {line}" for line in report.left_out]
    show(bullets([*report.tables, *reading]))
    if report.warnings:
        paged("warnings", report.warnings, warn, size=_LINES_A_PAGE)
    if report.absent or report.absent_links:
        fate = (
            "They will be retired." if report.retired else "They stay in the log, unless you retire them under Options."
        )
        links = count(len(report.absent_links), "link") if report.absent_links else ""
        notice(
            lines(spaced("No longer in these files:", join([id_links(report.absent, most=60), links], "; ")), fate),
            "warn",
        )


def summary(report: ImportReport) -> str:
    parts = [
        report.added and f"{_counts(report.added)} added",
        report.changed and f"{_counts(report.changed)} changed",
        report.links and f"{count(report.links, 'link')} made",
        report.retired and report.absent and f"{count(len(report.absent), 'item')} retired",
        report.retired and report.absent_links and f"{count(len(report.absent_links), 'link')} removed",
    ]
    return f"{'; '.join(str(part) for part in parts if part) or count(len(report.differences()), 'change')}."


def differences(rows: Sequence[ImportDifference]) -> None:
    """What alters the log's present content comes before what is only new."""
    if rows:
        ordered = sorted(rows, key=lambda row: row.action in ("add", "link"))
        table(["", "Item", "What", "Now", "After the import"], ordered, _cells, size=25)


def _counts(by_kind: Mapping[str, int]) -> str:
    return ", ".join(count(number, kind_label(kind).lower()) for kind, number in by_kind.items())


def _cells(row: ImportDifference) -> Sequence[object]:
    action = badge(_ACTIONS[row.action])
    if row.action == "add":
        return action, strong(row.item), kind_label(row.field), "", exact(row.new)
    if row.action in ("link", "unlink"):
        return action, strong(row.item), sentence(link_phrase(row.field, True)), exact(row.old), exact(row.new)
    return (
        action,
        id_link(row.item),
        field_label(row.field),
        *(old_and_new(row.old, row.new) if row.field else ("", "")),
    )
